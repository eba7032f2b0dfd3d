"""A stand-in for x, whose arithmetic is recorded on a tape."""
from __future__ import annotations

import functools
import math
import numbers
import operator
import sys
from types import FrameType
from typing import Any, Callable, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._functions import Interval, attempt
from ._operations import (ADD, AT_MOST, BOOLEAN, COMPLEX, DIVIDE, LESS, MULTIPLY, NUMPYS,
                          OF_EITHER_TYPE, SUBTRACT, Operation, opaque, operations_of)
from ._rules import RULES, WITH_LISTS, truth
from ._tables import frames_of, knots_in_use
from ._tape import Program, Tape

# A formula could not hold more.
_MOST_STEPS, _MOST_ELEMENTS, _MOST_DECISIONS = 3000, 256, 64

_WHOLE = 2**53  # below which an int stays one


class Abandoned(BaseException):
    """Ends the trace that is its argument. No `except Exception` in f can stop it."""


class Trace(Tape):
    """A tape while it is being recorded, and the state of the present run of f."""

    def __init__(self, interval: Interval) -> None:
        super().__init__()
        self.interval = interval
        self.began_in: FrameType | None = sys._getframe(1)
        self.is_open = True
        self.failure = ""  # the first step that could not be traced
        self.raised = ""  # what the first branch that raises has said
        self.begin_run({})

    def begin_run(self, forced: dict[int, bool]) -> None:
        self.decided, self._decisions = dict(forced), 0
        self.low, self.high, _ = self.interval
        self.telling: list[int] = []  # steps whose domain f may test, without using their value

    def value_of(self, index: int) -> Any:
        """At the one x that stands for all, where a number is needed."""
        with np.errstate(all="ignore"):
            return Program(self, index)(np.array([self.interval.inner_point()]))[0].item()

    def spoil(self, what: str) -> None:
        if self.is_open and not self.failure:
            frame: FrameType | None = sys._getframe()
            while frame and frame.f_globals.get("__name__", "").startswith("oscquad."):
                frame = frame.f_back
            place = f" in line {frame.f_lineno} of {frame.f_code.co_filename}" if frame else ""
            self.failure = what + place

    def abandon(self, what: str) -> NoReturn:
        self.spoil(what)
        raise Abandoned(self)

    def symbol(self, given: Any) -> Symbol | None:
        """None unless it is one number."""
        if type(given) is Symbol:
            return given if given.trace is self else self.symbol(given.concrete())
        if type(given) is float or (type(given) is int and abs(given) < _WHOLE):
            index = self.constant(given, 0)
            return Symbol(self, index, self.kinds[index])
        kind = NUMPYS * isinstance(given, (np.generic, np.ndarray))
        if kind and given.ndim == 0 and not isinstance(given, np.ma.MaskedArray):
            given = given.item()
            if type(given) is Symbol:
                return self.symbol(given)
        if not isinstance(given, numbers.Complex):
            return None
        is_real = isinstance(given, numbers.Real)
        is_whole = isinstance(given, numbers.Integral) and abs(given) < _WHOLE
        convert: Any = int if is_whole else float if is_real else complex
        index = self.constant(convert(given), COMPLEX * (not is_real))
        return Symbol(self, index, self.kinds[index] | kind | BOOLEAN * isinstance(given, bool))

    def record(self, operation: Operation, *operands: Symbol) -> Symbol:
        kind, indices = 0, []
        for operand in operands:
            kind |= operand.kind
            indices.append(operand.index)
        kind = kind & ~operation.loses | operation.gives
        index = self.step(operation, tuple(indices), kind)
        if index > _MOST_STEPS:
            self.abandon(f"it takes over {_MOST_STEPS} steps")
        return Symbol(self, index, kind)

    def foregone(self, smaller: int, larger: int) -> bool | None:
        """Whether one step is below the other nearly everywhere in the range; None if that varies.
        """
        ranges = [(self.low, self.high) if k == 0 else (-math.inf, math.inf)
                  if self.constants[k] is None else (self.constants[k],) * 2
                  for k in (smaller, larger)]
        return (True if ranges[0][1] <= ranges[1][0] else False if ranges[0][0] >= ranges[1][1]
                else None)

    def decide(self, test: int) -> bool:
        """The outcome of a branch: as it was forced, or else as a number would have it."""
        step = self.steps[test]
        if step is None:
            return bool(self.constants[test])
        _, operation, operands = step
        if operation in (LESS, AT_MOST) and (known := self.foregone(*operands)) is not None:
            return known
        if test not in self.decided:
            self.decided[test] = attempt(self.value_of, test) == 1
        outcome = self.decided[test]
        self._decisions += 1
        if len(self.decided) > _MOST_DECISIONS or self._decisions > _MOST_STEPS:
            self.abandon(f"it branches over {_MOST_DECISIONS} times")
        if (threshold := self.threshold(test)) is not None:
            if outcome == (operands[0] == 0):
                self.high = threshold
            else:
                self.low = threshold
        return outcome


