"""Measurements on logarithmic axes, and the straight pieces that best follow them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._checks import Array


@dataclass(frozen=True)
class Points:
    """Groups of measurements in rising order; a group may be a single one."""

    u: Array  # the mean of ln x, scaled so that the measurements run from 0 to 1
    v: Array  # the mean of ln y, less its mean over all measurements
    count: Array
    scatter: float  # squared misfit within groups, which no curve can remove

    @cached_property
    def height(self) -> float:
        """The range of v, which sets the scale of slopes; never quite zero."""
        return float(np.ptp(self.v)) + 1e-3

    def without(self, place: int) -> "Points":
        u, v, count = (np.delete(a, place) for a in (self.u, self.v, self.count))
        return Points(u, v, count, self.scatter)


def merge_repeats(u: Array, v: Array) -> Points:
    """Make one group of all the measurements that share an x."""
    distinct, group, count = np.unique(u, return_inverse=True, return_counts=True)
    mean = np.bincount(group, v) / count
    scatter = float(np.sum((v - mean[group]) ** 2))
    return Points(distinct, mean, count.astype(float), scatter)


def thin(points: Points, most: int = 200) -> Points:
    """Average neighbors into at most `most` groups, none of them wide or crowded."""
    u, v, count = points.u, points.v, points.count
    if len(u) <= most:
        return points
    position = (u + np.linspace(0, 1, len(u))) / 2
    group = np.unique(np.round(position * (most - 1)), return_inverse=True)[1]
    total = np.bincount(group, count).astype(float)
    mean_u, mean_v = (np.bincount(group, count * w) / total for w in (u, v))
    du, dv = u - mean_u[group], v - mean_v[group]
    spread = np.bincount(group, count * du**2) + 1e-20  # a lone point has none
    slope = np.bincount(group, count * du * dv) / spread
    # The scatter is measured about each group's own line, which uses up a point.
    spare = len(u) - np.minimum(np.bincount(group), 2).sum()
    variance = np.sum(count * (dv - slope[group] * du) ** 2) / max(spare, 1)
    scatter = points.scatter + float(variance) * (len(u) - len(total))
    return Points(mean_u, mean_v, total, scatter)


def straight_pieces(points: Points, pieces: int, shortest: int) -> tuple[Array, ...]:
    """Split the points into the runs that separate straight lines fit best.

    Dynamic programming weighs every split into runs of `shortest` points or more.
    Returns the lines' intercepts and slopes, and the breaks between the runs.
    """
    u, v, size = points.u, points.v, len(points.u)
    # Row i, column j of each table describes the run from point i to point j.
    weight = np.triu(np.tile(points.count, (size, 1)))
    du, dv = u - u[:, None], v - v[:, None]
    total = np.maximum(weight.cumsum(axis=1), 1)
    mean_u, mean_v, uu, uv, vv = (
        (weight * term).cumsum(axis=1) / total
        for term in (du, dv, du * du, du * dv, dv * dv)
    )
    covariance = uv - mean_u * mean_v
    slope = covariance / (uu - mean_u**2 + 1e-20)
    intercept = v[:, None] + mean_v - slope * (u[:, None] + mean_u)
    misfit = total * (vv - mean_v**2 - slope * covariance)

    # On exact data many splits tie. Prefer even ones, lest rounding error decide.
    index = np.arange(size)
    length = index - index[:, None] + 1
    misfit += 1e-10 * (length + index[:, None] / 137) ** 2
    misfit[length < shortest] = np.inf

    best, starts = misfit[0], [np.zeros(size, dtype=int)]
    for _ in range(pieces - 1):
        options = np.append(np.inf, best[:-1])[:, None] + misfit
        best = options.min(axis=0)
        starts.append(options.argmin(axis=0))
    edges = [size]
    for start in reversed(starts):
        edges.insert(0, start[edges[0] - 1])
    first, last = np.array(edges[:-1]), np.array(edges[1:]) - 1
    breaks = (u[last[:-1]] + u[first[1:]]) / 2
    return intercept[first, last], slope[first, last], breaks
