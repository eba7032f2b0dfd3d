"""The arguments of quad, as the C library's oq_problem and oq_options."""
from __future__ import annotations

import contextlib
import math
import operator
import struct
import types
from typing import TYPE_CHECKING, Any, Callable, Sequence, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._callbacks import Callback, Samples, StartAgain, quietly
from ._functions import Function, Interval, Points, UserFunction
from ._results import IntegrationError, Result
from ._tables import table_of

if TYPE_CHECKING:
    from ._core import _Options, _Outcome, _Problem

FunctionOrTable = Union[Function, Sequence[ArrayLike], NDArray[Any]]
Found = TypeVar("Found")

# In the order of oq_kernel, and of oq_factor_kind.
KERNELS = ("exp", "cos", "sin", "besselj", "bessely", "hankel1", "hankel2", "sphericalj")
_LOG, _POWER, _POLE = range(3)

_PLAIN_FUNCTIONS = (types.FunctionType, types.BuiltinFunctionType, np.ufunc)

# A stretch between two cuts takes 35 evaluations, or 70 in a Bessel plan. The library's default
# budget is raised where the cuts would leave too little of it.
_LEAST_A_CUT, _BUDGET_A_CUT, _DEFAULT_BUDGET = 100, 300, 1_000_000


def real_array(name: str, given: ArrayLike) -> NDArray[np.float64]:
    values = np.asarray(given)
    if values.dtype.kind not in "biufO" or given is None:
        raise TypeError(f"{name} must be real, not {given!r}")
    return values.astype(np.float64, copy=False)


def _real(name: str, given: float) -> float:
    if type(given) is float or type(given) is int:
        return given
    value = real_array(name, given)
    if value.size != 1:
        raise TypeError(f"{name} must be one number")
    return value.item()


def _reals(name: str, given: ArrayLike | None) -> list[float]:
    if given is None or (isinstance(given, tuple) and not given):
        return []
    return list(real_array(name, given).ravel().tolist())


def _factors(log: ArrayLike, power: ArrayLike, poles: ArrayLike) -> list[tuple[int, float, float]]:
    factors = [(_LOG, c, 0.0) for c in _reals("log", log)]
    if pairs := _reals("power", power):
        if np.ndim(power) not in (1, 2) or np.shape(power)[-1] != 2:
            raise ValueError("power must be pairs (c, alpha), as in power=[(0, -0.5)]")
        factors += [(_POWER, c, alpha) for c, alpha in zip(pairs[::2], pairs[1::2])]
    return factors + [(_POLE, c, 0.0) for c in _reals("poles", poles)]


def _count(name: str, given: int | None) -> int:
    if given is not None and operator.index(given) < 1:
        raise ValueError(f"{name} must be at least 1")
    return 0 if given is None else operator.index(given)


def options_of(method: str, n: int | None, rtol: float, atol: float, peak_rtol: float,
               max_evaluations: int | None, threads: int | None) -> _Options:
    if rtol == 0 and atol == 0 and peak_rtol == 0:
        raise ValueError("rtol and atol cannot both be 0, unless peak_rtol is given")
    return (method, _count("n", n), _real("rtol", rtol), _real("atol", atol),
            _real("peak_rtol", peak_rtol), _count("max_evaluations", max_evaluations),
            _count("threads", threads))


def _with_args(f: Any, args: object) -> Function:
    if not callable(f):
        raise TypeError("args are for a function f")
    extra = args if isinstance(args, tuple) else (args,)

    def bound(x: Any) -> Any:
        return f(x, *extra)

    bound.__module__ = getattr(f, "__module__", "")  # for is_deliberate
    return bound


