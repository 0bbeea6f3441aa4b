"""Sigmoid blends, power laws and dose joins."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import frictionbook as fb


def test_sigmoid_values_and_far_tails():
    x = [-1e9, 10 - 2 * math.log(9), 10, 10 + 2 * math.log(9), np.inf, np.nan]
    assert_allclose(fb.sigmoid(x, 10, 2), [0, 0.1, 0.5, 0.9, 1, np.nan])


def test_blend_is_a_weighted_average():
    blended = fb.blend(np.sin, lambda x: 2 * x, center=1, width=0.5)
    weight = 1 / (1 + math.exp(-2))
    assert blended(2) == pytest.approx((1 - weight) * math.sin(2) + weight * 4)


def test_a_blend_hands_roughness_to_the_law_that_takes_it():
    model = fb.blend(lambda re: 64 / re, fb.MODELS["colebrook"], 3000, 450)
    assert fb.darcy(1e6, 0.01, model) == pytest.approx(0.03796474188)


@pytest.mark.parametrize("slow", [fb.PowerLaw(64, -1), fb.MODELS["laminar"]])
def test_a_blend_of_smooth_laws_refuses_roughness(slow):
    model = fb.blend(fb.blend(slow, slow, 1, 1), fb.PowerLaw(0.3164, -0.25), 3000, 450)
    with pytest.raises(ValueError, match="smooth pipes"):
        model(1e5, 0.01)
    assert fb.darcy(1e5, model=model) == pytest.approx(0.3164 / 1e5**0.25)
    with pytest.raises(ValueError, match="smooth pipes"):
        fb.darcy(1e5, 0.01, model)


def test_power_law():
    assert_allclose(fb.PowerLaw(2, 0.5)([0, 9, np.nan]), [0, 6, np.nan])
    assert_allclose(fb.PowerLaw(2, 0)([3, np.nan]), [2, np.nan])
    assert fb.PowerLaw(1, 4)(np.array([10**6]))[0] == pytest.approx(1e24)


def test_classical_dose_curve_in_both_directions():
    assert_allclose(fb.dose_join(1, 3, 10, -2, 1)([0, 10, 20, 1e200]), [1, 2, 2.6, 3])
    assert_allclose(fb.dose_join(1, 3, 10, 2, 1)([0, 10, 20, 1e200]), [3, 2, 1.4, 1])


def test_a_huge_law_neither_cancels_nor_overflows():
    steep = fb.PowerLaw(1, 4)
    assert_allclose(fb.dose_join(steep, 0.007, 1, -50)([1e5, 1e100]), 0.007, rtol=1e-14)
    assert fb.dose_join(steep, 1, 1, -4, 1)(1e5) == pytest.approx(2, rel=1e-13)


@given(st.floats(-20, 20), st.floats(-60, -0.1), st.floats(0.1, 5))
def test_a_join_stays_between_its_laws(log_x, m, n):
    x = math.exp(log_x)
    low, high = sorted([64 / x, 0.3 * x**-0.25])
    y = fb.dose_join(fb.PowerLaw(64, -1), fb.PowerLaw(0.3, -0.25), 2000, m, n)(x)
    assert low * (1 - 1e-12) <= y <= high * (1 + 1e-12)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: fb.sigmoid(1, 0, 0), "width"),
        (lambda: fb.blend(1, 2, 0, -1), "width"),
        (lambda: fb.blend("laminar", 2, 0, 1), "left"),
        (lambda: fb.dose_join(1, 2, 0, -1), "threshold"),
        (lambda: fb.dose_join(1, 2, 1, 0), "m"),
        (lambda: fb.dose_join(1, 2, 1, -1, -1), "n"),
        (lambda: fb.dose_join(1, 2, 1, -1)(-1), "x"),
        (lambda: fb.PowerLaw(1, -1)(0), "x"),
        (lambda: fb.PowerLaw(np.inf, 1), "prefactor"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()