def _binary(function: Callable[[Any, Any], Any], is_reflected: bool = False,
            operation: Operation | None = None) -> Any:
    """Given the operation, it records plain arithmetic at once, in a third of the time."""
    def method(self: Symbol, other: Any) -> Any:
        trace, kind = self.trace, type(other)
        if operation and trace.is_open and len(trace.steps) < _MOST_STEPS:
            index = (other.index if kind is Symbol and other.trace is trace
                     else trace.constant(other, 0)
                     if kind is float or (kind is int and abs(other) < _WHOLE) else None)
            if index is not None and not self.kind & BOOLEAN:
                kinds = self.kind | (other.kind if kind is Symbol else trace.kinds[index])
                kinds &= ~BOOLEAN
                operands = (index, self.index) if is_reflected else (self.index, index)
                return Symbol(trace, trace.step(operation, operands, kinds), kinds)
        return apply(function, other, self) if is_reflected else apply(function, self, other)

    return method


def _both_ways(function: Callable[[Any, Any], Any], operation: Operation | None = None) -> Any:
    return _binary(function, False, operation), _binary(function, True, operation)


class Symbol:
    """Where f needs a number, it gives its value at one x, and the trace has failed. If f keeps
    it beyond the trace, it acts as that number."""

    __slots__ = ("trace", "index", "kind")
    shape, ndim, size = (), 0, 1

    def __init__(self, trace: Trace, index: int, kind: int) -> None:
        self.trace, self.index, self.kind = trace, index, kind

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that isinstance takes the branch that a number would."""
        if self.kind & OF_EITHER_TYPE:
            self.trace.spoil("it asks for the type of what may be real or complex")
        return complex if self.kind & COMPLEX else float

    def concrete(self) -> Any:
        value = self.trace.value_of(self.index)
        return bool(value) if self.kind & BOOLEAN else value

    def _as_number(self) -> Any:
        if self.trace.is_open:
            knots = knots_in_use(self.trace.began_in)
            if knots is not None:
                self.trace.knots.append((self.index, knots))
            self.trace.spoil("a value is needed as a plain number")
        return self.concrete()

    def __float__(self) -> float:
        return float(self._as_number())

    def __complex__(self) -> complex:
        return complex(self._as_number())

    def __int__(self) -> int:
        apply(np.floor, self)  # for its jumps
        return int(self._as_number())

    def __repr__(self) -> str:
        return repr(self._as_number())

    def __format__(self, specification: str) -> str:
        return format(self._as_number(), specification)

    def __bool__(self) -> bool:
        if not self.trace.is_open:
            return bool(self.concrete())
        return self.trace.decide(truth(self).index)

    def __array__(self, dtype: Any = None, copy: Any = None) -> NDArray[Any]:
        if (self.trace.is_open and np.dtype(dtype or object) == object
                and knots_in_use(self.trace.began_in) is None):
            return np.asarray(_boxed(self))
        return np.array(self._as_number(), dtype)

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Any:
        if method != "__call__" or options or ufunc.signature:
            return getattr(ufunc, method)(*map(_boxed, operands), **options)
        rule = RULES.get(ufunc)
        if len(operands) == 1 and type(rule) is Operation and self.trace.is_open:
            found = self.trace.record(rule, self)
            found.kind |= NUMPYS
            return found
        return apply(ufunc, *operands, kind=NUMPYS)

    def __array_function__(self, function: Any, types: Any, given: Any, named: Any) -> Any:
        if function in RULES and not named:
            return apply(function, *given, kind=NUMPYS)
        if function in WITH_LISTS and self.trace.is_open and (
                function is not np.interp or (given and given[0] is self)):
            return WITH_LISTS[function](*given, **named)
        return function(*map(_boxed, given), **{name: _boxed(one) for name, one in named.items()})

    def __getattr__(self, name: str) -> Any:
        """NumPy's scalars have such methods, and a ufunc calls them on an array of objects."""
        if name[0] != "_" and not self.trace.is_open:
            return getattr(np.array(self.concrete())[()], name)
        function = getattr(np, name, None) if name[0] != "_" else None
        if function is None or not (type(function) is np.ufunc or name == "clip"):
            raise AttributeError(f"'float' object has no attribute {name!r}")
        return functools.partial(function, self)

    __add__, __radd__ = _both_ways(operator.add, ADD)
    __sub__, __rsub__ = _both_ways(operator.sub, SUBTRACT)
    __mul__, __rmul__ = _both_ways(operator.mul, MULTIPLY)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv, DIVIDE)
    __floordiv__, __rfloordiv__ = _both_ways(operator.floordiv)
    __mod__, __rmod__ = _both_ways(operator.mod)
    __pow__, __rpow__ = _both_ways(operator.pow)
    __and__ = __rand__ = _binary(operator.and_)
    __or__ = __ror__ = _binary(operator.or_)
    __xor__ = __rxor__ = _binary(operator.xor)
    __lt__, __gt__ = _both_ways(operator.lt)
    __le__, __ge__ = _both_ways(operator.le)
    __eq__, __ne__ = _binary(operator.eq), _binary(operator.ne)

    def __hash__(self) -> int:
        if self.trace.is_open:  # a cache would keep the value of a forced branch
            raise TypeError("x is used as a key, as by a cache")
        return hash(self.concrete())

    def __reduce__(self) -> tuple[Any, ...]:
        number = self._as_number()
        return type(number), (number,)

    def __divmod__(self, other: Any) -> tuple[Any, Any]:
        return self // other, self % other

    def __neg__(self) -> Any:
        return apply(operator.neg, self)

    def __abs__(self) -> Any:
        return apply(operator.abs, self)

    def __invert__(self) -> Any:
        return apply(operator.invert, self)

    def __floor__(self) -> Any:
        return apply(np.floor, self) if self.trace.is_open else math.floor(self.concrete())

    def __ceil__(self) -> Any:
        return apply(np.ceil, self) if self.trace.is_open else math.ceil(self.concrete())

    def __round__(self, digits: int | None = None) -> Any:
        whole = apply(np.rint, self * 10**(digits or 0))
        return whole if digits is None and self.trace.is_open else round(self._as_number(), digits)

    def __pos__(self) -> Symbol:
        return self

    any = all = item = copy = __pos__

    def astype(self, dtype: Any) -> Any:
        if np.dtype(dtype) == complex:
            return self + 0j
        is_kept = self.kind & BOOLEAN or (np.dtype(dtype) == float and not self.kind & COMPLEX)
        return self * 1.0 if is_kept else np.dtype(dtype).type(self._as_number())

    @property
    def real(self) -> Any:
        return apply(np.real, self)

    @property
    def imag(self) -> Any:
        return apply(np.imag, self)


