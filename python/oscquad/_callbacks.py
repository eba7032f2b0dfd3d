"""A user's function as a callback of the C library: the half in Python. sampler.h has the rest."""
from __future__ import annotations

import math
import sys
from typing import TYPE_CHECKING, Any, ContextManager, NoReturn, cast

import numpy as np
from numpy.typing import NDArray

from ._functions import DOMAIN_ERRORS, Points, StartAgain, UserFunction

if TYPE_CHECKING:
    from ._core import _Sampler

_PANEL = 33  # points, of which the first and the last are shared with its neighbours

# Batches of points, and their complex values.
Samples = list[tuple[bytes, bytes]]


_USUAL_ACTIONS = {"divide": "warn", "over": "warn", "under": "ignore", "invalid": "warn"}

_numpy_1: Any = np if np.__version__.startswith("1.") else None


class _QuietNumPy1:
    """np.errstate(all="ignore"), which in NumPy 1 takes a fifth of an easy call."""

    def __enter__(self) -> None:
        self._before = _numpy_1.geterrobj()
        _numpy_1.seterrobj([self._before[0], 0, self._before[2]])

    def __exit__(self, *exception: object) -> None:
        _numpy_1.seterrobj(self._before)


def _listed(x: Points) -> list[float]:
    return cast("list[float]", x.tolist())  # NumPy's own type allows any depth


def quietly() -> ContextManager[None]:
    """Turns NumPy's warnings off for a call of the library. That samples the limits and far tails,
    and itself judges any NaN or overflow there."""
    if _numpy_1 and _numpy_1.geterrobj()[1] == _numpy_1.ERR_DEFAULT:
        return _QuietNumPy1()
    actions = np.geterr()
    if actions == _USUAL_ACTIONS:
        return np.errstate(all="ignore")
    quiet: dict[str, Any] = {kind: "ignore" for kind, action in actions.items() if action == "warn"}
    return np.errstate(**quiet)


def _raise_overflow_flag() -> float:
    """By that flag the library tells an overflow at one point from a true 0. NumPy clears it."""
    return 2 * sys.float_info.max


class Callback:
    """If the function has components, the library sees one at a time, and they share the calls.
    Given the integral of its formula, the library samples that instead."""

    def __init__(self, user: UserFunction, integral: object = None) -> None:
        self.user, self._integral = user, integral
        self.samples: Samples = []  # empty until the library has had a value of one number
        self._known: dict[float, NDArray[Any]] = {}  # all the components at each point
        self._batches: dict[bytes, bytes] | None = None  # kept while f has components
        self._overflows: set[bytes] = set()

    def start_again(self, has_components: bool) -> None:
        self.samples, self._batches = [], {} if has_components else None

    def for_sampler(self, component: int = 0) -> _Sampler:
        user = self.user
        function = None if user.vectorized or self._batches is not None else user.function
        return self, self._integral or function, self.samples, math.prod(user.shape), component

    def samples_of(self, component: int) -> Samples:
        if not self._known:
            return self.samples
        values = np.array([each[component] for each in self._known.values()], complex)
        return [(np.array(list(self._known)).tobytes(), values.tobytes())]

    def mend(self, point: float, outcome: object) -> complex:
        """The number that is meant by an exception, or by a value that is no number."""
        user = self.user
        value = (user.after_error(point, outcome) if isinstance(outcome, Exception)
                 else user.after_value(point, outcome))
        if user.shape:
            self._meet_components(np.array([point]), value[None])
        return complex(value.item())

    def values(self, points: bytes) -> bytes:
        """For a function that gets arrays, or has components; and for a single point."""
        if self._batches is None:
            values = self._new_values(points)
        elif not (values := self._batches.get(points, b"")):
            values = self._batches[points] = self._new_values(points)
        if self._overflows and points in self._overflows:
            _raise_overflow_flag()
        return values

    def _new_values(self, points: bytes) -> bytes:
        x = np.frombuffer(points)
        if (x.size == 1 and self.user.interval.outwards(x[0]) and np.geterr()["over"] == "ignore"
                and np.geterrcall() is None):
            with np.errstate(over="call", call=lambda *cause: self._overflows.add(points)):
                return self._values(x).tobytes()
        if x.size > _PANEL and not (self.samples or self._known):
            # No point is taken twice, until the function's kind is known.
            return bytes(np.concatenate((self._values(x[:_PANEL]), self._values(x[_PANEL:]))))
        return self._values(x).tobytes()

    def _values(self, x: Points) -> NDArray[Any]:
        if not self.user.shape:
            values = self._sample(x)
            return self._meet_components(x, values) if self.user.shape else values
        points = _listed(x)
        if new := [point for point in dict.fromkeys(points) if point not in self._known]:
            self._keep(new, self._sample(np.array(new)))
        return np.array([self._known[point] for point in points])

    def _sample(self, x: Points) -> NDArray[Any]:
        if not self.user.vectorized or x.size == 1:
            return self.user.one_by_one(x)
        try:
            return self.user.at_once(x)
        except DOMAIN_ERRORS:
            values = self.user.one_by_one(x)  # to find where it fails
            if self.user.excused.keys().isdisjoint(_listed(x)):
                raise
            return values

    def _meet_components(self, x: Points, values: NDArray[Any]) -> NoReturn:
        user = self.user
        self._keep(list(user.excused), np.full((len(user.excused), *user.shape), math.nan))
        self._keep(_listed(x), values)
        raise StartAgain

    def _keep(self, points: list[float], values: NDArray[Any]) -> None:
        self._known.update(zip(points, values.reshape(len(points), math.prod(self.user.shape))))
