"""The arguments of quad, checked."""
from __future__ import annotations

import math
import operator
import types
from typing import Any, NamedTuple, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._functions import Function, Interval, Points, UserFunction
from ._tables import cuts_at, table_of

FunctionOrTable = Union[Function, Sequence[ArrayLike], NDArray[Any]]

# In the order of oq_kernel, and of oq_factor_kind.
KERNELS = ("exp", "cos", "sin", "besselj", "bessely", "hankel1", "hankel2", "sphericalj")
LOG, POWER, POLE = range(3)

NOTHING = ()  # the default of a list of places, and of args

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


def real_number(name: str, given: float) -> float:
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
    if log is power is poles is NOTHING:
        return []
    factors = [(LOG, c, 0.0) for c in _places("log", log)]
    if pairs := _places("power", power):
        if np.ndim(power) != 2 or np.shape(power)[-1] != 2:
            raise ValueError("power must be a list of pairs (c, alpha), as in power=[(0, -0.5)]. "
                             "SciPy's wvar=(alpha, beta) is power=[(a, alpha), (b, beta)]")
        factors += [(POWER, c, alpha) for c, alpha in zip(pairs[::2], pairs[1::2])]
    return factors + [(POLE, c, 0.0) for c in _places("poles", poles)]


def _count(name: str, given: int | None) -> int:
    if given is not None and operator.index(given) < 1:
        raise ValueError(f"{name} must be at least 1")
    return 0 if given is None else operator.index(given)


def options_of(method: str, n: int | None, rtol: float, atol: float, peak_rtol: float,
               max_evaluations: int | None, threads: int | None) -> Options:
    if rtol == 0 and atol == 0 and peak_rtol == 0:
        raise ValueError("rtol and atol cannot both be 0, unless peak_rtol is given")
    return Options(method, _count("n", n), real_number("rtol", rtol), real_number("atol", atol),
                   real_number("peak_rtol", peak_rtol), _count("max_evaluations", max_evaluations),
                   _count("threads", threads))


def _most_knots(options: Options) -> float:
    """At which an interpolant may be cut."""
    if options.method != "auto":
        return 0
    return options.max_evaluations / _LEAST_A_CUT if options.max_evaluations else _MOST_CUTS


class Problem:
    """The integral at any w. `functions` are f, and then g and dg if they are given."""

    def __init__(self, f: FunctionOrTable, a: float, b: float, g: Function | None,
                 dg: Function | None, log: ArrayLike, power: ArrayLike, poles: ArrayLike,
                 points: ArrayLike | None, kernel: str, order: float, args: object,
                 vectorized: bool | None, options: Options) -> None:
        if kernel not in KERNELS:
            raise ValueError(f"kernel must be one of {', '.join(KERNELS)}, not {kernel!r}")
        if order != 0 and kernel in KERNELS[:3]:
            raise ValueError(f"the kernel {kernel} has no order")
        self.args = args if isinstance(args, tuple) else (args,)
        if self.args and not callable(f):
            raise TypeError("args are for a function f")
        self.a, self.b = a, b = real_number("a", a), real_number("b", b)
        self.kernel, self.order, self.options = kernel, real_number("order", order), options
        self.factors, self.marks = _factors(log, power, poles), _places("points", points)
        declared = self.marks + [c for _, c, _ in self.factors]
        self.interval = Interval(a, b, declared) if a < b else Interval(b, a, declared)
        self.table = (None if type(f) in _PLAIN_FUNCTIONS
                      else table_of(f, self.interval, _most_knots(options),
                                    g is None and kernel in KERNELS[:3] and not declared
                                    and options.method == "auto"))
        self.functions = [
            self._function("f", self.table.function, self.args, vectorized is None or vectorized)
            if self.table else self._function("f", f, self.args, vectorized)]
        if g is not None:
            self.functions += [self._function(name, one, (), vectorized)
                               for name, one in (("g", g), ("dg", dg)) if one is not None]
        elif dg is not None:
            raise ValueError("dg is the derivative of g, which is missing")

    def _function(self, name: str, function: Any, args: tuple[Any, ...],
                  vectorized: bool | None) -> UserFunction:
        if not callable(function):
            raise TypeError(f"{name} must be a function of x, not {type(function).__name__}")
        if vectorized is not None:
            vectorized = bool(vectorized)
        elif type(function) is np.ufunc and not function.signature and not args:
            vectorized = True
        return UserFunction(name, function, args, self.interval, vectorized)

    def is_plain(self) -> bool:
        """Unless it is empty, or has numbers that are left to the library's checks."""
        low, high, declared = self.interval
        return low < high and math.isfinite(self.order + sum(declared)) and (
            not self.factors or all(-1 < alpha < math.inf for _, _, alpha in self.factors))

    def cuts_at(self, knots: Points) -> list[float]:
        """Those within the interval, unless they are too many."""
        cuts = cuts_at(knots, self.interval) if knots.size else knots
        return list(cuts.tolist()) if cuts.size <= _most_knots(self.options) else []
