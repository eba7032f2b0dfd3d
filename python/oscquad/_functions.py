"""What a user's function means: what it gives for one number, as in SciPy."""
from __future__ import annotations

import itertools
import math
import sys
from typing import Any, Callable, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Function = Callable[..., Any]
Points = NDArray[np.float64]
Found = TypeVar("Found")

_DOUBLE_TYPES = (np.dtype(float), np.dtype(complex))

# What is raised where a formula has no finite value.
DOMAIN_ERRORS = (ArithmeticError, ValueError, np.linalg.LinAlgError)

# What a float raises where a np.float64 goes on: at 1 / x, x**400 or x.clip(0).
_ERRORS_OF_FLOATS = (ZeroDivisionError, OverflowError, AttributeError)

# Within the first of these from 0, 1 - math.cos(x) is 0; and beyond the second, powers overflow.
_CANCELLING, _FAR = 2e-8, 1e10


class Interval(NamedTuple):
    """With the points that the caller has declared in it, which are limits of its parts."""

    low: float
    high: float
    declared: list[float]

    def is_at_a_limit(self, x: float) -> bool:
        """Or so near one, or near 0, that a formula may have cancelled."""
        reach = _CANCELLING * min(1, self.high - self.low)
        origin = [0] if x != 0 or self.high == -self.low == math.inf else []
        return any(abs(x - limit) <= reach + 4e-16 * abs(x)
                   for limit in (self.low, self.high, *origin, *self.declared))

    def inner_point(self) -> float:
        """One that is unlikely to be special."""
        length = min(1, self.high - self.low)
        if self.low > -math.inf:
            return self.low + length / math.e
        return min(self.high, 1) - length / math.e

    def outwards(self, x: float) -> int:
        """The direction of the tail that x may lie on, or 0."""
        if self.high == math.inf and (x > 0 or self.low > -math.inf):
            return 1
        return -1 if self.low == -math.inf else 0


class StartAgain(Exception):
    """The function has turned out to be of another kind than the samples so far have assumed."""


def _raised_by(function: Callable[..., Any], *given: Any) -> Exception | None:
    try:
        function(*given)
    except Exception as error:
        return error
    return None


def attempt(function: Callable[..., Found], *given: Any) -> Found | Exception:
    """Its value, or the exception that it gives every time. Any other is raised: it may be a
    timeout from a signal handler, which may also have left the function in a state to fail."""
    try:
        return function(*given)
    except Exception as error:
        again = _raised_by(function, *given)
        if isinstance(again, type(error)):
            return error
        if again is not None and isinstance(_raised_by(function, *given), type(error)):
            raise again
        raise


