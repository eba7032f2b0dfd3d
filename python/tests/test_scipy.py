"""oscquad.scipy.quad, beside SciPy's and under SciPy's own tests."""
import inspect
import math
import warnings

import numpy as np
import pytest
from scipy import integrate

import oscquad
from oscquad.scipy import quad

pytestmark = pytest.mark.filterwarnings("error")


def test_the_signature_is_scipys():
    ours, theirs = ([(one.name, one.default, one.kind)
                     for one in inspect.signature(each).parameters.values()]
                    for each in (quad, integrate.quad))
    assert ours == theirs


def decay(x, rate):
    return math.exp(-rate * x)


@pytest.mark.parametrize("a, b, more", [
    (0, 2, {}), (np.inf, 1, {}), (0, 2, dict(points=[1, 0.5])), (1, 1, {}),
    *((a, b, dict(weight=weight, wvar=wvar)) for a, b in ((0, 2), (2, 0)) for weight, wvar in (
        ("cos", 30), ("sin", -3), ("cauchy", 0.5), ("alg", (-0.5, 0.3)), ("alg-loga", (0, 1.5)),
        ("alg-logb", (0.2, -0.7)), ("alg-log", (-0.3, 0)))),
    (0, np.inf, dict(weight="sin", wvar=2)),
])
def test_the_results_are_scipys(a, b, more):
    ours, theirs = (each(decay, a, b, (1.5,), 1, **more) for each in (quad, integrate.quad))
    assert ours[0] == pytest.approx(theirs[0], abs=3e-8) and len(ours) == len(theirs) == 3
    assert set(map(type, ours[:2])) == {float} and ours[2].keys() == theirs[2].keys()
    assert quad(decay, a, b, 1.5, **more) == ours[:2]


def test_complex_func():
    value, error, parts = quad(lambda x: np.exp(1j * x), np.pi / 2, 0, (), True, complex_func=True)
    assert value == pytest.approx(-1 - 1j) and error.imag > 0 and parts["imag"][0]["neval"] > 0
    with pytest.warns(RuntimeWarning, match="complex_func"):
        assert quad(lambda x: np.exp(1j * x), 0, np.pi / 2)[0] == pytest.approx(1)


def test_a_miss_warns_as_scipys_does_or_adds_its_message():
    with pytest.warns(integrate.IntegrationWarning, match="divergent") as caught:
        assert math.isnan(quad(lambda x: 1 / x, 0, 1)[0])
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", integrate.IntegrationWarning)
        quad(np.sin, -1, 1, epsabs=0)
    assert "divergent" in quad(lambda x: 1 / x, 0, 1, full_output=1)[3]
    assert len(quad(np.cos, 0, np.inf, weight="cos", wvar=1, full_output=1)) == 5


@pytest.mark.parametrize("wrong", [
    dict(weight="tan"), dict(weight="cos"), dict(weight="alg", wvar=(-1, 0)), dict(limit=0),
    dict(weight="cauchy", wvar=1), dict(epsabs=0, epsrel=1e-20)])
def test_bad_input(wrong):
    with pytest.raises(ValueError):
        quad(np.exp, 0, 1, **wrong)


def test_our_quad_points_to_it():
    with pytest.raises(TypeError, match="epsabs.*from oscquad.scipy import quad"):
        oscquad.quad(np.exp, 0, 1, epsabs=0)


def test_scipys_own_tests(monkeypatch):
    """But for test_complex, which wants no warning for the integral of sin x cos x to infinity."""
    theirs = pytest.importorskip("scipy.integrate.tests.test_quadpack")
    monkeypatch.setattr(theirs, "quad", quad)
    tests = [test for name, test in inspect.getmembers(theirs.TestQuad(), inspect.ismethod)
             if name.startswith("test") and "quad" in test.__code__.co_names
             and not inspect.signature(test).parameters and name != "test_complex"]
    for test in tests:
        test()
    assert len(tests) >= 12
