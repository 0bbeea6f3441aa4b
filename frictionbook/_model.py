"""What a friction model is: a formula, the range where it holds, and its source."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from ._checks import Array, Result

_BLOCK = 32000  # points at a time, so that temporary arrays stay in the CPU's cache
_SLACK = 1e-9  # an answer on the very edge of a range may round to either side
_SIGNED_ADVICE = (
    "A friction factor has no value at zero or reversed flow. The signed pipe "
    "functions bejan, pressure_drop and flow_rate handle both."
)
# Set only inside `trial_points`; each thread has its own value.
_REFUSALS: ContextVar[list[ValueError] | None] = ContextVar("refusals", default=None)


class RangeWarning(UserWarning):
    """A model was used outside the range of Re or of ε/D for which it was made.

    The number is still returned, but it is an extrapolation.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     f = fb.darcy(500, model="colebrook")
    >>> caught[0].category.__name__
    'RangeWarning'
    """


@dataclass(frozen=True)
class Model:
    """A Darcy friction factor, called as ``f(reynolds, relative_roughness=0.0)``."""

    name: str
    reynolds_range: tuple[float, float]
    roughness_range: tuple[float, float]  # (0, 0) for a smooth-pipe model
    source: str
    _formula: Callable[..., Any] = field(repr=False)

    def __post_init__(self) -> None:
        vars(self).update(
            __doc__=self._formula.__doc__, __module__=self._formula.__module__
        )

    def __reduce__(self) -> str:
        return self.name  # pickle by name, as a function is

    @property
    def _uses_roughness(self) -> bool:
        """All but the laminar law either depend on a roughness or must refuse it."""
        return self.name != "laminar"

    def __call__(
        self, reynolds: ArrayLike, relative_roughness: ArrayLike = 0.0
    ) -> Result:
        darcy, _ = friction_factor(self, reynolds, relative_roughness)
        return check.as_result(darcy)


def correlation(
    *,
    reynolds: tuple[float, float],
    roughness: tuple[float, float] = (0, 0),
    source: str,
) -> Callable[[Callable[..., Any]], Model]:
    """Make a model of a formula that works on one-dimensional float arrays.

    The formula takes Re, and ε/D too if a `roughness` range is given. It returns the
    Darcy factor, or NaN where there is none.
    """
    return lambda formula: Model(formula.__name__, reynolds, roughness, source, formula)


def from_callable(function: Callable[..., Any]) -> Model:
    """Wrap a caller's own f(Re, ε/D), or f(Re) for a smooth pipe."""

    def at_point(*point: float) -> Any:
        try:
            return function(*point)
        except ValueError as refusal:
            if (refusals := _REFUSALS.get()) is None:
                raise
            refusals[:] = [refusal]
            return np.nan

    def formula(*columns: Array) -> Array:
        known = ~np.isnan(sum(columns))
        given = [column[known] for column in columns]
        try:
            values = function(*given)
        except (TypeError, ValueError):
            values = None
        if np.shape(values) != given[0].shape:  # written for one number at a time
            values = [at_point(*point) for point in zip(*given, strict=True)]
        darcy = np.full(known.shape, np.nan)
        darcy[known] = check.real("What the model returns", values).ravel()
        return darcy

    reynolds = getattr(function, "x_range", (0, np.inf))  # a fit knows its range
    roughness = (0, 0.5) if check.uses_roughness(function) else (0, 0)
    return Model("your model", reynolds, roughness, "the caller", formula)


@contextmanager
def trial_points() -> Iterator[list[ValueError]]:
    """While a solver explores, silence range warnings and let a model refuse points.

    A refused point counts as NaN. The list receives the latest refusal.
    """
    refusals: list[ValueError] = []
    token = _REFUSALS.set(refusals)
    try:
        with np.errstate(all="ignore"):
            yield refusals
    finally:
        _REFUSALS.reset(token)