class Problem:
    """The integral at any w, of one component of f at a time."""

    def __init__(self, f: FunctionOrTable, a: float, b: float, g: FunctionOrTable | None,
                 dg: FunctionOrTable | None, log: ArrayLike, power: ArrayLike, poles: ArrayLike,
                 points: ArrayLike | None, kernel: str, order: float, args: object,
                 vectorized: bool | None, options: _Options) -> None:
        if kernel not in KERNELS:
            raise ValueError(f"kernel must be one of {', '.join(KERNELS)}, not {kernel!r}")
        if order != 0 and kernel in KERNELS[:3]:
            raise ValueError(f"the kernel {kernel} has no order")
        if type(args) is not tuple or args:
            f = _with_args(f, args)
        a, b = _real("a", a), _real("b", b)
        factors, marks = _factors(log, power, poles), _reals("points", points)
        declared = (marks, [c for _, c, _ in factors]) if factors else (marks,)
        self._interval = Interval(a, b, declared) if a < b else Interval(b, a, declared)
        self._vectorized = None if vectorized is None else bool(vectorized)
        self.options = options
        self._knots: list[Points] = []
        self.f = self._callback("f", f)
        self._is_table = bool(self._knots)
        self._g = None if g is None else self._callback("g", g)
        self._dg = None if dg is None else self._callback("dg", dg)
        cuts = b""
        if options[0] != "auto":  # only auto reads a list of cuts
            factors += [(_POWER, c, 0.0) for c in marks]
        elif marks or self._knots:
            cuts = self._cuts(marks)
        packed = b"".join([struct.pack("idd", *factor) for factor in factors]) if factors else b""
        self._rest = (a, b, packed, cuts, KERNELS.index(kernel), _real("order", order))

    def _callback(self, name: str, given: Any) -> Callback:
        vectorized = self._vectorized
        table = None if type(given) in _PLAIN_FUNCTIONS else table_of(name, given, self._interval)
        if table:
            budget = self.options[5]
            # An interpolant is smooth enough to do without its knots, if the budget says so.
            if not (callable(given) and 0 < budget < _LEAST_A_CUT * table.knots.size):
                self._knots.append(table.knots)
            given = table.function
        if vectorized is None and (table or (type(given) is np.ufunc and not given.signature)):
            vectorized = True
        return Callback(UserFunction(name, given, self._interval, vectorized))

    def _cuts(self, marks: list[float]) -> bytes:
        cuts = np.unique(np.concatenate([marks, *self._knots]))
        method, n, rtol, atol, peak_rtol, budget, threads = self.options
        budget = budget or max(_DEFAULT_BUDGET, _BUDGET_A_CUT * cuts.size)
        self.options = (method, n, rtol, atol, peak_rtol, budget, threads)
        return np.column_stack([cuts, np.zeros_like(cuts)]).tobytes()

    @property
    def samples(self) -> Samples | None:
        """Of the present component; None for a table, whose waves are data."""
        return None if self._is_table else self.f.samples

    def for_each_component(self, job: Callable[[Problem, Any], Found], w: Any) -> list[Found]:
        """job(self, w), in the order of the flattened components."""
        while True:
            try:
                with quietly():
                    found = [job(self, w)]
                    if not self.f.samples:
                        self._find_shape()
                    if self.f.user.shape:
                        for component in range(1, math.prod(self.f.user.shape)):
                            self.f.turn_to(component)
                            found.append(job(self, w))
                    return found
            except StartAgain:
                self.f.turn_to(0)

    def _find_shape(self) -> None:
        """For an integral that is 0 without a look at f."""
        with contextlib.suppress(Exception):
            self.f.values(np.clip([math.e], self._interval.low, self._interval.high).tobytes())

    def integrate(self, w: float, options: _Options) -> Result:
        return self._result(_core.integrate(self._for_core(), options, w))

    def create_plan(self, max_w: float) -> tuple[object, Result]:
        plan, outcome = _core.create_plan(self._for_core(), self.options, max_w)
        return plan, self._result(outcome)

    def _for_core(self) -> _Problem:
        return (self.f.for_sampler(), self._g.for_sampler() if self._g else None,
                self._dg.for_sampler() if self._dg else None, *self._rest)

    def _result(self, outcome: _Outcome) -> Result:
        """An error that was counted as a NaN is raised after all, if that could not be mended."""
        result = Result(*outcome)
        if result.status == "not-finite":
            for callback in (self.f, self._g, self._dg):
                if callback and result.where in callback.user.excused:
                    raise callback.user.excused[result.where] from IntegrationError(result)
        return result
