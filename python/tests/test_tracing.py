"""A function as it is written has a formula's guarantees."""
import cmath
import functools
import math
import pickle
from decimal import Decimal
from math import exp as bare_exp

import numpy as np
import pytest
from scipy import interpolate, optimize, special

import physics
from oscquad import IntegrationError, IntegrationWarning, Plan, _operations, quad, reference

pytestmark = pytest.mark.filterwarnings("error")

ROOT_PI, INF = math.sqrt(math.pi), math.inf


def bell(x, centre=300):
    return math.exp(-(x - centre)**2)


class Model:
    rate = 2

    def density(self, x):
        return bare_exp(-self.rate * x) + bell(x)


def guarded(x):
    if x < 0:
        raise ValueError("x is negative")
    if isinstance(x, float) and np.isscalar(x):
        return 1 if x == 0 else np.sin(100 * x) / (100 * x)
    return np.nan


@pytest.mark.parametrize("f, a, b, known", [
    (lambda x: np.sin(100 * x) / x, 0, INF, math.pi / 2),
    (lambda x: np.exp(x) * np.log(x) * np.cos(1e7 * x), 0, 1, -1.57079500388542118e-7),
    (lambda t: 1 + (2 < t < 2.2), 0, 10, 10.2),
    (lambda x: 1 / (1 + x * x) + np.exp(-(x - 300)**2), 0, INF, math.pi / 2 + ROOT_PI),
    (lambda x: 1 + 1e-3 * np.exp(-(1e5 * (x - 0.3))**2), 0, 1, 1 + 1e-8 * ROOT_PI),
    (lambda x: (x > 0.2) + (x > 0.5), 0, 1, 1.3),
    (lambda x: (np.abs(x) > 0.2) + (np.abs(x) > 0.5), 0, 1, 0.8),
    (lambda x: 1 + np.count_nonzero(abs(x - 0.3) < 1e-4), 0, 1, 1.0002),
    (lambda x: max(0, 1 - 1e4 * abs(x - 7)) + min(x, 1), 0, 10, 9.5001),
    (lambda x: np.where(x > 1, np.sqrt(x - 1), 0), 0, 2, 2 / 3),
    (lambda x: np.select([x < 1, (x < 2) & ~np.less(x, 1.5)], [x, 3], 1), 0, 3, 3.5),
    (lambda x: np.piecewise(x, [x < 1, x > 2], [lambda t: t, 5, 2]), 0, 3, 7.5),
    (lambda x: np.clip(x, 1, 2) * np.heaviside(x - 0.5, 0.5), 0, 3, 4),
    (np.vectorize(lambda x: x if x > 0.5 else 0), 0, 1, 0.375),
    (lambda x: np.sinc(x)**2, -INF, INF, 1),
    (lambda x: np.exp(1j * x * x).real, 0, INF, math.sqrt(math.pi / 8)),
    (lambda x: 1 / np.emath.sqrt(1 - x * x), 0, 2, math.pi / 2 - 1j * math.acosh(2)),
    (lambda x: np.sum(np.cos(np.array([1e6, 2e6]) * x)), 0, 1,
     math.sin(1e6) / 1e6 + math.sin(2e6) / 2e6),
    (lambda x: np.polyval([1, 0, 1], x)**-1 * np.cos(x), 0, INF, math.pi / 2 / math.e),
    (lambda x: abs(np.exp(9j * x) / (x + 1j))**2, 0, INF, math.pi / 2),
    (special.j0, 0, INF, 1),
    (lambda x: special.spherical_jn(2, x)**2, 0, INF, math.pi / 10),
    (lambda x: (1 - np.tanh(x)) * np.exp(1.9 * x), 0, INF, 2 * (
        special.digamma(0.525) - special.digamma(0.025)) / 4),
    (guarded, 0, INF, math.pi / 200),
    (Model().density, 0, INF, 0.5 + ROOT_PI),
    (functools.partial(bell, centre=1e4), 0, INF, ROOT_PI),
    (lambda x: cmath.sqrt(x) * math.gamma(2 + 0 * x), -1, 0, 2j / 3),
    (lambda x: math.log(x, 2) * math.erfc(0 * x), 0, 1, -1 / math.log(2)),
])
def test_it_is_traced(f, a, b, known):
    result = quad(f, a, b)
    assert result.symbolic and result.value == pytest.approx(known, rel=1e-10, abs=0)