def friction_factor(
    model: Model, reynolds: ArrayLike, relative_roughness: ArrayLike
) -> tuple[Array, str]:
    """Check the arguments and apply the model. Also return any `range_complaint`."""
    complaint = ""

    def one_block(re: Array, rough: Array) -> Array:  # checked while it is in cache
        nonlocal complaint
        if not _well_inside(model, re, rough):
            check.positive("reynolds", re, _SIGNED_ADVICE)
            roughness_for(model, "relative_roughness", rough)
            complaint = complaint or range_complaint(model, re, rough)
        return _usable_formula(model, re, rough)

    arguments = check.same_shape(
        reynolds=check.real("reynolds", reynolds),
        relative_roughness=check.real("relative_roughness", relative_roughness),
    )
    return _in_blocks(one_block, *arguments), complaint


def roughness_for(
    model: Model, name: str, value: ArrayLike, diameter: Result = 1.0
) -> Array:
    """Check a roughness, and that the model will not ignore it."""
    roughness = check.wall_roughness(name, value, diameter)
    if model.roughness_range == (0, 0):
        rule = f"{name} must be zero, since {model.name} is for smooth pipes"
        check.refuse(roughness > 0, roughness, rule, 'Try model="churchill".')
    return roughness


def evaluate(model: Model, re: Array, rough: Array) -> Array:
    """Apply the model to arguments that are already checked."""
    return _in_blocks(partial(_usable_formula, model), re, rough)


def try_formula(model: Model, re: Array, rough: Array) -> Array:
    """Apply the model at a solver's trial points, where it may have no value."""
    return _in_blocks(partial(_bare_formula, model), re, rough)


def range_complaint(model: Model, re: Array, rough: Array) -> str:
    """Say where the model's range was left, or return "" if it was not."""
    faults = []
    for symbol, values, (low, high) in [
        ("Re", re, model.reynolds_range),
        ("ε/D", rough, model.roughness_range),
    ]:
        outside = (values < low * (1 - _SLACK)) | (values > high * (1 + _SLACK))
        outside &= (re > 0) & (values > 0)  # no flow, or a smooth wall, is fine
        if outside.any():
            first = values[outside][0]
            faults.append(f"{low:g} ≤ {symbol} ≤ {high:g}, not {first:.4g}")
    return f"The range of {model.name} is {', and '.join(faults)}." if faults else ""


def warn(complaint: str) -> None:
    """Give a RangeWarning that points at the line that called the public function."""
    if complaint and _REFUSALS.get() is None:
        warnings.warn(complaint, RangeWarning, stacklevel=3)


def _well_inside(model: Model, re: Array, rough: Array) -> bool:
    """Tell quickly that no check could object: the usual case, and worth a shortcut."""
    low, high = model.roughness_range
    return check.within(re, *model.reynolds_range) and bool(
        low <= rough.min() and rough.max() <= min(high, 0.499)
    )


def _bare_formula(model: Model, re: Array, rough: Array) -> Array:
    smooth = model.roughness_range == (0, 0)
    # A smooth pipe's roughness is zero or NaN; adding it carries the NaN.
    darcy: Array = model._formula(re) + rough if smooth else model._formula(re, rough)
    return darcy


def _usable_formula(model: Model, re: Array, rough: Array) -> Array:
    darcy = _bare_formula(model, re, rough)
    if not check.within(darcy, 0, np.inf):
        usable = (darcy > 0) & (darcy < np.inf)
        check.refuse(
            ~(usable | np.isnan(re) | np.isnan(rough)),
            re,
            f"There is no positive, finite friction factor from {model.name} at "
            "this value of reynolds",
            'The model "churchill" covers every regime.',
        )
    return darcy


def _in_blocks(
    function: Callable[[Array, Array], Array], re: Array, rough: Array
) -> Array:
    blocks = np.nditer(
        [re, rough, None],
        flags=["external_loop", "buffered", "zerosize_ok"],
        op_flags=[["readonly"], ["readonly"], ["writeonly", "allocate"]],
        buffersize=_BLOCK,
    )
    with blocks, np.errstate(all="ignore"):
        for some_re, some_rough, darcy in blocks:
            darcy[...] = function(some_re, some_rough)
        return blocks.operands[2]