def _boxed(given: Any) -> Any:
    """Symbols go into arrays of objects, on which NumPy uses their operators. Those of a trace that
    has ended are numbers."""
    if type(given) is not Symbol:
        return type(given)(map(_boxed, given)) if type(given) in (list, tuple) else given
    if not given.trace.is_open:
        return given.concrete()
    box = np.empty((), object)
    box[()] = given
    return box


def apply(function: Any, *operands: Any, kind: int = 0) -> Any:
    """What the function gives for these operands, of which some are symbols."""
    trace = None
    for operand in operands:
        if type(operand) is Symbol and operand.trace is not trace and operand.trace.is_open:
            if trace:
                _outer_of(trace, operand.trace).abandon("x is used in an inner integral")
            trace = operand.trace
    if trace is None:
        return function(*map(_boxed, operands))
    symbols: list[Any] = [trace.symbol(operand) for operand in operands]
    for symbol in symbols:
        if symbol is None:
            return _on_elements(trace, function, operands, kind)
    rule: Any = RULES.get(function) or _rule_for(function)
    found = trace.record(rule, *symbols) if isinstance(rule, Operation) else rule(*symbols)
    if kind and type(found) is Symbol:
        found = Symbol(trace, found.index, found.kind | kind)
    return found


def _outer_of(one: Trace, other: Trace) -> Trace:
    frame: FrameType | None = one.began_in
    while frame and frame is not other.began_in:
        frame = frame.f_back
    return other if frame else one


def _on_elements(trace: Trace, function: Any, operands: Any, kind: int) -> Any:
    if not kind and not any(issubclass(type(operand), np.ndarray) for operand in operands):
        return NotImplemented
    if any(frames_of("scipy.optimize", trace.began_in)):  # whose Fortran takes no objects
        return function(*(one._as_number() if type(one) is Symbol else one for one in operands))
    arrays = [np.asarray(_boxed(operand)) for operand in operands]
    if np.broadcast(*arrays).size > _MOST_ELEMENTS or not any(array.ndim for array in arrays):
        trace.abandon(f"{function.__name__} gets a long array, or what is no number")

    def on_one(*elements: Any) -> Any:
        is_symbolic = any(type(element) is Symbol for element in elements)
        return apply(function, *elements, kind=NUMPYS) if is_symbolic else function(*elements)

    return np.frompyfunc(on_one, len(arrays), getattr(function, "nout", 1))(*arrays)


def _rule_for(function: Any) -> Any:
    if type(function) is not np.ufunc:
        return opaque(function)
    each = operations_of(function)
    rule = each[0] if len(each) == 1 else lambda *operands: tuple(
        operands[0].trace.record(operation, *operands) for operation in each)
    if each[0].text:  # others may be the caller's own, and short-lived
        RULES[function] = rule
    return rule