@pytest.mark.parametrize("w", [7, [7, 40]])
def test_with_args_a_phase_and_a_kernel(w):
    result = quad(lambda x, c: 2 * x * bell(x * x, c) * (1 + (x > 1e3)), 0, INF, np.divide(w, 20),
                  lambda x: x * x, kernel="cos", args=(400,))
    known = ROOT_PI * np.exp(-np.square(w) / 1600) * np.cos(np.multiply(w, 20))
    assert result.symbolic and result.value == pytest.approx(known, rel=1e-10)


def test_a_plan_hides_no_peak():
    plan = Plan(lambda x: np.exp(-x) + bell(x, 30), 0, INF, 5)
    assert plan(0).symbolic and plan(0).value == pytest.approx(1 + ROOT_PI, rel=1e-10)
    assert Plan(lambda t: 1 + (2 < t < 2.2), 0, 10, 5)(0).value == pytest.approx(10.2, rel=1e-10)


@pytest.mark.parametrize("module, name", [
    *((np, name) for name in _operations._OF_NUMPY),
    *((special, name) for name in _operations._OF_SCIPY if name.isalnum())])
def test_each_function_has_its_formula(module, name):
    function = getattr(module, name)
    start = 1.2 if name == "arccosh" else 0.2

    def f(x):
        return function(*(2, x)[-function.nin:])

    truth = complex(reference(f, start, start + 0.5, digits=13))
    assert truth == pytest.approx(quad(f, start, start + 0.5, symbolic=False).value, rel=1e-12)


@pytest.mark.parametrize("c", [math.sqrt(2), math.sqrt(3), math.e / 7, 1e5 / 0.37, math.pi**-9])
@pytest.mark.parametrize("f, a, b, known", [
    (lambda x, c: 1 / np.sqrt(c * c - x * x), -1, 1, math.pi),
    (lambda x, c: np.sin(math.pi / c * x) / (c - x), 0, 1, special.sici(math.pi)[0]),
    (lambda x, c: 0 if x < c else c / x / np.sqrt(x * x - c * c), 0, INF, math.pi / 2),
    (lambda x, c: np.sqrt(np.tan(x * (math.pi / 2 / c))) / c, 0, 1, math.sqrt(2)),
    (lambda x, c: (x * x - c * c) / (x - c) / c**2, 0, 2, 4),
])
def test_a_rounded_constant_is_known_to_some_ulps(f, a, b, known, c):
    assert quad(f, a * c, b * c, args=c)[0] == pytest.approx(known, rel=1e-10)


def test_constants_are_read_as_meant():
    assert quad(lambda x: np.sin(np.pi * x) / (1 - x), 0, 1, symbolic=True)[0] == pytest.approx(
        special.sici(math.pi)[0], rel=1e-13)
    assert quad(lambda x: np.cos(1e12 * x), 0, 0.1)[0] == pytest.approx(
        math.sin(1e11) / 1e12, rel=1e-10, abs=0)
    assert type(quad(lambda x: 1 / np.sqrt(2 - x * x), 0, np.sqrt(2))[0]) is float


def test_what_the_ulps_move_is_in_the_estimate():
    with pytest.warns(IntegrationWarning, match="rounding of the constants"):
        result = quad(lambda x: np.cos(math.sqrt(2e20) * x), 0, 1)
    known = complex(reference("cos(sqrt(2e20)*x)", 0, 1))
    assert 1e-10 * abs(known) < abs(result.value - known) < result.estimate < 1e-4 * abs(known)


@pytest.mark.parametrize("c", [40, math.sqrt(1700)])
@pytest.mark.parametrize("f, b", [
    (lambda x, c: 1 + np.exp(-x * x) / (x - c), 50), (lambda x, c: np.sin(c * x), INF),
    (lambda x, c: c / x, 1), (lambda x, c: 1 / (c + x), INF)])
