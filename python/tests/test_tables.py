"""Tabulated data, against exact integrals of their pieces."""
import subprocess
import sys

import numpy as np
import pytest
from scipy import interpolate, special

from oscquad import Plan, quad

pytestmark = pytest.mark.filterwarnings("error")

random = np.random.default_rng(1)
X = np.concatenate([[0], np.sort(random.uniform(0, 4, 198)), [4]])
Y = random.uniform(1, 2, X.size)


def by_gauss(f, knots, w):
    nodes, weights = special.roots_legendre(20)
    half = np.diff(knots)[:, None] / 2
    x = (knots[:-1, None] + half * (1 + nodes)).ravel()
    return np.sum((half * weights).ravel() * f(x) * np.exp(1j * w * x))


def test_straight_lines_at_any_frequency():
    w, y = np.array([1, 30, 1e7]), Y + 1j * X
    turns = np.exp(1j * np.outer(w, X))
    known = ((y[-1] * turns[:, -1] - y[0]) / (1j * w)
             + np.diff(turns) @ (np.diff(y) / np.diff(X)) / w**2)
    np.testing.assert_allclose(quad((X, y), 0, 4, w, rtol=1e-7).value, known, rtol=1e-9)
    assert quad([list(X), list(y)], 4, 0, 30).value == pytest.approx(-known[1], rel=1e-10)
    trapezoids = np.diff(X) @ (Y[1:] + Y[:-1]) / 2
    assert Plan(np.array([X, Y]), 0, 4, 1)(0).value == pytest.approx(trapezoids, rel=1e-13)


@pytest.mark.parametrize("interpolant", [
    *(interpolate.interp1d(X, Y, kind) for kind in (
        "linear", "nearest", "nearest-up", "previous", "next", "zero", "quadratic", "cubic")),
    interpolate.CubicSpline(X, Y),
    interpolate.CubicSpline(X, Y).derivative(3),
    interpolate.PchipInterpolator(X, Y),
    interpolate.Akima1DInterpolator(X, Y),
    interpolate.BPoly.from_derivatives(X, Y[:, None]),
    interpolate.make_interp_spline(X, Y, k=2),
    interpolate.InterpolatedUnivariateSpline(X, Y, k=1),
    interpolate.UnivariateSpline(X, Y, s=10),
    interpolate.RegularGridInterpolator([X], Y),
    interpolate.Rbf(X, Y, function="linear"),
    interpolate.BarycentricInterpolator([0, 1, 4], [1, 3, 2]),
])
@pytest.mark.parametrize("a, b", [(0, 4), (0.5, 3)])
def test_the_knots_of_an_interpolant_are_found(interpolant, a, b):
    knots = np.unique(np.clip([*X, *(X[1:] + X[:-1]) / 2], a, b))
    result = quad(interpolant, a, b, 3, rtol=1e-7)
    assert result.value == pytest.approx(by_gauss(interpolant, knots, 3), rel=1e-7)
    assert result.evaluations < 50 * X.size


@pytest.mark.parametrize("table", [
    (X, np.column_stack([Y, X])), (X, [Y, X]), interpolate.interp1d(X, [Y, X]),
    interpolate.make_interp_spline(X, np.column_stack([Y, X]), k=1)])
def test_columns_are_components(table):
    np.testing.assert_allclose(quad(table, 0, 4, 3).value,
                               [quad((X, y), 0, 4, 3).value for y in (Y, X)], rtol=1e-12)


@pytest.mark.parametrize("offset", [0, 2e-16, -2e-16, 3e-13, 1e-9, 1e-3])
def test_a_pole_on_a_row_or_beside_it(offset):
    pole = X[100] * (1 + offset)
    slopes = np.diff(Y) / np.diff(X)
    distances = np.abs(X - pole)
    logs = np.log(np.where(distances > 0, distances, 1))
    known = Y[-1] - Y[0] + (Y[:-1] + slopes * (pole - X[:-1])) @ np.diff(logs)
    assert quad((X, Y), 0, 4, poles=[pole], rtol=1e-8).value == pytest.approx(known, rel=1e-8)


