"""Grow a curve one law at a time, and decide when to stop."""

from typing import NamedTuple

import numpy as np

from .._checks import Array
from ._curve import Curve, log_curve
from ._points import Points, straight_pieces, thin
from ._refine import refine

MOST_LAWS = 12
_PATIENCE = 3  # laws added in vain before the search gives up
_CLOSE = 1e-4  # a relative error so small that no further law is worth adding
_LEAST_NOISE = 1e-5  # keeps a trace of the penalties, even on exact data
_WILD = 0.3  # an error in ln y too large to be the scatter of measurements
_USUAL_SCATTER = 0.05  # counts as one repeated measurement, since there may be none


class Choice(NamedTuple):
    """A curve, and the reasons to doubt its number of laws."""

    curve: Curve
    stray: float | None  # the u of a point that only a law of its own would fit
    starved: bool  # too few different x ended the search, with the misfit still large


def points_needed(laws: int) -> int:
    return 3 if laws == 1 else 4 * laws


def best_curve(points: Points, laws: int | None) -> Choice:
    """Fit the given number of laws, or the number with the lowest criterion."""
    few = thin(points)
    curves = [_from_pieces(few, 1, 2)]
    while len(curves) < (laws or MOST_LAWS):
        if laws is None and _enough(curves, few):
            break
        curves.append(_add_law(curves[-1], few))
    if laws:
        return Choice(_polish(curves[-1], points, few), None, False)

    stray = None
    for curve in sorted(curves, key=lambda curve: _criterion(curve, few)):
        simpler = curves[: len(curve.slope) - 1]
        found = [u for c in simpler if (u := _stray(c, curve, few)) is not None]
        if not found:
            break
        stray = found[0] if stray is None else stray
    more_tried = any(_criterion(c, few) < np.inf for c in curves[len(curve.slope) :])
    ran_out = len(points.u) < points_needed(len(curves) + 1) and not more_tried
    curve = _polish(curve, points, few)
    repeats = points.count.sum() - len(points.u)
    scatter = np.sqrt((points.scatter + _USUAL_SCATTER**2) / (repeats + 1))
    return Choice(curve, stray, ran_out and _noise(curve, points) > 3 * scatter)


def _stray(simpler: Curve, curve: Curve, points: Points) -> float | None:
    """Return the u of an outlier, if `curve` spends a law on one or two of them.

    Outliers are the points that `simpler` misses by far, once it is fitted to the rest.
    """
    rest = points
    for _ in range(2):
        rest = rest.without(int(np.abs(_misfit(simpler, rest)).argmax()))
        simpler = _polish(simpler, rest, rest, tolerance=1e-5)
        noise, misfit = _noise(simpler, rest), np.abs(_misfit(simpler, points))
        worst = misfit.argmax()
        if noise > _WILD or misfit[worst] < max(6 * noise, 0.01):
            continue
        no_other_gain = _criterion(simpler, rest) <= _criterion(curve, rest)
        spike = (
            0 < worst < len(misfit) - 1
            and misfit[worst] > max(15 * noise, _WILD)
            and abs(_misfit(curve, points)[worst]) < misfit[worst] / 2
        )
        if no_other_gain or spike:
            return float(points.u[worst])
    return None


def _polish(
    curve: Curve, points: Points, few: Points, tolerance: float = 1e-10
) -> Curve:
    if len(curve.slope) == 1:
        line = np.polyfit(points.u, points.v, 1, w=np.sqrt(points.count))
        return curve._replace(slope=line[:1], intercept=line[1:])
    curve = _settle(curve, few, tolerance, steps=150)
    if few is not points:
        curve, _ = refine(curve, points, _noise(curve, points), tolerance, 30)
    return curve


def _enough(curves: list[Curve], points: Points) -> bool:
    """Tell whether the search for the number of laws can stop."""
    last = curves[-1]
    if len(points.u) < points_needed(len(curves) + 1) or _noise(last, points) < _CLOSE:
        return True
    best = min(curves, key=lambda curve: _criterion(curve, points))
    # Noise jumps from point to point; errors that drift mean a feature is missing.
    misfit = _misfit(last, points)
    drifts = np.sum(np.diff(misfit) ** 2) < np.sum(misfit**2) / 2
    return len(last.slope) - len(best.slope) >= _PATIENCE and not drifts


def _add_law(curve: Curve, points: Points) -> Curve:
    """Try several starts with one more law than `curve`, and keep the best."""
    laws = len(curve.slope) + 1
    runs = sorted({3, max(3, len(points.u) // (2 * laws))})
    starts = [_from_pieces(points, laws, shortest) for shortest in runs]
    owner = np.searchsorted(curve.threshold, points.u)
    blame = np.bincount(owner, points.count * _misfit(curve, points) ** 2)
    starts += [_split(curve, law) for law in np.argsort(-blame, kind="stable")[:3]]
    noise = _noise(curve, points)
    noise = max(noise / 3, min(noise, _noise(starts[0], points)))
    trials = [refine(start, points, noise, 1e-3, 25) for start in starts]
    best, _ = min(trials, key=lambda trial: trial[1])
    return _settle(best, points, tolerance=1e-5, steps=50)


def _from_pieces(points: Points, laws: int, shortest: int) -> Curve:
    intercept, slope, threshold = straight_pieces(points, laws, shortest)
    width = np.diff(threshold, prepend=0, append=1)
    sharpness = 6 / width[1:] + 6 / width[:-1]
    return Curve(intercept, slope, threshold, sharpness, np.ones(laws - 1))


def _split(curve: Curve, law: int) -> Curve:
    """Cut one law in two at its middle, which hardly changes the curve."""
    low, high = np.concatenate([[0], curve.threshold, [1]])[law : law + 2]
    join = (low + high) / 2, 8 / (high - low + 1e-9), 1.0
    new = curve.intercept[law], curve.slope[law], *join
    return Curve(*(np.insert(old, law, c) for old, c in zip(curve, new, strict=True)))


def _settle(curve: Curve, points: Points, tolerance: float, steps: int) -> Curve:
    """Refine until the estimate of the noise, which scales the penalties, is steady."""
    for _ in range(8):
        noise = _noise(curve, points)
        curve, _cost = refine(curve, points, noise, tolerance, steps)
        if _noise(curve, points) > 0.8 * noise:
            break
    return curve


def _constants(curve: Curve) -> int:
    return sum(len(part) for part in curve)


def _misfit(curve: Curve, points: Points) -> Array:
    return log_curve(curve, points.u)[0] - points.v


def _noise(curve: Curve, points: Points) -> float:
    """Estimate the standard deviation of ln y about the curve."""
    spare = max(points.count.sum() - _constants(curve), 1)
    variance = (points.count @ _misfit(curve, points) ** 2 + points.scatter) / spare
    return float(np.sqrt(variance + _LEAST_NOISE**2))


def _criterion(curve: Curve, points: Points) -> float:
    """The Bayesian information criterion; lower is better."""
    total, constants = points.count.sum(), _constants(curve)
    if constants >= total:
        return np.inf
    return float(2 * total * np.log(_noise(curve, points)) + constants * np.log(total))
