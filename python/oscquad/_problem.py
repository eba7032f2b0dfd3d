"""The arguments of quad, as the C library's oq_problem and oq_options."""
from __future__ import annotations

import contextlib
import math
import operator
import struct
import types
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Sequence, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._advice import advised
from ._callbacks import Callback, Samples, StartAgain, quietly
from ._functions import Function, Interval, UserFunction
from ._results import IntegrationError, Result, Sweep, error_of
from ._sweeps import swept
from ._tables import table_of

if TYPE_CHECKING:
    from ._core import _Problem

FunctionOrTable = Union[Function, Sequence[ArrayLike], NDArray[Any]]
Found = TypeVar("Found")

# In the order of oq_kernel, and of oq_factor_kind.
KERNELS = ("exp", "cos", "sin", "besselj", "bessely", "hankel1", "hankel2", "sphericalj")
_LOG, _POWER, _POLE = range(3)

# These are no tables, and an easy call is spared the search for knots.
_PLAIN_FUNCTIONS = (types.FunctionType, types.BuiltinFunctionType, np.ufunc)

# An interpolant is cut at its knots only if a budget that is given has so many evaluations for
# each, and memory has room for them.
_LEAST_A_CUT, _MOST_CUTS = 100, 1_000_000


class Options(NamedTuple):
    """As in oq_options, 0 asks for the default."""

    method: str
    n: int
    rtol: float
    atol: float
    peak_rtol: float
    max_evaluations: int
    threads: int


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


def _places(name: str, given: ArrayLike | None) -> list[float]:
    if given is None or given is False or (isinstance(given, tuple) and not given):
        return []
    values = np.asarray(given)
    if values.dtype == bool:
        if values.ndim or values:
            raise TypeError(f"{name} takes places on the x axis, not {given!r}: write a list, as "
                            f"in {name}=[{'(0, -0.5)' if name == 'power' else 0}]")
        return []
    return list(real_array(name, given).ravel().tolist())


def _factors(log: ArrayLike, power: ArrayLike, poles: ArrayLike) -> list[tuple[int, float, float]]:
    factors = [(_LOG, c, 0.0) for c in _places("log", log)]
    if pairs := _places("power", power):
        if np.ndim(power) != 2 or np.shape(power)[-1] != 2:
            raise ValueError("power must be a list of pairs (c, alpha), as in power=[(0, -0.5)]. "
                             "SciPy's wvar=(alpha, beta) is power=[(a, alpha), (b, beta)]")
        factors += [(_POWER, c, alpha) for c, alpha in zip(pairs[::2], pairs[1::2])]
    return factors + [(_POLE, c, 0.0) for c in _places("poles", poles)]


def _count(name: str, given: int | None) -> int:
    if given is not None and operator.index(given) < 1:
        raise ValueError(f"{name} must be at least 1")
    return 0 if given is None else operator.index(given)


def options_of(method: str, n: int | None, rtol: float, atol: float, peak_rtol: float,
               max_evaluations: int | None, threads: int | None) -> Options:
    if rtol == 0 and atol == 0 and peak_rtol == 0:
        raise ValueError("rtol and atol cannot both be 0, unless peak_rtol is given")
    return Options(method, _count("n", n), _real("rtol", rtol), _real("atol", atol),
                   _real("peak_rtol", peak_rtol), _count("max_evaluations", max_evaluations),
                   _count("threads", threads))


def _most_knots(options: Options) -> float:
    """At which an interpolant may be cut."""
    if options.method != "auto":
        return 0
    return options.max_evaluations / _LEAST_A_CUT if options.max_evaluations else _MOST_CUTS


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

    def __init__(self, f: FunctionOrTable, a: float, b: float, g: Function | None,
                 dg: Function | None, log: ArrayLike, power: ArrayLike, poles: ArrayLike,
                 points: ArrayLike | None, kernel: str, order: float, args: object,
                 vectorized: bool | None, options: Options) -> None:
        if kernel not in KERNELS:
            raise ValueError(f"kernel must be one of {', '.join(KERNELS)}, not {kernel!r}")
        if order != 0 and kernel in KERNELS[:3]:
            raise ValueError(f"the kernel {kernel} has no order")
        self.has_args = type(args) is not tuple or len(args) > 0
        if self.has_args:
            f = _with_args(f, args)
        a, b = _real("a", a), _real("b", b)
        factors, marks = _factors(log, power, poles), _places("points", points)
        declared = marks + [c for _, c, _ in factors]
        self._interval = Interval(a, b, declared) if a < b else Interval(b, a, declared)
        self._table = (None if type(f) in _PLAIN_FUNCTIONS
                       else table_of(f, self._interval, _most_knots(options)))
        if self._table:
            self.f = self._callback("f", self._table.function, vectorized is None or vectorized)
        else:
            self.f = self._callback("f", f, vectorized)
        self._g = None if g is None else self._callback("g", g, vectorized)
        self._dg = None if dg is None else self._callback("dg", dg, vectorized)
        cuts = b""
        if options.method != "auto":  # only auto reads a list of cuts
            factors += [(_POWER, c, 0.0) for c in marks]
        elif marks or self._table:
            at = np.union1d(marks, self._table.knots if self._table else [])
            cuts = np.column_stack([at, np.zeros_like(at)]).tobytes()
        packed = b"".join([struct.pack("idd", *factor) for factor in factors]) if factors else b""
        self._rest = (a, b, packed, cuts, KERNELS.index(kernel), _real("order", order))
        self.options = options

    def _callback(self, name: str, function: Any, vectorized: bool | None) -> Callback:
        if not callable(function):
            raise TypeError(f"{name} must be a function of x, not {type(function).__name__}")
        if vectorized is not None:
            vectorized = bool(vectorized)
        elif type(function) is np.ufunc and not function.signature:
            vectorized = True
        return Callback(UserFunction(name, function, self._interval, vectorized))

    @property
    def _samples(self) -> Samples | None:
        """Of the present component; None for sampled data, whose waves are meant."""
        return None if self._table else self.f.samples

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
            self.f.values(struct.pack("d", self._interval.inner_point()))

    def integrate(self, w: float) -> Result:
        result = Result(*_core.integrate(self._for_core(), self.options, w))
        return result if result.status == "ok" else self._explained(result)

    def sweep(self, w: NDArray[np.float64]) -> Sweep:
        results, misses = swept(w.size, _core.sweep, self._for_core(), self.options, w)
        return results, [self._explained(miss) for miss in misses]

    def create_plan(self, max_w: float) -> tuple[object, int, Samples | None]:
        """With its evaluations, and its samples."""
        plan, outcome = _core.create_plan(self._for_core(), self.options, max_w)
        if plan is None:
            raise error_of(self._explained(Result(*outcome)))
        return plan, Result(*outcome).evaluations, self._samples

    def _for_core(self) -> _Problem:
        return (self.f.for_sampler(), self._g.for_sampler() if self._g else None,
                self._dg.for_sampler() if self._dg else None, *self._rest)

    def _explained(self, failure: Result) -> Result:
        """With advice. But an error that was counted as a NaN is raised after all, if that could
        not be mended."""
        if failure.status == "not-finite" or math.isinf(failure.where):
            for callback in filter(None, (self.f, self._g, self._dg)):
                if error := callback.user.error_behind(failure.where):
                    raise error from IntegrationError(failure)
        return advised(failure, self._samples)
