"""A finished fit: its constants, its values, and its formula as text or LaTeX."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._blending import PowerLaw, dose_join
from .._checks import Array, Result


class Join(NamedTuple):
    """The last three arguments of `dose_join`."""

    threshold: float
    m: float
    n: float


def evaluate(laws: tuple[PowerLaw, ...], joins: tuple[Join, ...], x: Array) -> Array:
    """Nest the joins from left to right, and apply the result to `x`."""
    curve: Callable[..., Result] = laws[0]
    for law, join in zip(laws[1:], joins, strict=True):
        curve = dose_join(curve, law, *join)
    with np.errstate(over="ignore"):
        return np.asarray(curve(x))


@dataclass(frozen=True, repr=False)
class PowerLawFit:
    """What `fit_power_laws` returns; its docstring describes the attributes."""

    laws: tuple[PowerLaw, ...]
    joins: tuple[Join, ...]
    x_range: tuple[float, float]
    errors: Array = field(compare=False)

    @property
    def rms_error(self) -> float:
        return float(np.sqrt(np.mean(self.errors**2)))

    @property
    def max_error(self) -> float:
        return float(np.max(np.abs(self.errors)))

    def __call__(self, x: ArrayLike) -> Result:
        x = check.positive("x", x)
        y = evaluate(self.laws, self.joins, x)
        lost = ~((y > 0) & (y < np.inf) | np.isnan(x))
        check.refuse(lost, x, "x is so far from the data that a power of it overflows")
        return check.as_result(y)

    def __repr__(self) -> str:
        laws = "1 power law" if len(self.laws) == 1 else f"{len(self.laws)} power laws"
        low, high = self.x_range
        lines = [
            f"{laws} fitted to {len(self.errors)} points, x from {low:g} to {high:g}",
            f"relative error: rms {self.rms_error:.1%}, largest {self.max_error:.1%}",
        ]
        for i, law in enumerate(self.laws):
            if i:
                threshold, m, n = map(_text, self.joins[i - 1])
                lines.append(f"  join: threshold = {threshold}, m = {m}, n = {n}")
            lines.append(f"law {i + 1}: {_text(law.prefactor)} x^{_text(law.exponent)}")
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        lines = []
        for i, law in enumerate(self.laws, start=1):
            name = f"P_{{{i}}}" if self.joins else "y"
            power = f"x^{{{_latex(law.exponent)}}}"
            lines.append(rf"{name} &= {_latex(law.prefactor)}\,{power}")
        left = "P_{1}"
        for i, join in enumerate(self.joins, start=2):
            name = "y" if i == len(self.laws) else f"F_{{{i}}}"
            threshold, m, n = map(_latex, join)
            if "times" in threshold:
                threshold = f"({threshold})"
            dose = rf"\left[1 + (x/{threshold})^{{{m}}}\right]^{{{n}}}"
            lines.append(rf"{name} &= {left} + \frac{{P_{{{i}}} - {left}}}{{{dose}}}")
            left = name
        return "$$\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}$$"


def _text(number: float) -> str:
    """Write every digit of a rounded constant, and no more."""
    if abs(number) >= 1e6:
        return np.format_float_scientific(number, trim="-")
    return f"{number:.15g}"


def _latex(number: float) -> str:
    digits, _, power = _text(number).partition("e")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits
