"""quad and plans."""
from __future__ import annotations

import itertools
from types import BuiltinFunctionType, FunctionType
from typing import Any, Callable, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _routes
from ._advice import FourthTuple, advise_on_args, advised, refuse_if_args, watching_for_scipy
from ._callbacks import quietly
from ._easy import easy_integral
from ._formulas import Constant, Definitions, Formula, Frequencies
from ._functions import Function, Points
from ._problem import NOTHING, FunctionOrTable, Problem, options_of, real_array
from ._results import (Outcome, Result, Results, Sweep, all_checked, checked, joined, result_of,
                       sweep_of, with_mask, without_mask)
from ._sweeps import swept

# The stacklevel at which a warning names the caller's line.
_QUAD_DEPTH, _PLAN_DEPTH = 4, 3

_NUMBERS = frozenset((int, float))


def methods() -> dict[str, str]:
    """The name of each method, with a summary."""
    return dict(filter(None, itertools.takewhile(bool, map(_core.method_at, itertools.count()))))


def _refuse_with_formula(**parts: object) -> None:
    if given := [name for name, part in parts.items()
                 if part is not None and not (type(part) is tuple and not part)]:
        raise TypeError(f"a formula is the whole integrand, so it goes without {given[0]}: write "
                        "all of it in the formula. It finds its own kinks and singularities, and "
                        "takes let= and principal_value=")


def _frequencies(w: Any) -> float | Points:
    if isinstance(w, (float, int)):
        return w
    frequencies = real_array("w", w)
    if frequencies.ndim == 0:
        return float(frequencies)
    if not np.isfinite(frequencies).all():
        raise ValueError("w is NaN or infinite")
    return frequencies.ravel()


def _solve(f: object, problem: Problem, w: Any, symbolic: bool | None,
           principal_value: bool) -> Outcome:
    names_oscillation = problem.kernel != "exp" or len(problem.functions) > 1
    if w is None and names_oscillation:
        raise ValueError("w is missing: a kernel or a g needs it. For K(g(x)) itself, give w=1")
    if isinstance(w, FourthTuple) and not (names_oscillation or problem.args):
        refuse_if_args(f, problem.interval.inner_point(), w)
    try:
        with quietly():
            return _routes.solve(problem, 0 if w is None else _frequencies(w), symbolic,
                                 principal_value)
    except Exception as error:
        if w is not None and not problem.args:
            advise_on_args(error, f, problem.interval.inner_point(), w)
        raise


@overload
def quad(f: str, a: Constant, b: Constant, w: Constant | None = ..., *,  # type: ignore[misc]
         rtol: float = ..., atol: float = ..., peak_rtol: float = ...,
         let: Definitions | None = ..., variable: str | None = ..., principal_value: bool = ...,
         method: str = ..., n: int | None = ..., max_evaluations: int | None = ...,
         threads: int | None = ...) -> Result:
    ...


@overload
def quad(f: str, a: Constant, b: Constant, w: Frequencies, *, rtol: float = ..., atol: float = ...,
         peak_rtol: float = ..., let: Definitions | None = ..., variable: str | None = ...,
         principal_value: bool = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ...) -> Results:
    ...


@overload
def quad(f: FunctionOrTable, a: float, b: float, w: float | None = ...,
         g: Function | None = ..., log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ...,
         order: float = ..., rtol: float = ..., *, args: object = ..., atol: float = ...,
         peak_rtol: float = ..., dg: Function | None = ..., poles: ArrayLike = ...,
         points: ArrayLike | None = ..., vectorized: bool | None = ..., method: str = ...,
         n: int | None = ..., max_evaluations: int | None = ..., threads: int | None = ...,
         principal_value: bool = ..., symbolic: bool | None = ...) -> Result:
    ...


