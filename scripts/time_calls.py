"""Times easy calls, formulas and sampled data, for docs/internals/performance.md.

    PYTHONPATH=build/python python3 scripts/time_calls.py
"""
from __future__ import annotations

import math
from functools import partial
from typing import Any, Callable

import numpy as np
from scipy import integrate, interpolate

import oscquad
from time_transforms import medians, print_build

REPEATS = 200


def repeat(call: Callable[[], object]) -> None:
    for _ in range(REPEATS):
        call()


def report_call(name: str, f: Callable[[Any], Any], w: float = 0) -> None:
    weight = {"weight": "cos", "wvar": w} if w else {}
    ours = partial(oscquad.quad, f, 0, 1, w, kernel="cos" if w else "exp")
    theirs = partial(integrate.quad, f, 0, 1, **weight)
    if not math.isclose(ours()[0], theirs()[0], rel_tol=1e-12):
        raise SystemExit(f"{name}: the values differ")
    our_time, their_time = medians(partial(repeat, ours), partial(repeat, theirs))
    print(f"{name:40} {1e6 * our_time / REPEATS:8.1f} {1e6 * their_time / REPEATS:9.1f} "
          f"{our_time / their_time:6.2f}")


def report_formula(text: str, f: Callable[[Any], Any], b: float, w: Any, **named: Any) -> None:
    """Against the same integral from a function, with its parts named."""
    typed = partial(oscquad.quad, text, 0, b, w)
    sampled = partial(oscquad.quad, f, 0, b, w, kernel="cos", **named)
    if not np.allclose(typed().value, sampled().value, rtol=1e-9, atol=0):
        raise SystemExit(f"{text}: the values differ")
    by_formula, by_function = medians(typed, sampled)
    print(f"{f'{text}, {np.size(w)} w':40} {1e6 * by_formula:8.0f} {1e6 * by_function:9.0f} "
          f"{by_formula / by_function:6.1f}")


def report_table(name: str, join: Callable[[Any, Any], Any], w: Any, **options: Any) -> None:
    calls = []
    for rows in 1_000, 10_000:
        x = np.linspace(0, 10, rows)
        y = x * np.exp(-x) * np.random.default_rng(1).normal(1, 0.01, rows)
        calls.append(partial(oscquad.quad, join(x, y), 0, 10, w, **options))
        if not np.all(calls[-1]().status == "ok"):
            raise SystemExit(f"{name}: not ok")
    short, long = medians(*calls)
    print(f"{name:40} {1e3 * short:8.1f} {1e3 * long:9.1f} {long / short:6.1f}")


def main() -> None:
    print_build()
    print(f"{'on [0, 1], in microseconds':40} {'ours':>8} {'SciPy':>9} {'ratio':>6}")
    report_call("np.exp", np.exp)
    report_call("lambda x: np.exp(x)", lambda x: np.exp(x))
    report_call("the same, times cos(30 x)", lambda x: np.exp(x), 30)
    report_call("lambda x: np.exp(-x * x) / (1 + x)", lambda x: np.exp(-x * x) / (1 + x))
    report_call("math.exp", math.exp)
    print(f"\n{'in microseconds':40} {'formula':>8} {'function':>9} {'ratio':>6}")
    for w in 1e7, np.geomspace(1, 1e6, 1000), np.geomspace(1, 1e6, 10**6):
        report_formula("exp(x)*log(x)*cos(w*x)", np.exp, 1, w, log=[0])
    report_formula("cos(w*x)/(1+x^2)", lambda x: 1 / (1 + x * x), np.inf, 3)
    print(f"\n{'sampled data, in milliseconds':40} {'1,000':>8} {'10,000':>9} {'ratio':>6}")
    report_table("(x, y) times cos(30 x)", lambda x, y: (x, y), 30, kernel="cos")
    report_table("CubicSpline times cos(30 x)", interpolate.CubicSpline, 30, kernel="cos")
    report_table("(x, y) times J0(w x), at 1,000 w", lambda x, y: (x, y),
                 np.geomspace(0.1, 100, 1000), kernel="besselj", peak_rtol=1e-6)


if __name__ == "__main__":
    main()
