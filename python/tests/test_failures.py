"""Odd callables, exceptions, and statuses other than ok."""
from fractions import Fraction
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings

import numpy as np
import pytest
from scipy import special, stats

from oscquad import IntegrationError, IntegrationWarning, Plan, quad


def doubled_in_place(x):
    x *= 2
    return x


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("f, known", [
    (math.exp, math.e - 1),
    (lambda x: x if x > 0.5 else 0.5, 0.625),
    (lambda x: 3, 3),
    (lambda x: np.sum(x * x), 1 / 3),
    (lambda x: np.max([x, x]), 0.5),
    (lambda x: math.sin(x) / x, 0.946083070367183),
    (lambda x: Fraction(x) ** 2, 1 / 3),
    (lambda x: x < 0.25, 0.25),
    (doubled_in_place, 1),
])
@pytest.mark.parametrize("symbolic", [None, False])
def test_any_callable(f, known, symbolic):
    assert quad(f, 0, 1, symbolic=symbolic).value == pytest.approx(known, rel=1e-10)


def test_a_scalar_phase():
    result = quad(lambda x: math.exp(x), 0, 1, 10, g=math.exp)
    assert result.value == pytest.approx((np.exp(10j * math.e) - np.exp(10j)) / 10j, rel=1e-10)


class Mine(ValueError):
    pass


@pytest.mark.parametrize("error", [Mine(), RuntimeError(), KeyboardInterrupt(), SystemExit()])
@pytest.mark.parametrize("f", [lambda x: np.abs(x - 0.3), np.exp, lambda x: float(x) + (x < 0.5)])
@pytest.mark.parametrize("w", [1, [1, 2]])
@pytest.mark.parametrize("role", ["f", "g"])
def test_an_exception_that_comes_once_is_never_lost(error, f, w, role):
    """As from a signal handler: in the trace, in its check, or among the samples."""
    for after in range(12):
        calls = []

        def failing(x):
            if 0.01 < x < 0.99 if type(x) is float else True:
                calls.append(x)
                if len(calls) == after + 1:
                    raise error
            return f(x)

        try:
            quad(**{"f": np.cos, role: failing}, a=0, b=1, w=w)
        except type(error) as caught:
            assert caught is error
        else:
            assert len(calls) <= after and after > 1


@pytest.mark.parametrize("errors", [[TimeoutError, IndexError], [TypeError, TimeoutError]])
def test_of_two_exceptions_in_a_trace_the_one_that_does_not_recur_comes_out(errors):
    recurring = next(error for error in errors if error is not TimeoutError)
    remaining = iter(errors)

    def failing(x):
        raise next(remaining, recurring)

    with pytest.raises(TimeoutError):
        quad(failing, 0, 1)


@pytest.mark.parametrize("more", [{}, dict(symbolic=False), dict(symbolic=False, vectorized=True)])
def test_a_timeout_from_a_signal_handler_is_never_lost(more):
    def ring(*_):
        raise RuntimeError("timeout")

    before = signal.signal(signal.SIGALRM, ring)
    for k in range(20):
        with pytest.raises(RuntimeError, match="timeout"):
            signal.setitimer(signal.ITIMER_REAL, 1e-4 * (k + 1))
            for _ in range(2000):
                quad(lambda x: np.abs(x - 0.3) * np.cos(30 * x), 0, 1, **more)
    signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("work", [
    lambda: quad(lambda x: np.sin(1e9 * x), 0, 1, max_evaluations=10**7, symbolic=False),
    lambda: quad(lambda x: np.exp(-x), 0, np.inf, np.linspace(1, 9, 10**6), np.sinh, kernel="cos"),
])
def test_ctrl_c_stops_it(work):
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    finished = False
    with pytest.raises(KeyboardInterrupt):
        work()
        finished = True
        time.sleep(1)
    signal.signal(signal.SIGINT, before)
    assert not finished


def test_signals_are_heeded_within_one_block_of_a_slow_plan():
    plan = Plan(lambda x: np.cos(300 * x), 0, 20, 1e4, lambda x: 2 + np.sin(x), kernel="hankel1",
                order=7.3, threads=1)
    ticks = []

    def tick(*_):
        ticks.append(sys._getframe(1).f_lasti)
        if len(ticks) > 2 and len(set(ticks[-3:])) == 1:  # all within one call of the extension
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, tick)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            plan(np.linspace(1, 1e4, 500))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_a_missed_tolerance_warns_at_the_callers_line():
    with pytest.warns(IntegrationWarning, match="rounding: .*atol") as caught:
        assert quad(np.sin, -1, 1).status == "rounding"
    assert caught[0].filename == __file__
    with pytest.warns(IntegrationWarning, match="budget"):
        quad(lambda x: np.sin(1e4 * x), 0, 1, max_evaluations=200, symbolic=False)


def test_it_warns_every_time():
    script = "import oscquad\nfor k in range(3): oscquad.quad(lambda x: x, -1, 1)"
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert said.count("IntegrationWarning") == 3


@pytest.mark.parametrize("status, call", [
    ("divergent", lambda: quad(np.ones_like, 0, np.inf, 1)),
    ("divergent", lambda: quad(np.ones_like, 0, np.inf, [1, 2])),
    ("divergent", lambda: quad(lambda x: np.exp(-x) + 1, 0, np.inf, [1, 2], kernel="cos")),
    ("not-finite", lambda: quad(np.sqrt, -1, 1)),
    ("not-finite", lambda: Plan(np.sqrt, -1, 1, 10)),
    ("unsupported", lambda: quad(np.exp, -np.inf, 0, method="levin")),
    ("invalid", lambda: quad(np.exp, 0, 1, power=[(0, -1)])),
])
def test_no_value_raises(status, call):
    with pytest.raises(IntegrationError, match=status) as caught:
        call()
    assert pickle.loads(pickle.dumps(caught.value)).result.status == status