def test_a_pole_just_beyond_an_edge():
    gap = 2.0**-38
    result = quad(([0, 1, 2], [0, 0, 1]), 0, 2, poles=[1 + gap])
    assert abs(result.value - 1 - gap * np.log(1 / gap - 1)) <= result.estimate


def test_a_periodic_interpolant_has_knots_in_every_period():
    x = np.linspace(0, 1, 1001)
    spline = interpolate.CubicSpline(x, 1 + 99 * (x == x[333]), bc_type="periodic")
    assert quad(spline, -1, 2.1).value == pytest.approx(spline.integrate(-1, 2.1), rel=1e-10)


@pytest.mark.parametrize("method", ["auto", "fcc", "levin", "double-exponential"])
def test_a_zero_on_a_knot_is_no_jump(method):
    x = np.linspace(-1, 1, 21)
    result = quad(interpolate.CubicSpline(x, x**3), -1, 1, 3, method=method)
    assert result.value == pytest.approx(by_gauss(lambda t: t**3, x, 3), rel=1e-10)


def test_an_interpolant_may_be_nan_on_a_tail():
    x = np.linspace(0, 10, 201)
    spline = interpolate.CubicSpline(x, np.exp(-x * x), extrapolate=False)
    assert quad(spline, 0, np.inf, 3).value == pytest.approx(by_gauss(spline, x, 3), rel=1e-10)


def test_a_long_table_fits_the_default_budget_and_hides_no_row():
    x = np.arange(30_000.0)
    assert quad((x, 1 + (x == 12345)), 0, x[-1]).value == pytest.approx(30_000, rel=1e-12)


@pytest.mark.parametrize("table, known", [(([0, 1e-11, 1], [1e11, 1, 1]), 1.5 - 5e-12),
                                          (([0, 5e-10, 100], [0, 1, 1]), 1 - 2.5e-10),
                                          (([-1, 5e-324, 1], [1, 1, 3]), 2)])
def test_a_row_right_beside_a_limit_counts(table, known):
    assert quad(table, 0, 1).value == pytest.approx(known, rel=1e-14)


@pytest.mark.parametrize("table, a, b, known", [
    (([-1, 1], [-1, 1]), 0, 1e-9, 5e-19),
    (interpolate.PPoly(np.poly([1] * 5)[:, None], [0, 2]), 0.99, 1, -1e-12 / 6),
    (interpolate.PPoly([[512], [-1280], [1120], [-400], [50], [-1]], [0, 1]), 0, 1, 0),
    (interpolate.BSpline(np.r_[[1] * 5, np.linspace(1, 2, 201), [2] * 5], np.ones(205), 5),
     0, 2, 2)])
def test_the_noise_of_an_interpolant_is_in_the_estimate(table, a, b, known):
    result = quad(table, a, b, atol=1)
    assert abs(result.value - known) <= result.estimate


def test_a_sine_at_a_tiny_frequency():
    assert quad((X, 1 + X), 0, np.sqrt(2), 1e-9, kernel="sin").value == pytest.approx(
        1e-9 * (1 + np.sqrt(8) / 3), rel=1e-14)


def test_a_million_rows_take_a_few_samples_each():
    x = np.linspace(0, 1, 1_000_001)
    result = quad((x, 2 + x), 0, 1, 30, kernel="cos")
    assert result.value == pytest.approx(np.sin(30) / 10 + (np.cos(30) - 1) / 900, rel=1e-10)
    assert result.evaluations < 5 * x.size


def test_an_interpolant_keeps_its_own_rule_outside():
    assert quad(interpolate.CubicSpline(X, X**2), 0, 6, rtol=1e-6).value == pytest.approx(72)
    zero_outside = interpolate.interp1d(X, Y, bounds_error=False, fill_value=0)
    assert quad(zero_outside, -1, np.inf, 3).value == pytest.approx(quad((X, Y), 0, 4, 3).value)


