"""Times easy calls, tables, components and sweeps against what a user of SciPy would write.

    PYTHONPATH=build/python python3 scripts/time_calls.py [--held-back]

With --held-back the integrands are others of the same kinds, which are not to be tuned on.
"""
from __future__ import annotations

import math
import sys
from functools import partial
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, interpolate, special

import oscquad
from timing import heading, print_build, report

Array = NDArray[Any]

IS_HELD_BACK = "--held-back" in sys.argv
quad = partial(oscquad.quad, threads=1)


def compare(name: str, peer: Callable[[], Any], *ours: Callable[[], Any]) -> None:
    known = peer()
    for call in ours:
        result = call()
        if not (np.all(result.status == "ok")
                and np.abs(result.value - known).max() <= 1e-8 * np.abs(known).max()):
            raise SystemExit(f"{name}: the values differ")
    report(name, peer, *ours)


def time_call(text: str, b: float = 1, w: float = 0) -> None:
    """Of the function with this text, from 0 to b."""
    f = eval(f"lambda x: {text}" if "(" in text else text,
             {"np": np, "math": math, "special": special})
    weight = {"weight": "cos", "wvar": w} if w else {}
    traced = partial(oscquad.quad, f, 0, b, w, kernel="cos" if w else "exp")
    compare(f"{text}, to {b}" + f", times cos({w} x)" * bool(w),
            lambda: integrate.quad(f, 0, b, **weight)[0], partial(traced, symbolic=False), traced)


def time_calls() -> None:
    heading("one integral from 0", "quad", "symbolic=False", "by default")
    for text in (("math.cos", "math.log(2 + x)", "np.sin(x) / (2 + x)", "special.erf(x)")
                 if IS_HELD_BACK else
                 ("math.exp", "np.exp(x)", "np.exp(-x * x) / (1 + x)", "special.gamma(1 + x)")):
        time_call(text)
    time_call("math.sqrt(1 + x)" if IS_HELD_BACK else "np.exp(x)", 1, 30)
    time_call("math.log(x) * math.cos(x)" if IS_HELD_BACK else "math.log(x) / math.sqrt(x)")
    time_call("x * np.exp(-x) / (1 + x)" if IS_HELD_BACK else "np.exp(-x * x)", np.inf)
    time_call("1 / (2 + x)" if IS_HELD_BACK else "1 / (1 + x * x)", np.inf, 3)


def lines_in_closed_form(x: Array, y: Array, w: float) -> Any:
    """By parts. It is good to 8 digits here."""
    ends = (y[-1] * math.sin(w * x[-1]) - y[0] * math.sin(w * x[0])) / w
    return ends + (np.diff(y) / np.diff(x)) @ np.diff(np.cos(w * x)) / w**2


def gauss_on_pieces(spline: Any, rule: tuple[Array, Array], w: float) -> Any:
    half = np.diff(spline.x) / 2
    x = spline.x[:-1, None] + half[:, None] * (1 + rule[0])
    return half @ ((spline(x) * np.cos(w * x)) @ rule[1])


def time_tables() -> None:
    heading("noisy data on [0, 10], times a cosine", "NumPy", "by default")
    w, random = 17 if IS_HELD_BACK else 30, np.random.default_rng(1)
    for rows in (2_000, 20_000) if IS_HELD_BACK else (1_000, 30_000):
        x = np.linspace(0, 10, rows)
        y = (1 / (1 + x * x) if IS_HELD_BACK else x * np.exp(-x)) * random.normal(1, 0.01, rows)
        spline = interpolate.CubicSpline(x, y)
        compare(f"{rows} rows; the closed form", partial(lines_in_closed_form, x, y, w),
                partial(quad, (x, y), 0, 10, w, kernel="cos"))
        exact = gauss_on_pieces(spline, special.roots_legendre(12), w)
        rule = next(rule for rule in map(special.roots_legendre, range(2, 12))
                    if abs(gauss_on_pieces(spline, rule, w) / exact - 1) < 1e-10)
        compare(f"their spline; Gauss's {rule[0].size} points on each piece",
                partial(gauss_on_pieces, spline, rule, w),
                partial(quad, spline, 0, 10, w, kernel="cos"))


def time_components() -> None:
    heading("1,000 amplitudes on one phase, at w = 10", "quad_vec", "by default")
    rates = np.linspace(0.1, 2, 1000)

    def f(x: float) -> Array:
        return np.asarray(1 / (1 + rates * x * x) if IS_HELD_BACK else np.exp(-rates * x))

    for name, g in ("x", None), ("x + x^2", lambda x: x + x * x):
        def whole(x: float, g: Any = g) -> Any:
            return f(x) * np.exp(10j * (g(x) if g else x))

        compare(f"g = {name}", lambda: integrate.quad_vec(whole, 0, 1, epsrel=1e-10)[0],
                partial(quad, f, 0, 1, 10, g))


def pole_by_matrix(f: Any, pole: float, rule: tuple[Array, Array], w: Array) -> Any:
    """On [0, 1], with the whole numerator's value at the pole taken off."""
    x, weights = (1 + rule[0]) / 2, rule[1] / 2
    shares = weights / (x - pole)
    return (np.cos(np.outer(w, x)) @ (shares * f(x))
            + f(pole) * np.cos(w * pole) * (math.log(1 / pole - 1) - shares.sum()))


def time_sweeps() -> None:
    heading("1,000 w from 1 to 100, on [0, 1]", "peer", "ours")
    w = np.linspace(1, 100, 1000)
    f, pole = (np.cos, 0.65) if IS_HELD_BACK else (np.exp, 0.3)
    exact = pole_by_matrix(f, pole, special.roots_legendre(100), w)
    rule = next(rule for rule in map(special.roots_legendre, range(20, 100, 2))
                if np.abs(pole_by_matrix(f, pole, rule, w) - exact).max() < 1e-10)
    compare(f"a pole; a matrix of Gauss's {rule[0].size} points",
            partial(pole_by_matrix, f, pole, rule, w),
            partial(quad, f, 0, 1, w, kernel="cos", poles=[pole], peak_rtol=1e-10))
    text, amplitude = (("exp(-x)*sin(w*x)/x", lambda x: np.exp(-x)) if IS_HELD_BACK
                       else ("sin(w*x)/x", np.ones_like))
    sampled = partial(quad, amplitude, 0, 1, w, power=[(0, -1)], kernel="sin", vectorized=True)
    compare(f"{text}; our own plan on samples", lambda: sampled().value,
            partial(quad, text, 0, 1, w))


def main() -> None:
    print_build()
    time_calls()
    time_tables()
    time_components()
    time_sweeps()


if __name__ == "__main__":
    main()