@overload
def quad(f: FunctionOrTable, a: float, b: float, w: Frequencies, g: Function | None = ...,
         log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ..., order: float = ...,
         rtol: float = ..., *, args: object = ..., atol: float = ..., peak_rtol: float = ...,
         dg: Function | None = ..., poles: ArrayLike = ..., points: ArrayLike | None = ...,
         vectorized: bool | None = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ..., principal_value: bool = ...,
         symbolic: bool | None = ...) -> Results:
    ...


@watching_for_scipy
def quad(f: str | FunctionOrTable, a: Any, b: Any, w: Any = None,
         g: Function | None = None, log: ArrayLike = (), power: ArrayLike = (),
         kernel: str = "exp", order: float = 0, rtol: float = 1e-10, *, args: object = (),
         atol: float = 0, peak_rtol: float = 0, dg: Function | None = None,
         poles: ArrayLike = (), points: ArrayLike | None = None, vectorized: bool | None = None,
         method: str = "auto", n: int | None = None, max_evaluations: int | None = None,
         threads: int | None = None, let: Definitions | None = None, variable: str | None = None,
         principal_value: bool = False, symbolic: bool | None = None) -> Result | Results:
    """The integral from a to b of f(x) s(x) K(w g(x)), to an error of max(atol, rtol |I|).

    f          a function of one number, which may give an array of components; or sampled data: a
               pair of arrays (x, y) joined by straight lines, or one of SciPy's interpolants
    g, dg      real functions of one number. g is x by default; dg is its derivative, and optional
    a, b       may be infinite
    w          a number or an array. For an array, f is sampled once if it can be. Without it there
               is no oscillation, and no g or kernel. A masked array gives masked results
    args       more arguments for f, which is called as f(x, *args)
    peak_rtol  for an array of w, also accept an error of this times the largest |I| among them
    log        each c in it multiplies s by log|x - c|
    power      each (c, alpha) multiplies s by |x - c|**alpha
    poles      each c divides s by x - c, and asks for the principal value
    points     where f or g has a kink, a jump or a narrow peak
    kernel     K(t): "exp" for exp(i t), "cos" or "sin"; or, with an `order`, "besselj", "bessely",
               "hankel1", "hankel2" or "sphericalj"
    principal_value  takes Cauchy's at each simple pole, which it finds. f must be traceable
    symbolic   by default f and g are traced, and integrated as a formula if they can be. True
               raises TypeError if not, with the reason. False only samples them
    vectorized True: where they are sampled, f, g and dg get arrays, and not one float at a time
    method, n  a name from methods(), and the size of a fixed rule. With n, the result is that
               rule's value, without an estimate; else n is raised until the tolerance is met

    f may also be a formula, as in quad("exp(x)*log(x)*cos(w*x)", 0, 1, 1e7). It is the whole
    integrand, so it takes no g, kernel, factor or points. Then:

    a, b, w    may be formulas too, such as "pi". Write a limit so if f is singular there
    let        gives names their values, as in {"a": 2, "k": "2*pi/a"}
    variable   names it, if it is neither x nor the one unknown name

    It returns a Result; or Results, for an array of w or an f with components. Both unpack as
    (value, estimate). A value that misses the tolerance comes with an IntegrationWarning. Where
    there is no value, as for a divergent integral, it raises IntegrationError.
    """
    function = f
    if (symbolic is False and type(f) in (FunctionType, BuiltinFunctionType)
            and g is None and dg is None and points is None and vectorized is None and n is None
            and max_evaluations is None and let is None and variable is None and threads is None
            and log is power is poles is args is NOTHING and method == "auto"
            and _NUMBERS.issuperset((type(a), type(b), type(rtol), type(atol)))
            and (type(w) in _NUMBERS or (w is None and kernel == "exp"))
            and not (order or peak_rtol or principal_value)):
        easy = easy_integral(cast(Function, f), a, b, w or 0, kernel, rtol, atol)
        if isinstance(easy, Result):
            return easy if easy.status == "ok" else checked(easy, _QUAD_DEPTH)
        function = easy
    if method != "auto" and method not in methods():
        raise ValueError(f"method must be one of {', '.join(methods())}, not {method!r}")
    if n is not None and method == "auto":
        raise ValueError("n is the size of a fixed rule: name one as the method")
    options = options_of(method, n, rtol, atol, peak_rtol, max_evaluations, threads)
    w, mask = without_mask(w)
    if isinstance(function, str):
        _refuse_with_formula(g=g, dg=dg, log=log, power=power, poles=poles, points=points,
                             kernel=None if kernel == "exp" else kernel, order=order or None,
                             args=args, vectorized=vectorized)
        formula = Formula(function, a, b, w, let, variable, principal_value)
        found: Outcome = formula.sweep(options)
        w_at: Callable[[int], float] = formula.frequency
        w_shape = formula.shape
        shape: tuple[int, ...] = ()
    else:
        if let or variable:
            raise TypeError("let and variable go with a formula. A function takes args=")
        if principal_value and symbolic is not None and not symbolic:
            raise ValueError("principal_value needs a trace. With symbolic=False, give poles=")
        problem = Problem(function, a, b, g, dg, log, power, poles, points, kernel, order, args,
                          vectorized, options)
        found = _solve(f, problem, w, symbolic, principal_value)
        w_shape = () if w is None or isinstance(w, (float, int)) else np.shape(w)
        w_at, shape = lambda row: float(np.ravel(w)[row]), problem.functions[0].shape
    if not (w_shape or shape):
        return checked(result_of(found), _QUAD_DEPTH)
    return with_mask(all_checked(sweep_of(found), w_at, w_shape, shape, _QUAD_DEPTH), mask)


