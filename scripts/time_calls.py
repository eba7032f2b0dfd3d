"""Times easy calls, formulas and sampled data, for docs/internals/performance.md.

    PYTHONPATH=build/python python3 scripts/time_calls.py
"""
from __future__ import annotations

import math
from functools import partial
from typing import Any, Callable

import numpy as np
from scipy import integrate, interpolate, special

import oscquad
from time_transforms import medians, print_build

REPEATS = 50


def repeat(call: Callable[[], object]) -> None:
    for _ in range(REPEATS):
        call()


def report_call(text: str, b: float = 1, w: float = 0) -> None:
    """Of the function with this text, from 0 to b."""
    f = eval(text if "(" not in text and "*" not in text else f"lambda x: {text}",
             {"np": np, "math": math, "special": special})
    weight = {"weight": "cos", "wvar": w} if w else {}
    traced = partial(oscquad.quad, f, 0, b, w, kernel="cos" if w else "exp")
    calls = traced, partial(traced, symbolic=False), partial(integrate.quad, f, 0, b, **weight)
    if np.ptp([call()[0] for call in calls]) > 1e-8:
        raise SystemExit(f"{text}: the values differ")
    times = medians(*(partial(repeat, call) for call in calls))
    print(f"{text + f', to {b}' + f', times cos({w} x)' * bool(w):48}",
          *(f"{1e6 * time / REPEATS:8.1f}" for time in times))


def report_formula(text: str, f: Callable[[Any], Any], b: float, w: Any, **named: Any) -> None:
    """Against the same integral from samples of a function, with its parts named."""
    typed = partial(oscquad.quad, text, 0, b, w)
    sampled = partial(oscquad.quad, f, 0, b, w, kernel="cos", symbolic=False, **named)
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
    print(f"{'from 0, in microseconds':48} {'traced':>8} {'sampled':>8} {'SciPy':>8}")
    for text in ("np.exp", "math.exp", "np.exp(x)", "np.exp(-x * x) / (1 + x)",
                 "1 / np.sqrt(0.3 * (1 + x)**3 + 0.7)", "special.j0(x)", "special.gamma(1 + x)"):
        report_call(text)
    report_call("np.exp(x)", 1, 30)
    for text in "np.exp(-x * x)", "x**3 * np.exp(-x) / -np.expm1(-x)", "special.k1(1 + x)":
        report_call(text, np.inf)
    report_call("1 / (1 + x * x)", np.inf, 3)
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
