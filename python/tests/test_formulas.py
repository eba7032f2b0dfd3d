"""quad and reference on a formula."""
from decimal import Decimal
from fractions import Fraction
import locale
import math
import multiprocessing
import os
import signal
import subprocess
import threading

import numpy as np
import pytest
from scipy import special

from oscquad import IntegrationError, IntegrationWarning, Plan, Result, quad, reference

PI = "3.1415926535897932384626433832795028841971693993751"


def test_a_sweep_of_a_sine_over_x_shares_its_samples():
    w = np.linspace(1, 200, 1000)
    results = quad("sin(w*x)/x", 0, 1, w)
    np.testing.assert_allclose(results.value, special.sici(w)[0], rtol=1e-10)
    assert len(set(results.evaluations)) == 1


def test_a_formula_is_the_whole_integrand():
    value, estimate = quad("exp(x)*log(x)*cos(w*x)", 0, 1, 1e7)
    assert abs(value + 1.570795003885421182651e-7) <= estimate < 1e-19
    assert quad("1/(1+x^2)+exp(-(x-300)^2)", 0, np.inf).value == pytest.approx(
        math.pi / 2 + math.sqrt(math.pi), rel=1e-10)
    assert quad("1/(x-1/4)", 0, 1, principal_value=True).value == pytest.approx(math.log(3))
    assert quad("exp(x)", 0, 1, method="fcc", n=12).value == pytest.approx(math.e - 1)


@pytest.mark.parametrize("a", [2, 2.0, "4/2", Fraction(2), Decimal(2), np.float32(2), np.int8(2),
                               np.array([2]), 2 + 0j])
def test_every_kind_of_number(a):
    assert quad("a*t", 0, a, let={"a": a}).value == pytest.approx(4)


def test_names():
    assert quad("exp(-z*i)*x", 0, 1, let={"i": -1, "z": 1j * math.pi}).value == pytest.approx(-0.5)
    assert quad("k*e", 0, 1, let={"a": 2, "k": "3*a"}, variable="e").value == pytest.approx(3)


def test_a_computed_w_is_taken_exactly():
    w = np.geomspace(1, 1e12, 3000).reshape(2, -1)
    results = quad("cos(w*x)", 0, 1, w, atol=1e-30)
    assert results.status.shape == w.shape
    assert (abs(results.value - np.sin(w) / w) <= results.estimate + 3e-16 / w).all()


def test_a_singular_point_may_move_with_w():
    w = np.linspace(0.05, 0.95, 19)
    known = w * np.log(w) + (1 - w) * np.log(1 - w) - 1
    np.testing.assert_allclose(quad("log(abs(x-w))", 0, 1, w.round(2)).value, known, rtol=1e-12)


def test_a_large_integer_is_not_rounded():
    assert quad("cos(w*x)", 0, 1, [2**60 + 1, 0.5]).value[0] == pytest.approx(
        quad("cos(w*x)", 0, 1, "2^60+1").value, rel=1e-9, abs=0)


@pytest.mark.skipif(np.finfo(np.longdouble).precision <= 15, reason="a long double is a double")
def test_a_number_with_more_digits_keeps_them():
    third = np.longdouble(1) / 3
    for found in reference("1", 0, third), reference("w", 0, 1, np.array([third]))[0]:
        assert abs(found.re - Decimal(1) / 3) < 1e-19


@pytest.mark.parametrize("f, b, w, rtol", [
    ("cos(w*sin(x)-10*x)", "pi", [3, 3.2], 1e-10),
    ("cos(w*sin(x)-10*x)", "pi", np.linspace(0, 6, 31), 1e-10),
    ("cos(w*x)/sqrt(1+x^2)", "inf", [1e-300, 1e-100, 1], 1e-10),
    ("besselj(0,x)*cos(w*x)", "inf", [20, 21], 1e-10),
    ("log(x)*cos(w*x^2)*sin(x)", 5, np.geomspace(1, 0.01, 30), 2e-14)])
@pytest.mark.filterwarnings("ignore")
def test_a_row_has_the_status_of_a_single_call(f, b, w, rtol):
    for listed, one in zip(quad(f, 0, b, w, rtol=rtol).status, w):
        assert listed in ("ok", quad(f, 0, b, one, rtol=rtol).status)


def test_a_locale_with_a_decimal_comma_changes_nothing(tmp_path, monkeypatch):
    def results():
        return (quad("besselj(1.5,w*x)", 0, 0.5, [2.5, 1e-20, 10]).value.tolist(),
                quad("cos(0.5*w*x)", 0, 1, 1000, method="fcc", n=32).value,
                reference("sqrt(x)*sin(w*x)", 0, 0.5, 1e4, digits=20))

    (tmp_path / "source").write_text('LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\n'
                                     "grouping -1\nEND LC_NUMERIC\n")
    subprocess.run(["localedef", "-c", "-i", tmp_path / "source", tmp_path / "comma"],
                   capture_output=True, env={"PATH": os.environ["PATH"]})
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    plain, before = results(), locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "comma")
    try:
        assert results() == plain and locale.localeconv()["decimal_point"] == ","
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


