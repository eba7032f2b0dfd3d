"""A function means what it gives for one number, however it is called."""
from fractions import Fraction
import functools
import math

import numpy as np
import pytest
from scipy import integrate, interpolate, stats

import oscquad
from oscquad import IntegrationWarning, Plan

pytestmark = pytest.mark.filterwarnings("error")


sampled = functools.partial(oscquad.quad, symbolic=False)


@pytest.fixture(params=[oscquad.quad, sampled], ids=["traced", "sampled"])
def quad(request):
    return request.param


def by_scipy(f, a, b, points=()):
    """With the kernel cos(3 x)."""
    return integrate.quad(lambda x: np.sum(f(x)) * math.cos(3 * x), a, b, points=points or None,
                          epsabs=1e-14, epsrel=1e-12)[0]


def branch(condition, then, otherwise):
    return lambda x: then(x) if condition(x) else otherwise(x)


def mixture(count):
    rates = np.linspace(1, 2, count)
    return lambda x: np.exp(-x) * np.sum(np.cos(rates * x))


def parabola(x):
    return max(0, 1 - x * x)


def test_the_integer_that_sets_the_type_of_np_vectorize(quad):
    value = quad(np.vectorize(parabola), -2, 2, 3, kernel="cos").value
    assert value == pytest.approx(4 * (math.sin(3) - 3 * math.cos(3)) / 27, rel=1e-10)


@pytest.mark.parametrize("f, a, b, points", [
    (lambda x: np.vectorize(parabola)(10 * x - 6) + np.exp(x), 0, 1, [0.5, 0.7]),
    (lambda x: np.vectorize(parabola)(50 * x - 29.9) * np.exp(x), 0, 1, [0.578, 0.618]),
    (branch(lambda x: np.any(x > 0.3), np.exp, np.cos), 0, 1, [0.3]),
    (branch(lambda x: np.any(np.asarray(x) > 0.001), np.exp, np.sin), 0, 1, [0.001]),
    (branch(lambda x: np.any(np.asarray(x) > 0.005), np.exp, np.cos), 0, 1, [0.005]),
    (branch(lambda x: np.all(abs(x - 0.6) < 0.02), np.exp, np.cos), 0, 1, [0.58, 0.62]),
    (branch(lambda x: np.abs(x - 0.6).max() > 0.02, np.exp, np.cos), 0, 1, [0.58, 0.62]),
    (branch(lambda x: any(abs(np.atleast_1d(np.asarray(x)) - 0.6) > 0.02), np.ones_like, np.cos),
     0, 1, [0.58, 0.62]),
    (lambda x: x / np.linalg.norm([x, 1 - x]), 0, 1, []),
    *((mixture(count), 0, 1, []) for count in (1, 2, 33, 34)),
    (lambda x: np.linalg.det([[x, 1 + x], [np.sin(x), 2 * x]]), 0, 1, []),
    (lambda x: np.linalg.det(np.eye(33) + 0.1 * x), 0, 1, []),
    (lambda x: np.array([2.0]) * math.exp(x), 0, 1, []),
    (stats.gaussian_kde([0.1, 0.2, 0.7]), 0, 1, []),
])
def test_a_function_of_one_number_is_not_misread(quad, f, a, b, points):
    result = quad(f, a, b, 3, kernel="cos")
    assert result.value == pytest.approx(by_scipy(f, a, b, points), rel=1e-9)
    assert isinstance(result.value, complex) and result.evaluations < 10_000
    assert quad(f, a, b, [1, 3], kernel="cos").value[1] == pytest.approx(result.value, rel=1e-9)


def test_it_gets_floats_as_from_scipy(quad):
    assert quad(lambda x: (x > 0.2) + (x > 0.5), 0, 1).value == pytest.approx(1.3, rel=1e-10)
    value = quad(lambda x: x * x if np.count_nonzero(x > 0.9) else x, 0, 1).value
    assert value == pytest.approx(0.405 + 0.271 / 3, rel=1e-10)


@pytest.mark.parametrize("f, known", [
    (lambda x: math.sin(x) / x, 2 * 0.946083070367183), (lambda x: 1 / (1 + (1e9 * x)**60) + 1, 2),
    (lambda x: x.clip(0) if (x < 0.5).all() else 0, 0.125)])
def test_what_a_float_cannot_do_is_done_by_a_float64(quad, f, known):
    assert quad(f, -1, 1, rtol=1e-8).value == pytest.approx(known, rel=1e-8)


@pytest.mark.parametrize("f, a, b, more, known", [
    (lambda x: 1 / math.sqrt(1 - x * x), 0, 1, {}, math.pi / 2),
    (lambda x: np.floor(x) % 2, 0, 1000, dict(points=range(1, 1000)), 500),
    (lambda k: np.exp(-k) * np.cosh(0.95 * k)**2 / np.cosh(k), 0, np.inf, {}, 5.26202792074166),
])
def test_samples_do_what_scipys_do(quad, f, a, b, more, known):
    assert quad(f, a, b, **more).value == pytest.approx(known, rel=1e-14)