def test_a_frequency_beyond_a_plans_reach_says_so():
    with pytest.warns(IntegrationWarning, match="unresolved: .* further out"):
        Plan(lambda x: 1 / (1 + x), 0, np.inf, 1)(1e-50)


def test_one_divergent_frequency_is_nan_and_warns():
    with pytest.warns(IntegrationWarning, match="1 of 3 .* w = 0, with divergent"):
        results = quad(lambda x: 1 / (1 + x), 0, np.inf, [1, 0, 2])
    assert list(results.status) == ["ok", "divergent", "ok"] and np.isnan(results.value[1])
    assert results.value[0] == pytest.approx(0.343377961556427 + 0.621449624235813j, rel=1e-10)


@pytest.mark.parametrize("wrong, cause", [
    (dict(f=3), "function of x"),
    (dict(g=lambda x: [x, x], w=1), "one number for each x"),
    (dict(f=lambda x: [x] * (2 if x < 0.7 else 3)), "same shape"),
    (dict(f=([0, 1], [0, 1]), args=1), "args are for a function"),
    (dict(f=lambda x: "x"), "numbers"),
    (dict(f=lambda x: None), "NoneType"),
    (dict(f=np.float32), "double precision"),
    (dict(g=lambda x: 1j * x, w=1), "must be real"),
    (dict(w=1j), "w must be real"),
    (dict(w=[1, math.nan]), "NaN"),
    (dict(b=[1, 2]), "one number"),
    (dict(power=[0, 1, 2]), "pairs"),
    (dict(kernel="j0"), "besselj"),
    (dict(order=1), "no order"),
    (dict(method="simpson"), "levin"),
    (dict(n=8), "fixed rule"),
    (dict(method="levin", n=-1), "at least 1"),
    (dict(rtol=0), "both be 0"),
    (dict(w=[1, 2], peak_rtol=-1), "peak_rtol must be finite"),
])
def test_bad_input_names_its_cause(wrong, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        quad(**{"f": np.exp, "a": 0, "b": 1, **wrong})


@pytest.mark.parametrize("f", [lambda x: np.cosh(x)**-0.01, lambda x: x**98 / (1 + x**100)])
def test_an_overflow_to_zero_does_not_end_a_tail(f):
    with pytest.warns(IntegrationWarning, match="overflows"):
        assert quad(f, 0, np.inf, symbolic=False).status == "rounding"


def test_a_division_by_a_cancelled_zero_beside_0_is_passed_over():
    def f(x):
        return math.exp(-x) * math.sin(x) / (1 - math.exp(-x)) if x else 1.0
    value = quad(f, 0, np.inf, symbolic=False).value
    assert value == pytest.approx((np.pi / np.tanh(np.pi) - 1) / 2)


@pytest.mark.filterwarnings("ignore::oscquad.IntegrationWarning")
@pytest.mark.parametrize("f, b, rtol, known", [
    (lambda k: k**(-8 / 3) * (1 - special.j0(k)), 1, 1e-3, 0.74340266898540594),
    (lambda x: 2 * x * (1 - stats.t.cdf(x, 3)), np.inf, 1e-6, 1.5),
    (lambda u: u * u / u / u / u / (np.log(u)**2 + np.pi**2) / (1 + u), np.inf, 1e-4, 0.5)])
def test_what_f_loses_to_a_false_zero_is_counted(f, b, rtol, known):
    for w in 0, [0, 1]:
        result = quad(f, 0, b, w, rtol=rtol, vectorized=True, symbolic=False)
        assert abs(np.ravel(result.value)[0] - known) <= np.ravel(result.estimate)[0] < np.inf


def test_an_array_has_a_value_wherever_single_calls_do():
    w = np.array([0.5, 1, 2])
    values, _ = quad(lambda x: 1 - np.tanh(x)**2, 0, np.inf, w, kernel="cos", symbolic=False)
    assert values == pytest.approx(np.pi * w / 2 / np.sinh(np.pi * w / 2), rel=1e-10)
    with pytest.warns(IntegrationWarning, match="1 of 2.*w = 1,"):
        values, _ = quad(lambda x: 1 / (1 + (x / 1e100)**2), 0, np.inf, [0, 1], kernel="cos",
                         symbolic=False)
    assert values[0] == pytest.approx(np.pi / 2 * 1e100, rel=1e-10)


@pytest.mark.parametrize("f, a, b, w, more", [
    (lambda x: 1, 1, np.inf, 1, dict(g=lambda x: 1 / x**2, kernel="sin")),
    (lambda x: 1, 0, np.inf, [1, 2], dict(g=lambda x: np.exp(-x), kernel="sin")),
    (lambda x: 1 / x, 1, np.inf, 1, dict(g=np.arctan, kernel="cos")),
    (lambda x: 1 / (1 - x * x), 0, 1, np.pi / 2, dict(kernel="cos")),
    (lambda x: 1 / (np.pi - x), 0, np.pi, 1, dict(kernel="sin")),
])
def test_what_a_zero_of_the_kernel_may_mend_is_not_called_divergent(f, a, b, w, more):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            quad(f, a, b, w, **more, symbolic=False)
            message = str(said[-1].message)
        except IntegrationError as error:
            message = str(error)
    assert "unresolved" in message and "the kernel vanishes" in message