@pytest.mark.parametrize("w, shape", [([], (0,)), ([3], (1,)), ("3:3:1", (1,)), ("3,3", (2,)),
                                      (["6/2", 3.0], (2,)), ((Fraction(3), 3), (2,))])
def test_lists_of_w(w, shape):
    value = quad("cos(w*x)", 0, 1, w).value
    assert value.shape == shape and np.allclose(value, math.sin(3) / 3)


def test_misses_have_causes_and_advice():
    with pytest.warns(IntegrationWarning, match="give atol") as caught:
        result = quad("sin(x)", 0, "2*pi")
    assert isinstance(result, Result) and result.cause == "zero" and caught[0].filename == __file__
    with pytest.raises(IntegrationError, match="principal_value=True"):
        quad("1/(x-1/4)", 0, 1)
    with pytest.warns(IntegrationWarning, match="w = 0, with divergent") as caught:
        values = quad("exp(-w*x)", 0, np.inf, [2, 0]).value
    assert values[0] == pytest.approx(0.5) and np.isnan(values[1])
    assert caught[0].filename == __file__


@pytest.mark.parametrize("call, error, cause", [
    (lambda: quad("x+", 0, 1), ValueError, r"x\+\n +\^"),
    (lambda: quad("a*x", 0, 1), ValueError, "in `let`"),
    (lambda: quad("cos(w*x)", 0, 1), ValueError, "w has no value"),
    (lambda: quad("exp(x)", 0, 1, 30), ValueError, "nothing is multiplied"),
    (lambda: quad("exp(x)", 0, 1, log=[0]), TypeError, "without log"),
    (lambda: quad("cos(w*x)", 0, 1, 3, kernel="cos"), TypeError, "without kernel"),
    (lambda: quad("cos(w*x)", 0, 1, [1, np.nan]), ValueError, "w is NaN"),
    (lambda: quad("cos(w*x)", 0, 1, ["1,2", 3]), ValueError, "one number"),
    (lambda: quad("x", np.nan, 1), ValueError, "a is NaN"),
    (lambda: quad("x", 0, None), TypeError, "b must be"),
    (lambda: quad("x", 0, 1, let=["a=2"]), TypeError, "let must map"),
    (lambda: quad("x", 0, 1, rtol=-1), ValueError, "rtol"),
    (lambda: quad(np.exp, 0, 1, let={"a": 1}), TypeError, "go with a formula"),
    (lambda: Plan("x", 0, 1, 5), TypeError, "an array of w"),
    (lambda: reference("x", 0, 1, args=2), TypeError, "go with a function"),
    (lambda: reference("x", 0, 1, digits=301), ValueError, "from 1 to 300"),
    (lambda: reference("1/x", 0, 1), IntegrationError, "diverges"),
])
def test_bad_input(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_truths():
    found = reference("4/(1+x^2)", 0, 1)
    assert (found.re, found.im, found.digits, found.certified) == (Decimal(PI), 0, 50, True)
    assert complex(found) == math.pi
    assert reference("1", 0, 0.1, digits=30).re == Decimal("0.1")
    assert [one.re for one in reference("w*x", 0, 1, [1, 3], digits=9)] == [0.5, 1.5]
    with pytest.warns(IntegrationWarning, match="0 to within"):
        assert reference("sin(x)", 0, "2*pi").re == 0


SLOW = "abs(sin(w*x))*besselj(0,x)"


@pytest.mark.parametrize("call", [
    lambda: quad(SLOW, 0, 1, 1e5, max_evaluations=10**9),
    lambda: quad(SLOW, 0, 1, np.linspace(1, 1e5, 5000)),
    lambda: reference(SLOW, 0, 1, 1e5, digits=300)])
def test_ctrl_c_is_heeded_and_other_threads_run(call):
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    signal.signal(signal.SIGINT, before)
    assert quad("besselj(1,x)", 0, 1).status == "ok"


def test_a_signal_handler_may_integrate():
    def integrate_and_stop(*signalled):
        raise TimeoutError(quad("x", 0, 1).value, reference("x", 0, 1).re)

    before = signal.signal(signal.SIGALRM, integrate_and_stop)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    with pytest.raises(TimeoutError) as caught:
        quad(SLOW, 0, 1, np.linspace(1e4, 1e5, 50))
    signal.signal(signal.SIGALRM, before)
    assert caught.value.args == pytest.approx((0.5, Decimal("0.5")))


def on_threads(w):
    swept = quad("exp(-w*x)", 0, 1, [w, 2 * w, 3 * w])
    return swept.value[0], reference("sin(w*x)/x", 0, np.inf, w)


def test_a_fork_may_follow():
    in_parent = on_threads(2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(on_threads, [2]).get(60) == in_parent
