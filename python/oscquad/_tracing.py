"""Runs a function on a symbol, once for each way through its branches."""
from __future__ import annotations

import gc
import sys
from typing import Any, NamedTuple

import numpy as np

from ._adapters import adapted, calls_math
from ._functions import Function, UserFunction, attempt
from ._operations import AFTER, BOOLEAN, NUMPYS, OPAQUE, RAISES
from ._rules import where
from ._symbols import Abandoned, Symbol, Trace
from ._tape import Program

_MOST_RUNS = 64


class Traced(NamedTuple):
    """`program` is None if the trace failed. Then, or if it has no formula, `failure` says why."""

    user: UserFunction
    tape: Trace
    program: Program | None
    failure: str


class _Explorer:
    def __init__(self, function: Function, args: tuple[Any, ...], x: Symbol) -> None:
        self._function, self._args, self._x, self._trace = function, args, x, x.trace
        self._runs = 0

    def _run(self, forced: dict[int, bool]) -> Any:
        self._trace.begin_run(forced)
        return self._function(self._x, *self._args)

    def _value(self, forced: dict[int, bool]) -> tuple[int, int]:
        """Its step and its kind."""
        trace = self._trace
        self._runs += 1
        if self._runs > _MOST_RUNS:
            trace.abandon(f"it has over {_MOST_RUNS} branches")
        given = attempt(self._run, forced)
        if issubclass(type(given), Exception):
            said = f"{type(given).__name__}: {given}"
            trace.raised = trace.raised or said
            if not trace.decided or isinstance(given, (TypeError, AttributeError)):
                trace.failure = trace.failure or said
            given = trace.record(RAISES, self._x)
        if type(given) is np.ndarray and given.shape == (1,):
            given = given[0]
        value = trace.symbol(given)
        if value is None:
            trace.failure = trace.failure or "it gives no single number"
            return 0, 0
        for index in set(trace.telling).difference(
                Program(trace, value.index).needed if trace.telling else ()):
            value = trace.record(AFTER, value, Symbol(trace, index, 0))
        return value.index, value.kind

    def explore(self, forced: dict[int, bool]) -> Symbol:
        """The value on all the branches that begin with the forced outcomes."""
        trace = self._trace
        symbols = sys.getrefcount(trace)  # each refers to it
        index, kind = self._value(forced)
        taken = list(trace.decided.items())
        # It would keep the values of a forced branch too, as a solver does to start from them.
        if taken and not forced and sys.getrefcount(trace) > symbols:
            gc.collect(1)
            if sys.getrefcount(trace) > symbols:
                trace.abandon("it branches, and keeps a value from one call to the next")
        value = Symbol(trace, index, kind)
        for count in reversed(range(len(forced), len(taken))):
            test, outcome = taken[count]
            other = self.explore({**dict(taken[:count]), test: not outcome})
            value = where(Symbol(trace, test, trace.kinds[test] | BOOLEAN),
                          *((value, other) if outcome else (other, value)))
        return value


def _traced(user: UserFunction, function: Function, args: tuple[Any, ...]) -> Traced:
    trace = Trace(user.interval)
    try:
        x = Symbol(trace, 0, NUMPYS if user.vectorized else 0)
        result = _Explorer(function, args, x).explore({}).index
    except Abandoned as abandoned:
        if abandoned.args[0] is not trace:
            raise
    finally:
        trace.is_open, trace.began_in = False, None
    if trace.failure:
        return Traced(user, trace, None, trace.failure)
    program = Program(trace, result)
    if not program.kind & OPAQUE:
        return Traced(user, trace, program, "")
    names = [operation.name for _, operation, _ in program.steps if not operation.text]
    return Traced(user, trace, program,
                  f"formulas have no {names[0] if names else 'NaN or infinity'}")


def traced(user: UserFunction) -> Traced:
    """As it is; or if that fails, through stand-ins for math's functions and for interpolants."""
    if calls_math(user.bare_function):
        first = None
    elif (first := _traced(user, user.bare_function, user.args)).program:
        return first
    second = _traced(user, adapted(user.bare_function), tuple(map(adapted, user.args)))
    if first and not second.program and len(first.tape.steps) > len(second.tape.steps):
        return first
    return second
