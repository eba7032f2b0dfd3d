"""quad with the arguments and results of scipy.integrate.quad. SciPy is not imported."""
from __future__ import annotations

import functools
import math
import sys
import warnings
from typing import Any, Callable

import numpy as np

from . import _routes
from ._callbacks import quietly
from ._functions import Function
from ._problem import Problem, options_of, real_number
from ._results import HAS_VALUE, IntegrationWarning, Result, error_of, result_of

__all__ = ["IntegrationWarning", "quad"]

# For each weight with exponents, the limits that also have a logarithm.
_LOGS = {"alg": (), "alg-loga": (0,), "alg-logb": (1,), "alg-log": (0, 1)}

# The default budget is a million evaluations, and a halving takes 70.
_LARGEST_IDLE_LIMIT, _EVALUATIONS_A_HALVING = 15_000, 70


@functools.lru_cache
def _also_a(scipys: type[Warning] | None) -> type[Warning]:
    """So that a filter for SciPy's warning holds for ours."""
    return type("IntegrationWarning", (IntegrationWarning, scipys), {}) if scipys else (
        IntegrationWarning)


def _weight(weight: str | None, wvar: Any, low: float, high: float) -> dict[str, Any]:
    """As arguments of oscquad.quad. As in SciPy, the exponents go with the limits in rising order.
    """
    parts: dict[str, Any] = {"log": (), "power": (), "poles": (), "kernel": "exp"}
    if weight is None:
        return parts
    if weight not in ("cos", "sin", "cauchy", *_LOGS):
        raise ValueError(f"{weight} is no weight: use cos, sin, cauchy, {', '.join(_LOGS)}")
    if np.size(wvar) != 1 + (weight in _LOGS) or wvar is None:
        raise ValueError(f"the weight {weight} needs wvar: "
                         f"{'two exponents' if weight in _LOGS else 'one number'}")
    if weight in ("cos", "sin"):
        return {**parts, "kernel": weight}
    if weight == "cauchy":
        if wvar in (low, high):
            raise ValueError("wvar, the pole, must not be a limit")
        return {**parts, "poles": [wvar]}
    if math.isinf(high - low) or not min(wvar) > -1:
        raise ValueError(f"the weight {weight} needs finite limits, and exponents above -1")
    return {**parts, "log": [(low, high)[k] for k in _LOGS[weight]],
            "power": [(low, wvar[0]), (high, wvar[1])]}


def _information(result: Result, problem: Problem, limit: int, maxp1: int,
                 limlst: int) -> dict[str, Any]:
    """SciPy's entries, for a partition into one interval."""
    def first(value: float, length: int = limit, dtype: type = float) -> Any:
        return np.array([value] + [0] * (length - 1), dtype)

    low, high = problem.interval[:2]
    value, is_wave = result.value.real, problem.kernel != "exp"
    if is_wave and math.isinf(high - low):
        return {"neval": result.evaluations, "lst": 1, "rslst": first(value, limlst),
                "erlst": first(result.estimate, limlst),
                "ierlst": first(result.status != "ok", limlst, np.int32)}
    ends = (0, 1) if math.isinf(high - low) else (low, high)
    entries = {"neval": result.evaluations, "last": 1, "iord": first(0, dtype=np.int32),
               "alist": first(ends[0]), "blist": first(ends[1]), "rlist": first(value),
               "elist": first(result.estimate)}
    if is_wave:
        entries.update(nnlog=first(0, dtype=np.int32), momcom=0, chebmo=np.zeros((25, maxp1)))
    elif problem.marks:
        places = np.unique(np.clip([low, *problem.marks, high], low, high))
        entries.update(pts=places, level=first(0, dtype=np.int32),
                       ndin=np.zeros(places.size, np.int32))
    return entries


def _part_of(part: Callable[[Any], Any], func: Function, *given: Any) -> Any:
    return part(func(*given))


def quad(func: Function, a: float, b: float, args: Any = (), full_output: int = 0,
         epsabs: float = 1.49e-8, epsrel: float = 1.49e-8, limit: int = 50, points: Any = None,
         weight: str | None = None, wvar: Any = None, wopts: Any = None, maxp1: int = 50,
         limlst: int = 50, complex_func: bool = False) -> tuple[Any, ...]:
    """The integral of func from a to b, and an estimate of its error: see scipy.integrate.quad.

    A miss warns; or with full_output, its message follows the dictionary. Where there is no value,
    as for a divergent integral, it is NaN. `limit` can only raise the budget, and wopts is ignored.
    """
    if not callable(func) or isinstance(func, tuple):
        raise ValueError("func must be a Python function; a LowLevelCallable is not taken")
    if epsabs <= 0 and epsrel < 50 * sys.float_info.epsilon:
        raise ValueError("if epsabs <= 0, epsrel must be at least 50 times the machine epsilon")
    if min(limit, maxp1) < 1:
        raise ValueError("limit and maxp1 must be at least 1")
    a, b = real_number("a", a), real_number("b", b)
    parts = _weight(weight, wvar, min(a, b), max(a, b))
    budget = int(limit) * _EVALUATIONS_A_HALVING if limit > _LARGEST_IDLE_LIMIT else None
    options = options_of("auto", None, max(epsrel, 0), max(epsabs, 0), 0, budget, None)

    def solve(f: Function) -> tuple[Result, Problem]:
        problem = Problem(f, a, b, None, None, points=points, order=0, args=args, vectorized=None,
                          options=options, **parts)
        with quietly():
            found = _routes.solve(problem, 0 if problem.kernel == "exp"
                                  else real_number("wvar", wvar), None, False)
        if math.prod(problem.functions[0].shape) > 1:
            raise TypeError("func must give one number. For components, use oscquad.quad")
        return result_of(found), problem

    def reported(result: Result, problem: Problem) -> tuple[Any, ...]:
        if result.status in ("invalid", "no-memory"):
            raise error_of(result)
        pair = ((result.value.real, result.estimate) if result.status in HAS_VALUE
                else (math.nan, math.inf))
        if not full_output:
            if result.status != "ok":
                scipys = getattr(sys.modules.get("scipy.integrate"), "IntegrationWarning", None)
                warnings.warn(str(result), _also_a(scipys), stacklevel=3)
            return pair
        entries = _information(result, problem, int(limit), int(maxp1), int(limlst))
        miss = (str(result), {1: result.message}) if "ierlst" in entries else (str(result),)
        return (*pair, entries, *(miss if result.status != "ok" else ()))

    real_part, imaginary_part = (functools.partial(_part_of, part, func)
                                 for part in (np.real, np.imag))
    if complex_func:
        re, im = reported(*solve(real_part)), reported(*solve(imaginary_part))
        both = complex(re[0], im[0]), complex(re[1], im[1])
        return (*both, {"real": re[2:], "imag": im[2:]}) if full_output else both
    result, problem = solve(func)
    if abs(result.value.imag) > 0:
        warnings.warn("func is complex, and its imaginary part is dropped: give complex_func=True",
                      getattr(np, "exceptions", np).ComplexWarning, stacklevel=2)
        result, problem = solve(real_part)
    return reported(result, problem)
