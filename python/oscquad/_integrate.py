"""quad and plans."""
from __future__ import annotations

import itertools
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._advice import FourthTuple, advise_on_args, advised, marking_fourth_tuple, refuse_if_args
from ._formulas import Constant, Definitions, Formula, Frequencies
from ._functions import Function
from ._problem import FunctionOrTable, Problem, options_of, real_array
from ._results import Result, Results, all_checked, checked
from ._sweeps import sweep_of_one, swept

# The stacklevel at which a warning names the caller's line.
_QUAD_DEPTH, _PLAN_DEPTH = 4, 3


def methods() -> dict[str, str]:
    """The name of each method, with a summary."""
    return dict(filter(None, itertools.takewhile(bool, map(_core.method_at, itertools.count()))))


def _refuse_with_formula(**parts: object) -> None:
    if given := [name for name, part in parts.items()
                 if part is not None and not (type(part) is tuple and not part)]:
        raise TypeError(f"a formula is the whole integrand, so it goes without {given[0]}: write "
                        "all of it in the formula. It finds its own kinks and singularities, and "
                        "takes let= and principal_value=")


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
         n: int | None = ..., max_evaluations: int | None = ...,
         threads: int | None = ...) -> Result:
    ...


@overload
def quad(f: FunctionOrTable, a: float, b: float, w: Frequencies, g: Function | None = ...,
         log: ArrayLike = ..., power: ArrayLike = ..., kernel: str = ..., order: float = ...,
         rtol: float = ..., *, args: object = ..., atol: float = ..., peak_rtol: float = ...,
         dg: Function | None = ..., poles: ArrayLike = ..., points: ArrayLike | None = ...,
         vectorized: bool | None = ..., method: str = ..., n: int | None = ...,
         max_evaluations: int | None = ..., threads: int | None = ...) -> Results:
    ...