class Plan:
    """f and g, sampled once for every |w| <= max_w. Call it with a number or an array.

    The other arguments are those of quad. peak_rtol goes by the largest |I| of each call.
    """

    def __init__(self, f: FunctionOrTable, a: float, b: float, max_w: float,
                 g: Function | None = None, log: ArrayLike = (), power: ArrayLike = (),
                 kernel: str = "exp", order: float = 0, rtol: float = 1e-10, *, args: object = (),
                 atol: float = 0, peak_rtol: float = 0, dg: Function | None = None,
                 poles: ArrayLike = (), points: ArrayLike | None = None,
                 vectorized: bool | None = None, max_evaluations: int | None = None,
                 threads: int | None = None, symbolic: bool | None = None) -> None:
        if isinstance(f, str):
            raise TypeError("a Plan takes a function. For a formula, give quad an array of w")
        options = options_of("auto", None, rtol, atol, peak_rtol, max_evaluations, threads)
        problem = Problem(f, a, b, g, dg, log, power, poles, points, kernel, order, args,
                          vectorized, options)
        with quietly():
            self._plans = _routes.plan(problem, max_w, symbolic)
        self._shape = problem.functions[0].shape
        self.max_w = abs(max_w)
        self.evaluations = max(plan.evaluations for plan in self._plans)

    @overload
    def __call__(self, w: float) -> Result:
        ...

    @overload
    def __call__(self, w: Frequencies) -> Results:
        ...

    def __call__(self, w: float | Frequencies) -> Result | Results:
        w, mask = without_mask(w)
        frequencies = real_array("w", w)
        if not (np.abs(frequencies) <= self.max_w).all():
            raise ValueError(f"w is NaN, or beyond the plan's max_w of {self.max_w:g}")
        if frequencies.ndim == 0 and not self._shape:
            plan = self._plans[0]
            result = Result(*_core.evaluate_plan(plan.capsule, float(frequencies)), plan.symbolic)
            return checked(result if result.status == "ok" else advised(result, plan.samples),
                           _PLAN_DEPTH)
        sweeps = []
        for plan in self._plans:
            results, misses = swept(frequencies.size, plan.symbolic, _core.sweep_plan, plan.capsule,
                                    frequencies.ravel())
            sweeps.append(Sweep(results, [advised(miss, plan.samples) for miss in misses]))
        return with_mask(all_checked(joined(sweeps), frequencies.item, frequencies.shape,
                                     self._shape, _PLAN_DEPTH), mask)
