"""Runs a function on a symbol, once for each way through its branches."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ._adapters import adapted, calls_math
from ._functions import Function, UserFunction, attempt
from ._operations import BOOLEAN, NUMPYS, OPAQUE, RAISES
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
    def __init__(self, function: Function, args: tuple[Any, ...], trace: Trace, kind: int) -> None:
        """`kind` is that of x."""
        self._kind = kind
        self._function, self._args, self._trace, self._runs = function, args, trace, 0

    def _run(self, forced: dict[int, bool]) -> Any:
        trace = self._trace
        trace.decided, trace.low, trace.high = dict(forced), *trace.interval[:2]
        return self._function(Symbol(trace, 0, self._kind), *self._args)

    def _value(self, forced: dict[int, bool]) -> Symbol:
        trace = self._trace
        self._runs += 1
        if self._runs > _MOST_RUNS:
            trace.abandon(f"it has over {_MOST_RUNS} branches")
        given = attempt(self._run, forced)
        if isinstance(given, Exception):
            said = f"{type(given).__name__}: {given}"
            trace.raised = trace.raised or said
            if not trace.decided or isinstance(given, (TypeError, AttributeError)):
                trace.failure = trace.failure or said
            return trace.record(RAISES, Symbol(trace, 0, 0))
        if type(given) is np.ndarray and given.shape == (1,):
            given = given[0]
        value = trace.symbol(given)
        if value is None:
            trace.failure = trace.failure or "it gives no single number"
            return Symbol(trace, 0, 0)
        return value

    def explore(self, forced: dict[int, bool]) -> Symbol:
        """The value on all the branches that begin with the forced outcomes."""
        value = self._value(forced)
        if len(self._trace.decided) == len(forced):
            return value
        taken = list(self._trace.decided.items())
        for count in reversed(range(len(forced), len(taken))):
            test = taken[count][0]
            other = self.explore({**dict(taken[:count]), test: False})
            outcome = Symbol(self._trace, test, self._trace.kinds[test] | BOOLEAN)
            value = where(outcome, value, other)
        return value


def _traced(user: UserFunction, function: Function, args: tuple[Any, ...]) -> Traced:
    trace = Trace(user.interval)
    try:
        explorer = _Explorer(function, args, trace, NUMPYS if user.vectorized else 0)
        result = explorer.explore({}).index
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