def test_a_small_budget_does_without_the_knots():
    result = quad(interpolate.CubicSpline(X, X**2), 0, 4, max_evaluations=100)
    assert result.value == pytest.approx(64 / 3, rel=1e-10)


def test_a_subclass_with_its_own_call_is_a_plain_function():
    class InLogs(interpolate.interp1d):
        def __call__(self, x):
            return np.exp(super().__call__(np.log(x)))

    assert quad(InLogs([0, 3], [0, 6]), 1, 10).value == pytest.approx(333, rel=1e-10)


def test_a_limit_may_miss_the_table_by_rounding():
    x = np.geomspace(1, 100, 5) * (1 - 2e-16)
    for table in (x, x), interpolate.interp1d(x, x):
        assert quad(table, 1, 100).value == pytest.approx(4999.5, rel=1e-10)
    assert quad((np.arange(-1, 0.05, 0.1), np.ones(11)), -1, 0).value == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize("table, cause", [
    (([0, 2, 1], [1, 1, 1]), "not sorted.* row 2"),
    (([1, 0], [1, 1]), "not sorted"),
    (([0, 1, 1, 2], [1, 1, 2, 2]), "repeated in rows 1 and 2"),
    (([0, np.nan, 2], [1, 1, 1]), "NaN or infinite in row 1"),
    (([0, 1, 2], [1, 1, np.inf]), "NaN or infinite in row 2"),
    (([0, 1, 2], np.ma.masked_equal([1, -99, 1], -99)), "NaN or infinite in row 1"),
    (([0, 1, 2], [1, 1]), "a y for each x"),
    (([0], [1]), "two rows"),
    (([0, 1j], [1, 1]), "real numbers"),
    (([0, 1], ["a", "b"]), "must be numbers"),
    (np.ones((5, 2)), "pair of arrays"),
    (([0, 0.9], [1, 1]), "limit 1 lies outside .* 0.9"),
    (([0.1, 1], [1, 1]), "limit 0 lies outside"),
    (interpolate.interp1d([0, 0.9], [1, 1]), "limit 1 lies outside"),
    (interpolate.CubicSpline([0, 0.9], [1, 1], extrapolate=False), "limit 1 lies outside"),
])
def test_a_bad_table_names_its_fault(table, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        quad(table, 0, 1)


def test_scipy_is_not_imported():
    script = "import oscquad, sys; oscquad.quad([[0, 1]] * 2, 0, 1); exit('scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("method", ["nearest", "slinear", "cubic"])
def test_a_regular_grid(method):
    x = np.linspace(0, 4, 41)
    grid = interpolate.RegularGridInterpolator([x], np.cos(x), method=method)
    result = quad(grid, 0, 4, 3)
    assert result.value == pytest.approx(by_gauss(grid, np.linspace(0, 4, 81), 3), rel=1e-10)
    assert result.evaluations < 50 * x.size


def test_columns_from_pandas():
    frame = pytest.importorskip("pandas").DataFrame({"x": X, "y": Y}, dtype="Float64")
    assert quad((frame.x, frame.y), 0, 4, frame.x[1:3]).value == pytest.approx(
        quad((X, Y), 0, 4, X[1:3]).value)
    assert quad((frame.x, frame[["y", "x"]]), 0, 4).value[1] == pytest.approx(8)
    frame.loc[5, "y"] = None
    with pytest.raises(ValueError, match="row 5"):
        quad((frame.x, frame.y), 0, 4)


@pytest.mark.parametrize("a", [-1, -2])
def test_a_knot_at_0_raises_no_flag(a):
    spline = interpolate.CubicSpline([-1, 0, 1], [1, 0, 1])
    with np.errstate(all="raise"):
        assert quad(spline, a, 1).value == pytest.approx((1 - a**3) / 3)
        assert quad(interpolate.CubicSpline([0, 1], [0, 1]), a, 1, atol=1e-12).value == (
            pytest.approx((1 - a * a) / 2))
