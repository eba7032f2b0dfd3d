"""Samples of smooth traced functions, with cuts between which enclosures show that nothing hides.
That takes a fraction of the time of integrating their formula."""
from __future__ import annotations

import math
from array import array
from typing import Callable, NamedTuple, Sequence

from . import _core
from ._callbacks import Callback
from ._functions import UserFunction
from ._operations import COMPLEX, PIECEWISE, SPECIAL
from ._problem import Problem
from ._sampling import Confirmed, Sampling
from ._tape import Program
from ._tracing import Traced
from ._writing import Writer

# A larger power, or order of a Bessel kernel, magnifies what is negligible in f.
_MOST_EXPONENT = 2


class _Cuts(NamedTuple):
    """The first and the last are the limits, or where the tails become negligible."""

    at: list[float]
    unseen: float
    integral: object


def on_arrays(user: UserFunction, program: Program) -> Callback:
    return Callback(UserFunction(user.name, program, (), user.interval, True))


def _cuts(program: Program, f: Callable[[float], complex], low: float, high: float,
          x: str = "x") -> _Cuts | None:
    writer = Writer()
    text = program.texts(writer.number, writer.shortened, x)[program.result]
    try:
        integral, _, _ = _core.create_integral(text, writer.limit(low), writer.limit(high), None,
                                               None, writer.definitions(), "x", False)
    except ValueError:
        return None
    found = _core.confirm(integral, f)
    return found and _Cuts(array("d", found[0]).tolist(), found[1], integral)


def _cuts_with_tails(program: Program, f: Callable[[float], complex], low: float,
                     high: float) -> _Cuts | None:
    """For an f that is analytic in 1 / x at infinity, as a rational one is."""
    far = 2 * max(1, *(abs(limit) for limit in (low, high, 0) if math.isfinite(limit)))
    at = []
    for start in [-far] * (low < -far) + [far] * (high > far):
        has_died = f(start * 2.0**40) == 0  # an analytic one does not underflow so soon
        tail = None if has_died else _cuts(program, lambda u: f(start / u), 0, 1, f"({start!r}/x)")
        if not tail or tail.unseen:
            return None
        at += [start / u for u in tail.at[1:-1]]
    near = _cuts(program, f, max(low, -far), min(high, far))
    return near and near._replace(at=sorted({low, *near.at, *at, high}))


def smooth_sampling(problem: Problem, traces: Sequence[Traced],
                    may_trim: bool) -> Sampling | None:
    """None unless f and g are smooth, have few waves, and are what their traces say. It is quicker
    with its negligible tails trimmed, but their bound then limits the accuracy of a tiny value."""
    if problem.factors and max(alpha for _, _, alpha in problem.factors) > _MOST_EXPONENT:
        return None
    (low, high, _), cuts, unseen = problem.interval, [], 0.0
    callbacks: list[Callback] = []
    for user, _, program, failure in traces:
        if failure or not program or program.kind & PIECEWISE:
            return None
        found = _cuts(program, user.probe, low, high)
        if not found and math.isinf(high - low) and len(traces) == 1:
            found = _cuts_with_tails(program, user.probe, low, high)
        if not found:
            return None
        if not callbacks:
            low, high, unseen = found.at[0], found.at[-1], found.unseen
        cuts += found.at[1:-1]
        # The library samples a real, elementary formula quicker than NumPy takes its steps.
        callbacks.append(on_arrays(user, program) if program.kind & (SPECIAL | COMPLEX)
                         else Callback(user, found.integral))
    if not may_trim or abs(problem.order) > _MOST_EXPONENT:
        (low, high, _), cuts, unseen = problem.interval, [low, *cuts, high], 0
        cuts = [cut for cut in cuts if low < cut < high]
    return Sampling(problem, callbacks, cuts, Confirmed(low, high, unseen)
                    if problem.a < problem.b else Confirmed(high, low, unseen))