def test_nor_is_a_phase(quad):
    result = quad(np.exp, 0, 1, 3, lambda x: x / np.linalg.norm([x, 1 - x]), kernel="cos")
    known = integrate.quad(lambda x: math.exp(x) * math.cos(3 * x / math.hypot(x, 1 - x)), 0, 1)
    assert result.value == pytest.approx(known[0], rel=1e-10)


@pytest.mark.parametrize("vectorized, kind", [(None, float), (True, np.ndarray), (False, float)])
def test_vectorized_settles_it(vectorized, kind):
    calls = []
    result = sampled(lambda x: calls.append(x) or np.cos(300 * x)**3 + 1, 0, 1,
                     vectorized=vectorized)
    assert result.value == pytest.approx(1 + (np.sin(300) - np.sin(300)**3 / 3) / 300, rel=1e-10)
    assert set(map(type, calls)) == {kind} and sum(map(np.size, calls)) == result.evaluations


@pytest.mark.parametrize("f, cause", [
    (math.exp, "array"), (lambda x: x if x > 0.5 else 0, "ambiguous"), (np.sum, "each x")])
def test_a_false_promise_of_vectorized_is_an_error(f, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        sampled(f, 0, 1, vectorized=True)


def clipped_in_place(x):
    y = np.exp(-x)
    y[x < 0] = 0
    return y


@pytest.mark.parametrize("f", [
    clipped_in_place,
    lambda x: np.exp(-x) * np.ones(len(x)),
    lambda x: [math.exp(-t) for t in x],
    lambda x: np.exp(-np.outer(x, [1, 1])) @ [0.5, 0.5],
    lambda x: np.exp(-np.outer(x, [1, 1])).squeeze().mean(axis=1),
    lambda x: np.exp(-np.linalg.norm(np.array([x, 0 * x]).T, axis=1)),
    lambda x: np.exp(-np.linalg.norm(np.array([x, 0 * x]) - np.zeros((2, 1)), axis=0)),
    lambda x: np.float32([0.5, 0.5]) @ np.exp(np.multiply.outer(np.float32([-1, -1]), x)),
])
@pytest.mark.parametrize("b", [1, np.inf])
def test_a_function_of_arrays_alone(quad, f, b):
    assert quad(f, 0, b).value == pytest.approx(-np.expm1(-b), rel=1e-10)
    result = quad(lambda x: np.exp(-x), 0, b, 2, f)
    assert result.value == pytest.approx((np.exp(2j) - np.exp(2j * np.exp(-b))) / 2j, rel=1e-10)


@pytest.mark.parametrize("f, a, b, more, known", [
    (math.log, 0, 1, {}, -1),
    (lambda x: 1 / math.sqrt(x), 0, 1, {}, 2),
    (lambda x: math.log(x) * math.log(1 - x), 0, 1, {}, 2 - math.pi**2 / 6),
    (lambda x: math.sin(x) / float(x), 0, 1, {}, 0.946083070367183),
    (lambda x: math.log(abs(x)), -1, 1, dict(points=[0]), -2),
    (lambda x: math.log(abs(x)) * math.exp(-abs(x)), -np.inf, np.inf, {}, -2 * np.euler_gamma),
    (lambda x: np.linalg.solve([[x]], [x])[0], 0, 1, {}, 1),
    (np.vectorize(math.log), 0, 1, dict(vectorized=True), -1),
    (np.frompyfunc(math.log, 1, 1), 0, 1, {}, -1),
    (lambda x: x**3 / (math.exp(x) - 1), 0, np.inf, {}, math.pi**4 / 15),
    (lambda x: math.log(1 - math.exp(-x)), 0, np.inf, dict(w=[0, 0]), -math.pi**2 / 6),
    (lambda x: 1 / math.cosh(50 * x), -np.inf, np.inf, {}, math.pi / 50),
    (lambda x: math.exp(-x) * math.log(math.exp(-x)), 0, np.inf, {}, -1),
    (lambda x: math.exp(2 * x) / math.exp(x), -np.inf, 0, dict(w=3), 1 / (1 + 3j)),
    (lambda x: 1 / math.sqrt(x), 0, np.inf, dict(w=2, kernel="cos"), math.sqrt(math.pi) / 2),
])
def test_an_error_at_a_limit_or_far_out_is_a_nan(quad, f, a, b, more, known):
    assert quad(f, a, b, **more).value == pytest.approx(known, rel=1e-10)


def test_numpys_own_errors_count_alike(quad):
    with np.errstate(all="raise", under="ignore"):
        assert quad(lambda x: np.log(x), 0, 1).value == pytest.approx(-1, rel=1e-10)
        with pytest.raises(FloatingPointError):
            quad(lambda x: np.log(x), -1, 1)


@pytest.mark.parametrize("f, a, b, error", [
    (math.log, -1, 1, ValueError),
    (lambda x: math.sqrt(x - 1e-9), 0, 1, ValueError),
    (lambda x: math.sqrt(5 - x) * math.exp(-x), 0, np.inf, ValueError),
    (lambda x: math.sqrt(500 - x) / (1 + x * x), 0, np.inf, ValueError),
    (lambda x: math.sqrt(abs(x - 0.5) - 0.1) * math.exp(-x), 0, np.inf, ValueError),
    (lambda x: interpolate.interp1d([0, 1, 10], [1, 2, 1])(x), 0, np.inf, ValueError),
    (lambda x: {True: 1.0}[bool(x > 0.01)], 0, 1, KeyError),
])
@pytest.mark.parametrize("w", [0, [0, 1]])
def test_an_error_elsewhere_comes_out_as_itself(quad, f, a, b, error, w):
    with pytest.raises(error) as caught:
        quad(f, a, b, w)
    assert type(caught.value) is error


def test_a_pole_at_a_limit_is_not_passed_over():
    with pytest.warns(IntegrationWarning, match="whether the integral exists"):
        sampled(lambda x: 1 / float(x), 0, 1)


def exponentials(rates, a, b, w):
    exponents = np.add.outer(1j * np.asarray(w), -rates)
    return ((0 if b == np.inf else np.exp(exponents * b)) - np.exp(exponents * a)) / exponents


@pytest.mark.parametrize("shape", [(1,), (3,), (33,), (2, 3)])
@pytest.mark.parametrize("w, b, points", [(30, 1, None), ([[3, 400]], 1, [0.2, 0.7]),
                                          (3, np.inf, None), ([1, 2], np.inf, None)])
@pytest.mark.parametrize("vectorized, x_first", [(None, False), (True, False), (True, True)])
def test_components_share_the_calls(shape, w, b, points, vectorized, x_first):
    rates, seen = np.geomspace(1, 200, math.prod(shape)).reshape(shape), []

    def f(x):
        seen.extend(np.ravel(x))
        return np.exp(-np.multiply.outer(*((x, rates) if x_first else (rates, x))))

    results = sampled(f, 0, b, w, points=points, vectorized=vectorized)
    assert results.value.shape == results.estimate.shape == results.status.shape
    assert results.value.shape == np.shape(w) + shape and len(seen) == len(set(seen))
    np.testing.assert_allclose(results.value, exponentials(rates, 0, b, w), rtol=1e-10)


@pytest.mark.parametrize("f", [math.exp, math.log, lambda x: 1 / math.sqrt(1 - x), lambda x: 1j * x,
                               lambda x: np.array([x]), lambda x: Fraction(x)])
@pytest.mark.parametrize("kernel", ["exp", "sin"])
def test_the_short_way_gives_what_the_general_way_does(f, kernel):
    short, general = (sampled(f, 1, 0, 3, kernel=kernel, points=points) for points in (None, []))
    assert (*short, short.evaluations) == (*general, general.evaluations)


def test_each_component_has_its_own_status():
    seen = []

    def f(x):
        seen.extend([x] * (type(x) is float))
        return [np.log(x), 1 / x, 2 * x - 1, 1j]

    with pytest.warns(IntegrationWarning, match=r"2 of 4 .* component \[1\], with divergent"):
        results = sampled(f, 0, 1)
    assert list(results.status) == ["ok", "divergent", "rounding", "ok"]
    np.testing.assert_allclose(results.value, [-1, np.nan, 0, 1j], atol=1e-10)
    assert len(seen) == len(set(seen))


def test_components_that_fail_at_a_limit():
    seen = []
    values, _ = sampled(lambda x: seen.extend(np.ravel(x)) or [math.log(x), x], 0, 1)
    assert values == pytest.approx([-1, 0.5], rel=1e-10) and len(seen) == len(set(seen))


def test_components_in_a_plan_and_at_no_cost(quad):
    rates, reused = np.array([1.0, 2.0]), np.empty(2)
    plan = Plan(lambda x: np.exp(-rates * x, out=reused), 0, 1, 100)
    for w in 5, [5, 50, 100]:
        np.testing.assert_allclose(plan(w).value, exponentials(rates, 0, 1, w), rtol=1e-12)
    assert quad(lambda x: [math.log(1 - x), x], 0, 1, 0, kernel="sin").value.tolist() == [0, 0]
    assert quad(lambda x: [x, x], 1, 1).value.tolist() == [0, 0]
    assert quad(lambda x: [x, x], 0, 1, [], kernel="sin").value.shape == (0, 2)


def test_a_number_stands_for_every_component(quad):
    values, _ = quad(lambda x: 0 if x < 0.75 else np.array([1, x]), 0, 1)
    np.testing.assert_allclose(values, [0.25, 7 / 32], rtol=1e-10)


def test_an_overflow_is_seen_by_each_component(quad):
    with pytest.warns(IntegrationWarning, match="2 of 2 .* overflows"):
        quad(lambda x: np.cosh([x, x])**-0.01, 0, np.inf)


def test_a_pole_window_that_spans_a_million_radians_of_a_bessel_kernel():
    in_blocks, singly = (sampled(lambda x: 1 / (1 + x * x), 0, 3, 1e6, kernel="besselj", order=2,
                                 poles=[2], rtol=rtol, atol=1e-15) for rtol in (1e-8, 0))
    assert in_blocks.value == pytest.approx(singly.value, rel=1e-8)
