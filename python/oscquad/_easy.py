"""A short way for the commonest call: samples of a plain function, with no factor, between finite
limits. Setting up the general way takes longer than such an integral."""
from __future__ import annotations

import math
from typing import Any, NoReturn

from . import _core
from ._advice import advised
from ._callbacks import Samples, quietly
from ._functions import Function
from ._problem import KERNELS
from ._results import Result

_WAVES = {name: KERNELS.index(name) for name in ("exp", "cos", "sin")}


class _NoNumber(Exception):
    """Its arguments are a point, and what f gave or raised there."""


class _NumbersOnly:
    """In place of a Callback. Whatever one would have to mend is left to the general way."""

    @staticmethod
    def mend(point: float, outcome: object) -> NoReturn:
        raise _NoNumber(point, outcome)


def _replaying(f: Function, point: float, outcome: object) -> Function:
    """The outcome may have been costly, or a timeout that would not come again."""
    pending = [outcome]

    def replay(x: Any) -> Any:
        if not (pending and type(x) is float and x == point):
            return f(x)
        if isinstance(outcome := pending.pop(), Exception):
            raise outcome
        return outcome
    return replay


def easy_integral(f: Function, a: float, b: float, w: float, kernel: str, rtol: float,
                  atol: float) -> Result | Function:
    """Or the function with which the general way is to go on."""
    if not (kernel in _WAVES and 0 < abs(b - a) < math.inf and rtol + atol > 0):
        return f
    samples: Samples = []
    problem = ((_NumbersOnly, f, samples, 1, 0), None, None, a, b, b"", b"", 0, 0.0,
               _WAVES[kernel], 0.0)
    try:
        with quietly():
            result = Result(*_core.integrate(problem, ("auto", 0, rtol, atol, 0.0, 0, 0), w))
    except _NoNumber as met:
        return _replaying(f, *met.args)
    if not samples:  # f may have components
        return f
    return result if result.status == "ok" else advised(result, samples)
