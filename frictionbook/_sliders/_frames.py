"""The numbers behind a figure with sliders: one frame for each position."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from inspect import signature
from itertools import product
from math import isfinite, prod
from numbers import Real
from typing import Any

import numpy as np

from .._checks import Array, real

MAX_SLIDERS = 3
MAX_POSITIONS = 5000

Position = tuple[int, ...]  # an index into each slider's values


@dataclass(frozen=True)
class Slider:
    """One parameter: its values, how each is written, and the index to start on."""

    name: str
    label: str
    values: list[Any]
    texts: list[str]
    start: int


@dataclass(frozen=True)
class Frame:
    """What the function returned for one position of the sliders."""

    curves: dict[str, tuple[Array, Array]]
    readout: str


def make_sliders(
    function: Callable[..., Any], values: Mapping[str, Any], labels: Mapping[str, str]
) -> list[Slider]:
    """Check the values against the function's parameters, and make a slider of each."""
    if not callable(function):
        raise ValueError(f"explore needs a function first; got {function!r:.60}.")
    if not 1 <= len(values) <= MAX_SLIDERS:
        raise ValueError(
            f"explore takes 1 to {MAX_SLIDERS} sliders, each as parameter=values; "
            f"got {len(values)}."
        )
    refuse_unknown("labels", labels, values)
    call = signature(function)
    try:
        call.bind_partial(**values)  # reports a misspelled name before a missing one
        call.bind(**values)
    except TypeError as error:
        raise ValueError(
            f"The sliders do not fit the function's parameters {call}: {error}."
        ) from None

    sliders = []
    for name, given in values.items():
        steps = _steps(name, given)
        default = getattr(call.parameters.get(name), "default", None)
        label, start = str(labels.get(name, name)), _start(steps, default)
        sliders.append(Slider(name, label, steps, _texts(steps), start))
    return sliders


def refuse_unknown(argument: str, names: Iterable[str], known: Iterable[str]) -> None:
    """Raise a ValueError if any of `names` is not among the `known`."""
    for name in names:
        if name not in known:
            raise ValueError(f"{argument} has {name!r}, which is not in {list(known)}.")


def _steps(name: str, given: Any) -> list[Any]:
    items: Any = given if np.iterable(given) and not isinstance(given, str) else []
    steps = [v.item() if isinstance(v, np.generic) else v for v in items]
    usable = (isinstance(v, str) or isinstance(v, Real) and isfinite(v) for v in steps)
    if len(steps) < 2 or not all(usable):
        raise ValueError(
            f"The slider {name} needs two or more finite numbers or strings, such as "
            f"np.linspace(0, 1, 11); got {given!r:.60}."
        )
    return steps


def _start(steps: list[Any], default: Any) -> int:
    if default in steps:
        return steps.index(default)
    if all(isinstance(v, Real) for v in [default, *steps]):
        return int(np.argmin([abs(v - default) for v in steps]))
    return len(steps) // 2


def _texts(steps: list[Any]) -> list[str]:
    """Write the values to three digits, or as many more as will tell them apart."""
    for digits in range(3, 18):
        texts = [_text(value, digits) for value in steps]
        if len(set(texts)) == len(set(steps)):
            break
    # np.linspace(-0.3, 0.4, 8) holds 5.6e-17 where it means zero.
    for i in range(1, len(steps) - 1):
        low, value, high = steps[i - 1 : i + 2]
        if all(isinstance(v, float) for v in (low, value, high)):
            texts[i] = "0" if abs(value) < 1e-9 * min(abs(low), abs(high)) else texts[i]
    return texts


def _text(value: Any, digits: int) -> str:
    if isinstance(value, str | bool):
        return str(value)
    if isinstance(value, int):
        return f"{value:,}"
    if 1e3 <= abs(value) < 1e4 and abs(value - round(value)) < 1e-9:
        digits = max(digits, 4)  # 2,125 is no longer than 2,120
    rounded = float(f"{value:.{digits}g}") + 0.0  # adding zero turns -0.0 into 0.0
    if 1 <= abs(rounded) < 1e9:
        return f"{rounded:,}".removesuffix(".0")
    if rounded == 0 or 1e-6 <= abs(rounded) < 1:
        return np.format_float_positional(rounded, trim="-")
    return np.format_float_scientific(rounded, trim="-", exp_digits=1)


def compute_frames(
    function: Callable[..., Any], sliders: list[Slider]
) -> dict[Position, Frame]:
    """Call the function at every position, with the last slider moving fastest."""
    counts = [len(slider.values) for slider in sliders]
    if prod(counts) > MAX_POSITIONS:
        raise ValueError(
            f"The sliders have {' × '.join(map(str, counts))} positions, and a figure "
            f"holds at most {MAX_POSITIONS:,}. Give each slider fewer values."
        )
    frames = {}
    for position in product(*map(range, counts)):
        chosen = {s.name: s.values[i] for s, i in zip(sliders, position, strict=True)}
        try:
            frames[position] = _frame(function(**chosen))
        except Exception as error:
            error.add_note(f"The sliders were at {chosen}.")
            raise
    return frames


def _frame(result: Any) -> Frame:
    paired = isinstance(result, tuple) and len(result) == 2
    curves, readout = result if paired else (result, "")
    if not (isinstance(curves, Mapping) and isinstance(readout, str)):
        raise ValueError(
            "The function must return a dict of name: (x, y), or that dict and a "
            f"string; got {result!r:.60}."
        )
    return Frame({str(k): _curve(k, pair) for k, pair in curves.items()}, readout)


def _curve(name: str, pair: Any) -> tuple[Array, Array]:
    try:
        x, y = pair
    except (TypeError, ValueError):
        raise ValueError(
            f"The curve {name!r} must be a pair (x, y); got {pair!r:.60}."
        ) from None
    x, y = real(f"The x of {name!r}", x), real(f"The y of {name!r}", y)
    if x.shape != y.shape or x.ndim > 1:
        raise ValueError(
            f"The curve {name!r} needs two numbers, or two 1-D arrays of one length; "
            f"x has shape {x.shape} and y has shape {y.shape}."
        )
    return x.copy(), y.copy()  # the function may reuse its arrays
