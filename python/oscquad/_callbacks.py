"""A user's function as a callback of the C library."""
from __future__ import annotations

import sys
from typing import Any, Callable, ContextManager

import numpy as np
from numpy.typing import NDArray

Function = Callable[[Any], Any]

# What a function for scalars raises on an array. A subclass is the user's own, and means more.
_MISFITS = (TypeError, ValueError, AttributeError, IndexError)

# The library looks at every scale of a half line. Below the first of these, 1 - math.cos(x) is 0;
# and beyond the second, powers overflow.
_CANCELLING, _FAR = 2e-8, 1e10


def _raise_overflow_flag() -> float:
    """By that flag the library tells an overflow at one point from a true 0. NumPy clears it."""
    return 2 * sys.float_info.max


def quietly() -> ContextManager[None]:
    """For a call of the library. It samples the ends and far tails, and itself judges any NaN or
    overflow there."""
    quiet: dict[str, Any] = {
        kind: "ignore" for kind, action in np.geterr().items() if action == "warn"}
    return np.errstate(**quiet)


class Callback:
    """Calls the function on whole batches if its first batch shows that it can take them."""

    def __init__(self, name: str, function: Function, dtype: type) -> None:
        if not callable(function):
            raise TypeError(f"{name} must be a function of x, not {type(function).__name__}")
        self._name = name
        self._function = function
        self._dtype = dtype
        self._takes_arrays: bool | None = None

    def __call__(self, points: bytes) -> bytes:
        x = np.frombuffer(points)
        overflows: list[object] = []
        if x.size == 1 and np.geterr()["over"] == "ignore" and np.geterrcall() is None:
            with np.errstate(over="call", call=lambda *cause: overflows.append(cause)):
                values = self._values(x)
        else:
            values = self._values(x)
        if values.shape != x.shape:
            raise ValueError(f"{self._name} must give one number for each x, but gave the shape "
                             f"{values.shape} for {x.size} points")
        numbers = self._numbers(values).tobytes()
        if overflows:
            _raise_overflow_flag()
        return numbers

    def _values(self, x: NDArray[np.float64]) -> NDArray[Any]:
        if self._takes_arrays is None:
            return self._first_values(x)
        if self._takes_arrays:
            values = self._function(x.copy())
            masked = isinstance(values, np.ma.MaskedArray)
            return np.asarray(values.filled(np.nan) if masked else values)
        return np.array([self._value(point) for point in x])

    def _value(self, x: np.float64) -> Any:
        try:
            return self._function(x)
        except ArithmeticError:
            if 0 < abs(x) < _CANCELLING or abs(x) > _FAR:
                return np.nan
            raise

    def _first_values(self, x: NDArray[np.float64]) -> NDArray[Any]:
        # One point could pass for a scalar. One value for many is no constant: it may be their sum.
        batch = np.resize(x, max(x.size, 2))
        self._takes_arrays = True
        try:
            values = self._values(batch)
            if values.shape == batch.shape:
                return values[:x.size]
        except _MISFITS as error:
            if type(error) not in _MISFITS:
                raise
            self._takes_arrays = False
            return self._values(x)
        self._takes_arrays = False
        return self._values(x)

    def _numbers(self, values: NDArray[Any]) -> NDArray[Any]:
        if values.dtype == np.float64 or values.dtype == self._dtype:
            return values.astype(self._dtype, copy=False)
        if values.dtype.kind == "O":  # such as fractions, or mpmath's numbers
            values = np.array([complex(value) for value in values])
        if values.dtype.kind not in "biufc":
            raise TypeError(f"{self._name} must give numbers, not {values.dtype}")
        if values.dtype.kind in "fc" and np.finfo(values.dtype).bits < 64:
            raise TypeError(f"{self._name} must compute in double precision, not {values.dtype}")
        if self._dtype is float and values.dtype.kind == "c":
            if np.any(np.abs(values.imag) > 0):
                raise TypeError(f"{self._name} must be real: move any damping into f")
            values = values.real
        return values.astype(self._dtype)
