"""What users of scipy.integrate.quad write."""
import math
import warnings

import numpy as np
import pytest
from scipy import special, stats

from oscquad import IntegrationError, IntegrationWarning, Plan, quad


def decay(x, rate, height=1):
    return height * np.exp(-rate * x)


def test_args():
    assert quad(decay, 0, np.inf, args=(2, 6), points=None)[0] == pytest.approx(3, rel=1e-10)
    assert quad(decay, 0, np.inf, args=2)[0] == pytest.approx(0.5, rel=1e-10)
    assert quad(decay, 0, np.inf, args=np.array([2]))[0] == pytest.approx(0.5, rel=1e-10)
    assert quad(decay, 0, np.inf, args=np.array([2, 4]))[0] == pytest.approx([0.5, 0.25], rel=1e-10)
    assert Plan(decay, 0, np.inf, 9, args=(2,))(3)[0] == pytest.approx(1 / (2 - 3j), rel=1e-10)


@pytest.mark.parametrize("b", [2, np.inf])
@pytest.mark.parametrize("more", [
    {}, dict(w=0, g=np.square), dict(log=0), dict(poles=[1]), dict(method="double-exponential"),
    *(dict(w=3, kernel=kernel) for kernel in ("cos", "sin", "besselj", "bessely", "sphericalj")),
    dict(w=3, kernel="besselj", order=-0.3), dict(w=-3, kernel="besselj", order=1),
    dict(w=300, kernel="cos", g=np.square),
])
def test_a_real_integrand_unpacks_as_floats(b, more):
    result = quad(decay, 0, b, args=1, **more)
    value, error = result
    assert type(value) is type(error) is type(result[0]) is float and type(result.value) is complex
    assert (value, error) == result[:] == (result.value, result.estimate) and result[-1] == error
    w = more.get("w", 0) * np.linspace(0.5, 1, 40)
    values, errors = quad(decay, 0, b, args=1, **{**more, "w": w})
    assert values.dtype == errors.dtype == float and values[-1] == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("method", ["levin", "levin-fast", "fcc"])
@pytest.mark.parametrize("more", [{}, dict(w=30, kernel="sin")])
def test_so_it_does_from_a_fixed_rule(method, more):
    assert type(quad(np.exp, 0, 1, log=0, method=method, **more)[0]) is float


def test_a_complex_integrand_stays_complex():
    assert quad(np.exp, 0, 1, 3)[0] == pytest.approx(np.expm1(1 + 3j) / (1 + 3j), rel=1e-10)
    assert quad(lambda x: 1j * x, 0, 1)[0] == pytest.approx(0.5j, rel=1e-10)


@pytest.mark.parametrize("order", [-3, -1, -0.9, -0.5, -1e-9])
def test_negative_orders(order):
    w = np.geomspace(0.1, 1e3, 50)
    root = np.hypot(1, w)
    known = (-1)**order * (w / (root + 1))**-order if order <= -1 else (w / (root + 1))**order
    np.testing.assert_allclose(quad(decay, 0, np.inf, w, args=1, kernel="besselj", order=order)[0],
                               known / root, rtol=1e-10)


@pytest.mark.parametrize("f, w", [
    (decay, (2,)), (decay, (2, 6)), (decay, 2), (lambda x, text: len(text), ("text",)),
    (lambda x, *p: p[0] * x, (1,))])
def test_args_in_the_place_of_w(f, w):
    with pytest.raises((TypeError, IndexError), match=r"fourth argument is w.*args="):
        quad(f, 0, 1, w)


def test_a_tuple_is_still_a_list_of_frequencies():
    values, _ = quad(np.ones_like, 0, 1, (1, 2), kernel="cos")
    assert values == pytest.approx(np.sin([1, 2]) / [1, 2])
    assert quad(np.ones_like, 0, 1, (1, 2)).value.real == pytest.approx(values)
    assert quad(stats.norm.pdf, -np.inf, np.inf, w=(1, 2))[0] == pytest.approx(np.exp([-0.5, -2]))