def test_a_divergence_that_no_ulp_can_mend(f, b, c):
    with pytest.raises(IntegrationError, match="divergent"):
        quad(f, 0, b, args=c)


@pytest.mark.parametrize("f", [
    lambda x: abs(np.sqrt((x - 0.3)**2 - 1e-4)), lambda x: np.log(x - 1e-9) * 1j,
    lambda x: np.arcsin(1.001 * x).real, lambda x: np.where(x > 0.5, np.sqrt(0.99 - x), 0)])
def test_a_real_function_does_not_turn_complex(f):
    with pytest.raises(IntegrationError, match="not-finite"):
        quad(f, 0, 1)
    with pytest.raises(TypeError, match="NaN or raises"):
        quad(f, 0, 1, symbolic=True)


def fermi(x, edge, width=1):
    return 1 / (np.exp((x - edge) / width) + 1)


@pytest.mark.parametrize("f, b", [
    (lambda x: (np.exp(x) - np.e - np.e * (x - 1)) / (x - 1)**2, 3),
    (lambda x: (fermi(x, 1, 0.025) - fermi(0.3, 1, 0.025)) / (x - 0.3), 2),
    (lambda x: (np.tanh(x) - np.tanh(20)) / (x - 20), 50),
    (lambda x: (fermi(x, 40) - fermi(0, 40)) / x, 50)])
def test_a_subtracted_singularity_does_not_diverge(f, b):
    nodes, weights = special.roots_legendre(1000)
    known = b / 2 * weights @ f(b / 2 * (1 + nodes))
    assert quad(f, 0, b, rtol=1e-8)[0] == pytest.approx(known, rel=1e-7)


def transmitted(t):
    try:
        math.asin(1.5 * math.sin(t))
    except ValueError:
        return 0
    return math.sin(2 * t)


@pytest.mark.parametrize("f, b, more, known", [
    (transmitted, math.pi / 2, {}, 4 / 9),
    (lambda x: 0 if np.iscomplex(np.emath.sqrt(x - 0.01)) else 1, 1, {}, 0.99),
    (lambda x: 0 if isinstance((x - 0.01)**0.5, complex) else 1, 1, {}, 0.99),
    (lambda x: 0 if isinstance(np.emath.sqrt(x - 0.01), complex) else 1, 1, {}, 0.99),
    (lambda x: np.where(np.emath.sqrt(1 - x * x) > 0, x, 0), 1.02, {}, 0.5202),
    (lambda x: np.angle(1 / (0.98 - x + 0j)), 1, {}, -0.02 * math.pi),
    (lambda x: np.arctan2(-0.0, 0.98 - x), 1, {}, -0.02 * math.pi),
    (lambda x: np.arctan2(x, -1), 1, {}, 0.75 * math.pi + math.log(2) / 2),
    (lambda x: [1, 2, 3][int(x)], 3, {}, 6),
    (lambda x: np.where(np.isnan(np.sqrt(0.6 - x)), 0, 1), 1, {}, 0.6),
    (lambda x: np.isfinite(np.arccos(1.02 * x)) * 1.02, 1, {}, 1),
    (lambda x: math.floor(x) & 1, 10, {}, 5),
    (lambda x: math.floor(x) | 1, 4, {}, 8),
    (lambda x: round(math.floor(x) / 2), 10, {}, 22),
    (lambda x: (math.fabs(x - 0.3) < 0.01) + (math.fabs(x - 0.3) < 0.005), 1, {}, 0.03),
    (lambda x: (abs(x - 0.3) < 0.01) + (abs(x - 0.3) < 0.005), 1, dict(vectorized=True), 0.02),
    (lambda x: max(0.1, abs((x - 0.2)**(1 / 3))), 1, {},
     0.75 * (0.2**(4 / 3) + 0.8**(4 / 3)) + 5e-5),
])
def test_the_trace_means_what_python_does(f, b, more, known):
    assert quad(f, 0, b, **more)[0] == pytest.approx(known, rel=1e-10)
    assert Plan(f, 0, b, 1, **more)(0)[0] == pytest.approx(known, rel=1e-10)