class UserFunction:
    """f, g or dg. In what its methods return, x runs along the first axis."""

    def __init__(self, name: str, function: Function, args: tuple[Any, ...], interval: Interval,
                 vectorized: bool | None) -> None:
        self.name, self.bare_function, self.args, self.interval = name, function, args, interval
        self.function = function
        if args:
            self.function = lambda x: function(x, *args)
        self.vectorized = vectorized  # None until it is known whether it takes numbers
        self.shape: tuple[int, ...] = ()  # of one value, as far as has been seen
        self.excused: dict[float, Exception] = {}  # the errors that were counted as NaN
        self._x_axis: int | None = None  # in what it gives for an array

    def numbers(self, given: Any) -> NDArray[Any]:
        """A copy, in real or complex doubles."""
        values = np.array(given)
        if values.dtype not in _DOUBLE_TYPES:
            if values.dtype.kind == "O":  # such as fractions, or mpmath's numbers
                values = np.array([complex(value) for value in values.flat]).reshape(values.shape)
            if values.dtype.kind not in "biufc":
                raise TypeError(f"{self.name} must give numbers, not {values.dtype}")
            if values.dtype.kind in "fc" and np.finfo(values.dtype).bits < 64:
                raise TypeError(f"{self.name} must compute in double precision, not {values.dtype}")
            values = values.astype(complex if values.dtype.kind == "c" else float)
        if isinstance(given, np.ma.MaskedArray):
            values[given.mask] = np.nan
        return values

    def at_once(self, x: Points) -> NDArray[Any]:
        """By one call on the array, which is believed."""
        values = self.numbers(self.function(x.copy()))
        if not self.shape and (values.shape == x.shape or (values.ndim, x.size) == (0, 1)):
            return values if values.ndim else values[None]
        if self._x_axis is None:
            axes = [k for k, length in enumerate(values.shape) if length == x.size]
            if len(axes) > 1:
                other = self._shape_for(self._beside(x[x.size // 2], values.shape)) or ()
                axes = [k for k, length in enumerate(other) if k in axes and length != x.size]
            if not axes:
                raise ValueError(f"{self.name} must give a value for each x, but gave the shape "
                                 f"{values.shape} for {x.size} points")
            self._take_shape(values.shape[:axes[0]] + values.shape[axes[0] + 1:])
            self._x_axis = axes[0]
        if values.shape != (*self.shape[:self._x_axis], x.size, *self.shape[self._x_axis:]):
            raise self._change_of_shape()
        return np.moveaxis(values, self._x_axis, 0)

    def one_by_one(self, x: Points) -> NDArray[Any]:
        values = list(map(self.at, x.tolist()))
        return np.array([value if value.shape == self.shape else np.broadcast_to(value, self.shape)
                         for value in values])

    def at(self, point: float) -> NDArray[Any]:
        try:
            given = self._call(point)
        except Exception as error:
            return self.after_error(point, error)
        return np.asarray(given) if self.vectorized else self.after_value(point, given)

    def probe(self, point: float) -> complex:
        """One value, to compare with a trace. NaN where it has none."""
        if self.vectorized and type(self.function) is not np.ufunc:
            given = attempt(self._call, point)
        else:
            given = attempt(self.function, point)
        if isinstance(given, (float, complex)):
            return given
        if isinstance(given, DOMAIN_ERRORS) and self.vectorized is not None:
            return math.nan
        try:
            value = self.at(point)
            return math.nan if self.shape else complex(value.item())
        except StartAgain:
            return self.probe(point)
        except DOMAIN_ERRORS:
            return math.nan

    def _call(self, point: float) -> Any:
        if not self.vectorized:
            return self.function(point)
        try:
            return self.at_once(np.array([point]))[0, ...]
        except IndexError:  # it may have squeezed the axis of x away
            return self.at_once(np.array([point, point]))[0, ...]

    def after_value(self, point: float, given: Any) -> NDArray[Any]:
        """What is meant by that which the function gave for a number. A number fits any shape."""
        try:
            value = self.numbers(given)
        except TypeError as error:
            return self.after_error(point, error)
        if value.ndim and not self.shape and (self.vectorized is None or value.shape != (1,)):
            self._learn_shape(point, value.shape)
        if value.shape not in ((), self.shape or (1,)):
            raise self._change_of_shape()
        return value if self.shape else value.reshape(())

    def after_error(self, point: float, error: Exception) -> NDArray[Any]:
        """What is meant where the function has raised an exception; or else that is raised."""
        if type(error) in _ERRORS_OF_FLOATS and not self.vectorized:
            given = attempt(self.function, np.float64(point))
            if not isinstance(given, Exception):
                return self.after_value(point, given)
        if self.vectorized is None:
            self._learn_if_it_takes_numbers()
        if not (self.interval.is_at_a_limit(point) or self._is_far_out(point)
                if isinstance(error, DOMAIN_ERRORS) else self._always_fails_on_an_end(point)):
            raise error
        self.excused[point] = error
        return np.array(math.nan)

    def _always_fails_on_an_end(self, point: float) -> bool:
        """As table[int(x)] does at its upper limit, which SciPy would not sample."""
        low, high, declared = self.interval
        return point in (low, high, *declared) and isinstance(attempt(self._call, point), Exception)

    def _learn_if_it_takes_numbers(self) -> None:
        """A function may be written for arrays alone, with len(x) or x[x < 0] = 0."""
        point = self.interval.inner_point()
        x = self._beside(point, ())
        self.vectorized = self._shape_for(point) is None and x.size in (self._shape_for(x) or ())
        if self.vectorized:
            raise StartAgain

    def _is_far_out(self, point: float) -> bool:
        """On a tail, where the function fails further out too. The library then judges whether
        it has died away."""
        outwards = self.interval.outwards(point)
        if not outwards or abs(point) > _FAR:
            return bool(outwards)
        further = point + outwards * math.sqrt(2) * (abs(point) + 1)
        return isinstance(attempt(self._call, further), DOMAIN_ERRORS)

    def error_behind(self, where: float) -> Exception | None:
        """The excused error that may have made the library fail at that x, or on that tail."""
        if math.isinf(where):
            on_tail = [x for x in self.excused if self.interval.outwards(x) * where > 0
                       and abs(x) <= _FAR and not self.interval.is_at_a_limit(x)]
            where = min(on_tail, key=abs, default=where)
        return self.excused.get(where)

    def _learn_shape(self, point: float, shape: tuple[int, ...]) -> None:
        """A number has given an array. That holds components, unless the function is written for
        arrays and gives one number for each x. As in SciPy, an array of one number is a number."""
        x = self._beside(point, shape)
        for_many = (self.vectorized is None and self._shape_for(x)) or ()
        self.vectorized = for_many == x.shape
        if self.vectorized:
            raise StartAgain
        if shape != (1,) or len(for_many) > 1:
            self._take_shape(shape)

    def _take_shape(self, shape: tuple[int, ...]) -> None:
        if shape and (self.name != "f" or 0 in shape):
            raise ValueError(f"{self.name} must give one number for each x, not the shape {shape}")
        self.shape = shape

    def _shape_for(self, x: float | Points) -> tuple[int, ...] | None:
        """Of what it gives; None if it fails."""
        values = attempt(lambda: self.numbers(self.function(x)))
        return None if isinstance(values, Exception) else values.shape

    def _beside(self, point: float, shape: tuple[int, ...]) -> Points:
        """Points a few ulps away, which the library does not ask for. No axis of that shape has
        as many, so theirs can be told from the others."""
        count = next(count for count in itertools.count(2) if count not in shape)
        inwards = 1 if point - self.interval.low < self.interval.high - point else -1
        step = inwards * max(math.ulp(point), sys.float_info.min)
        return np.asarray(point + step * np.arange(5, count + 5))

    def _change_of_shape(self) -> ValueError:
        return ValueError(f"{self.name} must give the same shape for each x")
