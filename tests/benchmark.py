"""Time the package beside fluids, after checking that their answers agree.

Run it with `make bench`. It exits with an error if a target is missed.
"""

import platform
import sys
import timeit
import tracemalloc
from functools import partial
from importlib.metadata import version

import fluids
import fluids.numba_vectorized
import fluids.vectorized
import numpy as np
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import frictionbook as fb

THEIR_NAME = {"colebrook": "Clamond", "churchill": "Churchill_1977"}
missed = []


def seconds(call, repeat=7, number=1):
    return min(timeit.repeat(call, number=number, repeat=repeat)) / number


def take_turns(first, second):
    """Give the best time of each, alternating so that both meet the same machine."""
    rounds = [(seconds(first, 2), seconds(second, 2)) for _ in range(8)]
    return np.min(rounds, axis=0)


def peak_bytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def report(label, value, unit, at_least=0, at_most=np.inf):
    met = at_least <= value <= at_most
    target = f"at least {at_least}" if at_least else f"at most {at_most}"
    print(f"{label:58}{value:8.2f} {unit:3} {target}{'' if met else '  MISSED'}")
    if not met:
        missed.append(label)


def sample(size, lowest=4000):
    rng = np.random.default_rng(0)
    re = np.exp(rng.uniform(np.log(lowest), np.log(1e8), size))
    return re, np.exp(rng.uniform(np.log(1e-6), np.log(0.05), size))


def race(label, ours, theirs, at_least):
    assert_allclose(ours(), theirs(), rtol=1e-10)  # this also lets numba compile
    our_time, their_time = take_turns(ours, theirs)
    times = f"{1e3 * our_time:.0f} ms against {1e3 * their_time:.0f}"
    report(f"{label}: {times}", their_time / our_time, "x", at_least)


def friction_factors():
    re, rough = sample(10**6)
    for model, target in [("colebrook", 50), ("churchill", 40)]:
        ours = partial(fb.darcy, re, rough, model)
        plain = getattr(fluids.vectorized, THEIR_NAME[model])
        race(f"{model}, 1e6, vectorized", ours, partial(plain, re, rough), target)
        compiled = getattr(fluids.numba_vectorized, THEIR_NAME[model])
        extra = (False,) if model == "colebrook" else ()  # Clamond's `fast` switch
        race(f"{model}, 1e6, numba", ours, partial(compiled, re, rough, *extra), 1)


def inversion():
    re, rough = sample(10**5, lowest=10)
    be = fb.bejan(re, rough, 1000, 2)

    def residual(re, be, rough):
        return (fluids.Churchill_1977(re, rough) * 1000 + 2) * re * re / 2 - be

    def loop():
        cases = zip(be.tolist(), rough.tolist(), strict=True)
        return [brentq(residual, 1, 2e8, args=case) for case in cases]

    ours = partial(fb.reynolds_from_bejan, be, rough, 1000, 2)
    race("reynolds_from_bejan, 1e5, brentq", ours, loop, 20)


def scaling():
    small, large = sample(10**6), sample(10**7)
    for model in THEIR_NAME:
        big = partial(fb.darcy, *large, model)
        # Ten small calls last as long as one big one, so noise treats them alike.
        ten_small = partial(timeit.timeit, partial(fb.darcy, *small, model), number=10)
        short, long = take_turns(ten_small, big)
        growth = 10 * long / short
        report(f"{model}, time at 1e7 over time at 1e6", growth, "x", at_most=12)
        share = peak_bytes(big) / large[0].nbytes
        report(f"{model}, peak memory over one input array", share, "x", at_most=3)


def scalars():
    for model, name in THEIR_NAME.items():
        ours = seconds(partial(fb.darcy, 1e5, 1e-4, model), number=500)
        theirs = seconds(partial(getattr(fluids, name), 1e5, 1e-4), number=500)
        print(f"{model}, one point: {1e6 * ours:.0f} µs against {1e6 * theirs:.2f}")
    ours = seconds(partial(fb.reynolds_from_bejan, 1e10, 1e-4, 1000), number=20)
    print(f"reynolds_from_bejan, one point: {1e6 * ours:.0f} µs")


def fitting():
    rng = np.random.default_rng(0)
    for size, limit in [(100, 3), (10_000, 30)]:
        re = np.geomspace(10, 3e7, size)
        fit = partial(
            fb.fit_power_laws, re, fb.darcy(re) * rng.lognormal(0, 0.02, size)
        )
        label = f"fit_power_laws, {size:,} points"
        report(label, seconds(fit, repeat=1), "s", at_most=limit)
    report(f"{label}, peak memory", peak_bytes(fit) / 1e6, "MB", at_most=1000)


if __name__ == "__main__":
    packages = [f"{name} {version(name)}" for name in ("numpy", "fluids", "numba")]
    print(f"Python {platform.python_version()}, {platform.machine()},", *packages)
    for part in (friction_factors, inversion, scaling, scalars, fitting):
        part()
    sys.exit(f"Missed {len(missed)} targets." if missed else 0)