def test_a_comparison_hides_no_nan():
    with pytest.raises(IntegrationError, match="not-finite"):
        quad(lambda x: special.airy(x)[0] * np.maximum(0.1, np.sqrt(x - 0.02)), 0, 1)


def test_the_better_miss_is_kept():
    with pytest.warns(IntegrationWarning):
        value, _ = quad(lambda x: abs(np.sin(1000 * x)), 0, 10)
    assert value == pytest.approx(20 / np.pi, rel=1e-2)


@pytest.mark.parametrize("kernel, order, w, known", [
    ("besselj", 8, 1e-3, (1e-3 / (1 + math.hypot(1, 1e-3)))**8 / math.hypot(1, 1e-3)),
    ("sin", 0, 1e12, 1e-12), ("bessely", 0, 2, -2 / math.pi / 5**0.5 * math.asinh(0.5))])
def test_a_trimmed_tail_costs_no_accuracy(kernel, order, w, known):
    for result in (quad(lambda x: np.exp(-x), 0, INF, w, kernel=kernel, order=order),
                   Plan(lambda x: np.exp(-x), 0, INF, max(w, 1), kernel=kernel, order=order)(w)):
        assert result.symbolic and result.value == pytest.approx(known, rel=1e-10, abs=0)


@pytest.mark.parametrize("wrong", [
    dict(w=math.nan), dict(log=[INF]), dict(poles=[math.nan]), dict(power=[(0, math.nan)]),
    dict(points=[math.nan]), dict(w=1, kernel="besselj", order=math.nan)])
def test_bad_numbers_are_invalid(wrong):
    with pytest.raises(IntegrationError, match="invalid"):
        quad(lambda x: x * x, 0, 1, **wrong)


def test_a_negative_zero_keeps_its_side_of_the_cut():
    value = quad(lambda x: np.sqrt(-(1e-2 - x + 0j)), 0, 1).value
    assert value == pytest.approx((0.99**1.5 - 0.001j) / 1.5, rel=1e-10)


def test_a_trace_that_is_not_f_is_not_used():
    def f(x):
        return x if type(x) is float else 2 * x

    assert quad(f, 0, 1)[0] == pytest.approx(0.5) and not quad(f, 0, 1).symbolic

    def forgiving(x):
        try:
            return float(x)
        except Exception:
            return 0

    assert quad(forgiving, 0, 1)[0] == pytest.approx(0.5)


X = np.linspace(0, 10, 2001)
Y = 1 + 100.0 * (np.arange(X.size) == 777)
LINES = interpolate.make_interp_spline(X, Y, k=1)


class Spectrum:
    line = interpolate.interp1d(X, Y)


@pytest.mark.parametrize("f, more", [
    (lambda x: np.interp(x, X, Y), {}),
    (lambda x: np.interp(x * x / 10, X, Y) * x / 5, {}),
    (lambda x: math.fsum([np.interp(x, X, Y)]), {}),
    (lambda x, spline: spline(x), dict(args=(LINES,))),
    (LINES.antiderivative(), dict(args=1)),
    (lambda x: Spectrum.line(x), {}),
    (lambda x: interpolate.splev(x, LINES.tck), {}),
    (lambda x: Spectrum.line(2 * x) * 2 if x < 5 else 0, {}),
    (lambda x: float(1 + 50 * (4 < x < 4.01)), {}),
    (lambda x: 1 + 50 * (np.floor(100 * x) == 444), {}),
])
def test_a_failed_trace_still_teaches(f, more):
    result = quad(f, 0, 10, **more)
    assert not result.symbolic and result.value == pytest.approx(10.5, rel=1e-10)


@pytest.mark.parametrize("f, step", [
    (lambda x: special.airy(x)[0], "airy"), (lambda x: math.lgamma(x + 1), "test_tracing.py"),
    (functools.lru_cache(np.exp), "key"), (lambda x: [x, x], "single number"),
    (([0, 1], [0, 1]), "sampled data")])
def test_symbolic_names_the_step(f, step):
    assert not quad(f, 0, 1).symbolic
    with pytest.raises(TypeError, match=step):
        quad(f, 0, 1, symbolic=True)


