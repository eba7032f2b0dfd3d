"""quad and plans."""
from __future__ import annotations

import itertools
import time
from typing import TYPE_CHECKING, Any, Optional, Sequence, Union, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._callbacks import Function
from ._problem import options_of, problem_of, real_array
from ._results import Result, Results, all_checked, checked, error_of

if TYPE_CHECKING:
    from ._core import _Options, _Problem

Frequencies = Union[Sequence[Any], NDArray[Any]]

# The results, and the first of them that is not ok.
_Sweep = tuple[Results, Optional[Result]]

# A plan runs for about this long between two chances for Ctrl-C. Its blocks are whole chunks of
# the library's, so that their size changes no bit.
_BLOCK_SECONDS = 0.05
_FIRST_BLOCK = 512


def methods() -> dict[str, str]:
    """The name of each method, with a summary."""
    return dict(filter(None, itertools.takewhile(bool, map(_core.method_at, itertools.count()))))


def _sweep_singly(problem: _Problem, options: _Options, w: NDArray[np.float64]) -> _Sweep:
    each = [Result(*_core.integrate(problem, options, float(one))) for one in w.flat]

    def field(name: str, dtype: type) -> NDArray[Any]:
        return np.array([getattr(result, name) for result in each], dtype).reshape(w.shape)

    return (Results(field("value", complex), field("estimate", float),
                    field("evaluations", np.int64), field("status", str)),
            next((result for result in each if result.status != "ok"), None))


def _sweep_by_plan(plan: object, evaluations: int, w: NDArray[np.float64]) -> _Sweep:
    flat, rows, first_miss = w.ravel(), np.empty((w.size, 4)), None
    done, block = 0, _FIRST_BLOCK
    while done < w.size:
        start = time.perf_counter()
        packed, outcome = _core.evaluate_plan(plan, flat[done:done + block].tobytes())
        rows[done:done + block] = np.frombuffer(packed).reshape(-1, 4)
        if first_miss is None and Result(*outcome).status != "ok":
            first_miss = Result(*outcome)
        done += block
        block *= 4 if time.perf_counter() - start < _BLOCK_SECONDS / 4 else 1
    codes = rows[:, 3].astype(int)
    names = np.array([_core.status_name(code) for code in range(codes.max(initial=0) + 1)])
    return (Results(rows[:, :2].copy().view(complex).reshape(w.shape),
                    rows[:, 2].reshape(w.shape).copy(), np.full(w.shape, evaluations),
                    names[codes].reshape(w.shape)), first_miss)


@overload
def quad(f: Function, a: float, b: float, w: float = ..., g: Function | None = ...,
         log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ..., order: float = ...,
         rtol: float = ..., *, atol: float = ..., dg: Function | None = ...,
         poles: ArrayLike = ..., points: ArrayLike = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ...) -> Result:
    ...


@overload
def quad(f: Function, a: float, b: float, w: Frequencies, g: Function | None = ...,
         log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ..., order: float = ...,
         rtol: float = ..., *, atol: float = ..., dg: Function | None = ...,
         poles: ArrayLike = ..., points: ArrayLike = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ...) -> Results:
    ...


def quad(f: Function, a: float, b: float, w: float | Frequencies = 0, g: Function | None = None,
         log: ArrayLike = (), power: ArrayLike = (), kernel: str = "exp", order: float = 0,
         rtol: float = 1e-10, *, atol: float = 0, dg: Function | None = None,
         poles: ArrayLike = (), points: ArrayLike = (), method: str = "auto", n: int | None = None,
         max_evaluations: int | None = None, threads: int | None = None) -> Result | Results:
    """The integral from a to b of f(x) s(x) K(w g(x)), to an error of max(atol, rtol |I|).

    f, g, dg   functions of a NumPy array, or of one number. g is real, and x by default; dg is its
               derivative, and optional
    a, b       may be infinite
    w          a number or an array. For an array, f is sampled once if it can be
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
    options = options_of(method, n, rtol, atol, max_evaluations, threads)
    frequencies = real_array("w", w)
    if frequencies.ndim == 0:
        return checked(Result(*_core.integrate(problem, options, float(frequencies))))
    if not np.isfinite(frequencies).all():
        raise ValueError("w is NaN or infinite")
    plan, made = None, None
    if method == "auto" and frequencies.size > 1:
        plan, outcome = _core.create_plan(problem, options, float(np.abs(frequencies).max()))
        made = Result(*outcome)
    results, first_miss = (_sweep_singly(problem, options, frequencies) if not plan or not made
                           else _sweep_by_plan(plan, made.evaluations, frequencies))
    return all_checked(results, frequencies, first_miss)


class Plan:
    """f and g, sampled once for every |w| <= max_w. Call it with a number or an array.

    The other arguments are those of quad.
    """

    def __init__(self, f: Function, a: float, b: float, max_w: float, g: Function | None = None,
                 log: ArrayLike = (), power: ArrayLike = (), kernel: str = "exp", order: float = 0,
                 rtol: float = 1e-10, *, atol: float = 0, dg: Function | None = None,
                 poles: ArrayLike = (), points: ArrayLike = (), max_evaluations: int | None = None,
                 threads: int | None = None) -> None:
        self._plan, outcome = _core.create_plan(
            problem_of(f, a, b, g, dg, log, power, poles, points, kernel, order, "auto"),
            options_of("auto", None, rtol, atol, max_evaluations, threads), max_w)
        made = Result(*outcome)
        if self._plan is None:
            raise error_of(made)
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
            return checked(Result(*_core.evaluate_plan(self._plan, frequencies.tobytes())[1]))
        results, first_miss = _sweep_by_plan(self._plan, self.evaluations, frequencies)
        return all_checked(results, frequencies, first_miss)