@marking_fourth_tuple
def quad(f: str | FunctionOrTable, a: Any, b: Any, w: Any = None,
         g: Function | None = None, log: ArrayLike = (), power: ArrayLike = (),
         kernel: str = "exp", order: float = 0, rtol: float = 1e-10, *, args: object = (),
         atol: float = 0, peak_rtol: float = 0, dg: Function | None = None,
         poles: ArrayLike = (), points: ArrayLike | None = None, vectorized: bool | None = None,
         method: str = "auto", n: int | None = None, max_evaluations: int | None = None,
         threads: int | None = None, let: Definitions | None = None, variable: str | None = None,
         principal_value: bool = False) -> Result | Results:
    """The integral from a to b of f(x) s(x) K(w g(x)), to an error of max(atol, rtol |I|).

    f          a function of one number, which may give an array of components; or sampled data: a
               pair of arrays (x, y) joined by straight lines, or one of SciPy's interpolants
    g, dg      real functions of one number. g is x by default; dg is its derivative, and optional
    a, b       may be infinite
    w          a number or an array. For an array, f is sampled once if it can be. Without it there
               is no oscillation, and no g or kernel
    args       more arguments for f, which is called as f(x, *args)
    peak_rtol  for an array of w, also accept an error of this times the largest |I| among them
    log        each c in it multiplies s by log|x - c|
    power      each (c, alpha) multiplies s by |x - c|**alpha
    poles      each c divides s by x - c, and asks for the principal value
    points     where f or g has a kink, a jump or a narrow peak
    kernel     K(t): "exp" for exp(i t), "cos" or "sin"; or, with an `order`, "besselj", "bessely",
               "hankel1", "hankel2" or "sphericalj"
    vectorized True: f, g and dg get arrays, unchecked. False: they get one number at a time. By
               default they get arrays for as long as those agree with single numbers
    method, n  a name from methods(), and the size of a fixed rule. With n, the result is that
               rule's value, without an estimate; else n is raised until the tolerance is met

    f may also be a formula, as in quad("exp(x)*log(x)*cos(w*x)", 0, 1, 1e7). That is the surest
    way. It is the whole integrand, so it takes no g, kernel, factor or points. Then:

    a, b, w    may be formulas too, such as "pi". Write a limit so if f is singular there
    let        gives names their values, as in {"a": 2, "k": "2*pi/a"}
    variable   names it, if it is neither x nor the one unknown name
    principal_value  takes Cauchy's at each simple pole

    It returns a Result; or Results, for an array of w or an f with components. Both unpack as
    (value, estimate). A value that misses the tolerance comes with an IntegrationWarning. Where
    there is no value, as for a divergent integral, it raises IntegrationError.
    """
    if method != "auto" and method not in methods():
        raise ValueError(f"method must be one of {', '.join(methods())}, not {method!r}")
    if n is not None and method == "auto":
        raise ValueError("n is the size of a fixed rule: name one as the method")
    options = options_of(method, n, rtol, atol, peak_rtol, max_evaluations, threads)
    if isinstance(f, str):
        _refuse_with_formula(g=g, dg=dg, log=log, power=power, poles=poles, points=points,
                             kernel=None if kernel == "exp" else kernel, order=order or None,
                             args=args, vectorized=vectorized)
        formula = Formula(f, a, b, w, let, variable, principal_value)
        return formula.integrate(options, _QUAD_DEPTH + 1)
    if let or variable or principal_value:
        raise TypeError("let, variable and principal_value go with a formula. A function takes "
                        "args= and poles=")
    problem = Problem(f, a, b, g, dg, log, power, poles, points, kernel, order, args, vectorized,
                      options)
    names_oscillation = kernel != "exp" or g is not None
    if w is None and names_oscillation:
        raise ValueError("w is missing: a kernel or a g needs it. For K(g(x)) itself, give w=1")
    if isinstance(w, FourthTuple) and not (names_oscillation or problem.has_args):
        refuse_if_args(f, problem.f.user.interval.inner_point(), w)
    has_w, w = w is not None, 0 if w is None else w
    try:
        if isinstance(w, (float, int)) or (frequencies := real_array("w", w)).ndim == 0:
            results = problem.for_each_component(Problem.integrate, w)
            if not problem.f.user.shape:
                return checked(results[0], _QUAD_DEPTH)
            frequencies, sweeps = real_array("w", w), list(map(sweep_of_one, results))
        elif np.isfinite(frequencies).all():
            sweeps = problem.for_each_component(Problem.sweep, frequencies.ravel())
        else:
            raise ValueError("w is NaN or infinite")
    except Exception as error:
        if has_w and not problem.has_args:
            advise_on_args(error, f, problem.f.user.interval.inner_point(), w)
        raise
    return all_checked(sweeps, frequencies.item, frequencies.shape, problem.f.user.shape,
                       _QUAD_DEPTH)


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
                 threads: int | None = None) -> None:
        if isinstance(f, str):
            raise TypeError("a Plan takes a function. For a formula, give quad an array of w")
        options = options_of("auto", None, rtol, atol, peak_rtol, max_evaluations, threads)
        problem = Problem(f, a, b, g, dg, log, power, poles, points, kernel, order, args,
                          vectorized, options)
        self._plans = problem.for_each_component(Problem.create_plan, max_w)
        self._shape = problem.f.user.shape
        self.max_w = abs(max_w)
        self.evaluations = max(evaluations for _, evaluations, _ in self._plans)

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
        if frequencies.ndim == 0 and not self._shape:
            plan, _, samples = self._plans[0]
            result = Result(*_core.evaluate_plan(plan, float(frequencies)))
            return checked(result if result.status == "ok" else advised(result, samples),
                           _PLAN_DEPTH)
        sweeps = []
        for plan, _, samples in self._plans:
            results, misses = swept(frequencies.size, _core.sweep_plan, plan, frequencies.ravel())
            sweeps.append((results, [advised(miss, samples) for miss in misses]))
        return all_checked(sweeps, frequencies.item, frequencies.shape, self._shape, _PLAN_DEPTH)