def test_nested_integrals():
    def inner(x):
        return quad(lambda y: np.exp(x * y) + bell(1e3 * y), 0, 1)[0]

    assert quad(inner, 0, 1)[0] == pytest.approx(1.3179021514544039 + ROOT_PI / 1e3, rel=1e-10)
    assert quad(lambda x: quad(np.cos, 0, x)[0], 0, 1)[0] == pytest.approx(1 - math.cos(1))
    assert quad(lambda x: x * quad(np.cos, 0, 1)[0], 0, 2).symbolic


def test_a_symbol_that_f_keeps_goes_on_as_a_number():
    seen, total = [], [0.0]

    def f(x):
        seen.append(x)
        total[0] = max(total[0], x)
        return math.lgamma(x + 1)

    assert quad(f, 0, 1)[0] == pytest.approx(math.log(2 * math.pi) / 2 - 1)
    assert np.array(seen).dtype == float and len(set(seen)) > 30 and total[0] == 1
    assert pickle.loads(pickle.dumps(seen)) == seen and not seen[0].is_integer()


def test_a_loop_that_runs_until_it_converges():
    def series(x):
        total, term, k = 0, 1, 0
        while abs(term) > 1e-18:
            total, k = total + term, k + 1
            term *= x / k
        return total

    assert quad(series, 0, 1)[0] == pytest.approx(math.e - 1, rel=1e-12)


def by_iteration(E, x):
    while abs(E - 0.3 * math.sin(E) - x) > 1e-13:
        E = x + 0.3 * math.sin(E)
    return E


@pytest.mark.parametrize("solve", [
    by_iteration, lambda E, x: optimize.newton(lambda E: E - 0.3 * np.sin(E) - x, E, tol=1e-13),
    lambda E, x: optimize.fsolve(lambda E: E - 0.3 * np.sin(E) - x, E + 1e-3, xtol=1e-11)[0]])
def test_a_solver_that_starts_from_its_last_root(solve, capfd):
    last = [1.0]

    def anomaly(x):
        last[0] = solve(last[0], x)
        return last[0]

    assert quad(anomaly, 0.5, math.pi)[0] == pytest.approx(
        quad(anomaly, 0.5, math.pi, symbolic=False)[0], rel=1e-10)
    assert type(last[0]) in (float, np.float64) and not capfd.readouterr().err


def test_a_long_sum():
    centres = np.linspace(100, 102, 60)
    result = quad(lambda x: sum(bell(x, centre) for centre in centres), 0, 1000)
    assert result.symbolic and result.value == pytest.approx(60 * ROOT_PI, rel=1e-10)


def test_principal_values():
    result = quad(lambda x: np.cos(3 * x) / (x * x - 2), 0, INF, principal_value=True)
    assert result.value == pytest.approx(-math.pi * math.sin(3 * 2**0.5) / 2**1.5, rel=1e-10)
    with pytest.raises(IntegrationError, match="principal_value=True"):
        quad(lambda x: 1 / (x - 0.3), 0, 1)
    assert quad(lambda x: 1 / np.sqrt(x), 0, INF, poles=[-1, 4])[0] == pytest.approx(-math.pi / 5)
    with pytest.raises(IntegrationError, match="divergent"):
        quad(lambda x: 1 / (x - 0.3), 0, 1, poles=[0.6])
    with pytest.raises(TypeError, match="airy"):
        quad(lambda x: special.airy(x)[0] / (x - 0.3), 0, 1, principal_value=True)


def test_a_truth_has_only_the_digits_that_the_constants_have():
    assert reference(lambda x, k: np.sin(x)**k, 0, np.pi, args=-0.5, digits=30).re == Decimal(
        "5.24411510858423962092967917978")
    with pytest.warns(IntegrationWarning, match="1.414"):
        truth = reference(lambda x: np.exp(-math.sqrt(2) * x), 0, INF)
    assert 13 < truth.digits < 17
    assert abs(truth.re - Decimal("0.5").sqrt()) < Decimal(10)**-truth.digits


@pytest.mark.parametrize("name", physics.CASES)
def test_what_physicists_write(name):
    assert physics.grade(physics.ours, name)[0] == "solved"