@pytest.mark.parametrize("f, fourth", [
    (stats.norm.pdf, (1, 2)), (stats.norm.pdf, ()), (lambda x, rate=1: np.exp(rate * x), (2,))])
def test_a_tuple_that_f_would_take_is_refused(f, fourth):
    with pytest.raises(TypeError, match=r"args=.*w="):
        quad(f, -np.inf, 0, fourth)


@pytest.mark.parametrize("more", [
    dict(kernel="sin"), dict(kernel="besselj", order=0), dict(g=np.square)])
def test_an_oscillation_needs_its_w(more):
    with pytest.raises(ValueError, match="w is missing"):
        quad(np.exp, 0, 1, **more)


@pytest.mark.parametrize("name", ["log", "power", "poles", "points"])
def test_a_switch_is_no_place(name):
    for off in False, np.False_:
        assert quad(np.exp, 0, 1, **{name: off})[0] == pytest.approx(np.e - 1, rel=1e-10)
    for on in True, [True, False]:
        with pytest.raises(TypeError, match="places on the x axis"):
            quad(np.exp, 0, 1, **{name: on})


@pytest.mark.parametrize("wvar", [(-0.5, -0.5), [0, -0.5]])
def test_one_bare_pair_may_be_scipys_wvar(wvar):
    with pytest.raises(ValueError, match="wvar"):
        quad(np.ones_like, 0, 1, power=wvar)


@pytest.mark.parametrize("w", [0, [0, 0.5]])
def test_where_there_is_no_value_it_raises(w):
    with pytest.raises(IntegrationError, match="never settles"):
        quad(lambda x: np.sin(100 * x) / x, 0, np.inf, w, symbolic=False)


@pytest.mark.parametrize("f, more", [
    (decay, {}), (np.exp, dict(w=(1, np.nan))), (np.exp, dict(w=(1, 2), g=lambda x: 1j * x)),
    (math.log, dict(w=(1, 2))), (decay, dict(w=3, g=decay, args=2))])
def test_no_other_error_is_blamed_on_args(f, more):
    with pytest.raises((TypeError, ValueError)) as caught:
        quad(f, -1, 1, **more)
    assert "fourth" not in str(caught.value)


def complaint(f, b, **more):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises((IntegrationError, IntegrationWarning)) as caught:
            quad(f, 0, b, max_evaluations=20_000, symbolic=False, **more)
    return str(caught.value)


@pytest.mark.parametrize("f, b", [
    (lambda x: np.sin(x) / x, np.inf), (lambda x: np.sin(x * x), np.inf), (special.j0, np.inf),
    (lambda x: np.cos(3 * x) / (1 + x * x), np.inf), (lambda x: np.sinc(x)**2, np.inf),
    (lambda x: np.exp(1e7j * x), 1), (lambda x: np.cos(1e4 * x), 1), (lambda x: np.sin(1 / x), 1),
])
@pytest.mark.parametrize("w", [0, [0, 0.5]])
def test_an_oscillation_in_f_is_to_be_named(f, b, w):
    assert 'w=30, kernel="cos"' in complaint(f, b, w=w)


@pytest.mark.parametrize("f, b", [
    (lambda x: 1 / x, 1), (lambda x: 2 * x - 1, 1), (lambda x: 1 / (1 + x), np.inf),
    (lambda x: np.floor(1e4 * x), 1), (lambda x: np.cosh(x)**-0.01, np.inf),
    (lambda x: np.sqrt(x) / (np.exp(x) - 1), 1)])
def test_no_other_failure_is_blamed_on_one(f, b):
    assert "kernel=" not in complaint(f, b)


@pytest.mark.parametrize("transform", [
    lambda w: quad(decay, 0, np.inf, w, args=1, kernel="cos"),
    lambda w: quad("exp(-x)*cos(w*x)", 0, "inf", w),
    Plan(decay, 0, np.inf, 9, kernel="cos", args=1)])
def test_a_masked_w_keeps_its_mask(transform):
    w = np.ma.masked_invalid([[1, np.nan], [2, 3]])
    values, _ = transform(w)
    assert (values.mask == w.mask).all() and values.compressed() == pytest.approx([0.5, 0.2, 0.1])
