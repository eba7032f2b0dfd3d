"""quad and plans."""
from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any, Sequence, Union, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._callbacks import Function, quietly
from ._problem import options_of, problem_of, real_array
from ._results import Result, Results, all_checked, checked, error_of
from ._sweeps import integrate, sweep_by_plan, sweep_singly

if TYPE_CHECKING:
    from ._core import _Options, _Problem

Frequencies = Union[Sequence[Any], NDArray[Any]]


def methods() -> dict[str, str]:
    """The name of each method, with a summary."""
    return dict(filter(None, itertools.takewhile(bool, map(_core.method_at, itertools.count()))))


def _create_plan(problem: _Problem, options: _Options, max_w: float) -> tuple[object, Result]:
    with quietly():
        plan, outcome = _core.create_plan(problem, options, max_w)
    return plan, Result(*outcome)


@overload
def quad(f: Function, a: float, b: float, w: float = ..., g: Function | None = ...,
         log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ..., order: float = ...,
         rtol: float = ..., *, atol: float = ..., peak_rtol: float = ..., dg: Function | None = ...,
         poles: ArrayLike = ..., points: ArrayLike = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ...) -> Result:
    ...


@overload
def quad(f: Function, a: float, b: float, w: Frequencies, g: Function | None = ...,
         log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ..., order: float = ...,
         rtol: float = ..., *, atol: float = ..., peak_rtol: float = ..., dg: Function | None = ...,
         poles: ArrayLike = ..., points: ArrayLike = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ...) -> Results:
    ...


def quad(f: Function, a: float, b: float, w: float | Frequencies = 0, g: Function | None = None,
         log: ArrayLike = (), power: ArrayLike = (), kernel: str = "exp", order: float = 0,
         rtol: float = 1e-10, *, atol: float = 0, peak_rtol: float = 0, dg: Function | None = None,
         poles: ArrayLike = (), points: ArrayLike = (), method: str = "auto", n: int | None = None,
         max_evaluations: int | None = None, threads: int | None = None) -> Result | Results:
    """The integral from a to b of f(x) s(x) K(w g(x)), to an error of max(atol, rtol |I|).

    f, g, dg   functions of a NumPy array, or of one number. g is real, and x by default; dg is its
               derivative, and optional
    a, b       may be infinite
    w          a number or an array. For an array, f is sampled once if it can be
    peak_rtol  for an array of w, also accept an error of this times the largest |I| among them
    log        each c in it multiplies s by log|x - c|
    power      each (c, alpha) multiplies s by |x - c|**alpha
    poles      each c divides s by x - c, and asks for the principal value
    points     where f or g has a kink, a jump or a narrow peak
    kernel     K(t): "exp" for exp(i t), "cos" or "sin"; or, with an `order`, "besselj", "bessely",
               "hankel1", "hankel2" or "sphericalj"
    method, n  a name from methods(), and the size of a fixed rule. That has no error estimate

    A value that misses the tolerance comes with an IntegrationWarning. Where there is no value, as
    for a divergent integral, it raises IntegrationError.
    """
    if method not in methods():
        raise ValueError(f"method must be one of {', '.join(methods())}, not {method!r}")
    if n is not None and method == "auto":
        raise ValueError("n is the size of a fixed rule: name one as the method")
    problem = problem_of(f, a, b, g, dg, log, power, poles, points, kernel, order, method)
    options = options_of(method, n, rtol, atol, peak_rtol, max_evaluations, threads)
    frequencies = real_array("w", w)
    if frequencies.ndim == 0:
        return checked(integrate(problem, options, float(frequencies)))
    if not np.isfinite(frequencies).all():
        raise ValueError("w is NaN or infinite")
    plan, made = None, None
    if method == "auto" and frequencies.size > 1:
        plan, made = _create_plan(problem, options, float(np.abs(frequencies).max()))
    results, first_miss = (sweep_singly(problem, options, frequencies) if not plan or not made
                           else sweep_by_plan(plan, made.evaluations, frequencies, peak_rtol))
    return all_checked(results, frequencies, first_miss)


class Plan:
    """f and g, sampled once for every |w| <= max_w. Call it with a number or an array.

    The other arguments are those of quad. peak_rtol goes by the largest |I| of each call.
    """

    def __init__(self, f: Function, a: float, b: float, max_w: float, g: Function | None = None,
                 log: ArrayLike = (), power: ArrayLike = (), kernel: str = "exp", order: float = 0,
                 rtol: float = 1e-10, *, atol: float = 0, peak_rtol: float = 0,
                 dg: Function | None = None, poles: ArrayLike = (), points: ArrayLike = (),
                 max_evaluations: int | None = None, threads: int | None = None) -> None:
        self._plan, made = _create_plan(
            problem_of(f, a, b, g, dg, log, power, poles, points, kernel, order, "auto"),
            options_of("auto", None, rtol, atol, peak_rtol, max_evaluations, threads), max_w)
        if self._plan is None:
            raise error_of(made)
        self._peak_rtol = peak_rtol
        self.max_w = abs(max_w)
        self.evaluations = made.evaluations

    @overload
    def __call__(self, w: float) -> Result:
        ...

    @overload
    def __call__(self, w: Frequencies) -> Results:
        ...

    def __call__(self, w: float | Frequencies) -> Result | Results:
        frequencies = real_array("w", w)
        if not (np.abs(frequencies) <= self.max_w).all():
            raise ValueError(f"w is NaN, or beyond the plan's max_w of {self.max_w:g}")
        if frequencies.ndim == 0:
            return checked(Result(*_core.evaluate_one(self._plan, float(frequencies), 0)))
        results, first_miss = sweep_by_plan(self._plan, self.evaluations, frequencies,
                                            self._peak_rtol)
        return all_checked(results, frequencies, first_miss)
