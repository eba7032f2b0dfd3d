"""Which way a function's integral goes. f and g are traced, and then:

1. If they are smooth, enclosures confirm where to cut, and their traces are sampled.
2. Otherwise, or if that misses, the whole integrand is integrated as a formula.
3. If there is no formula, or it too misses, they are sampled, and cut at the breaks that were seen.
"""
from __future__ import annotations

import cmath
import functools
import math
from typing import Callable, Sequence

import numpy as np

from ._as_formula import TracedIntegral, Untraceable
from ._breaks import breaks_of
from ._callbacks import Callback
from ._functions import Found, Points, attempt
from ._problem import Problem
from ._results import Outcome, Sweep, has_value, merged, misses_of, sweep_of
from ._sampling import SampledPlan, Sampling
from ._smooth import on_arrays, smooth_sampling
from ._tracing import Traced, traced

_MOST_PROBES = 16

# Samples would miss by as much.
_FINAL_CAUSES = ("zero", "cancellation", "underflow", "phase", "inputs", "tolerance")


def _as_given(problem: Problem, cuts: Sequence[float] = ()) -> Sampling:
    return Sampling(problem, list(map(Callback, problem.functions)), cuts)


def _replays(one: Traced, cuts: list[float]) -> bool:
    """Whether its steps give what it does, at one point and between some of the cuts."""
    if not one.program:
        return False
    low, high, _ = one.user.interval
    ends = [end for end in (low, *cuts, high) if math.isfinite(end)]
    x = [one.user.interval.inner_point(), *[0.618 * a + 0.382 * b for a, b in zip(
        ends, ends[1:])][::1 + len(ends) // _MOST_PROBES]]
    replayed = attempt(one.program, np.array(x))
    return not isinstance(replayed, Exception) and all(
        cmath.isclose(given, value, rel_tol=1e-12)
        for given, value in zip(map(one.user.probe, x), replayed))


def _sampled(problem: Problem, traces: Sequence[Traced], job: Callable[[Sampling], Found],
             has_failed: Callable[[Found], bool]) -> Found:
    """Steps that have no formula are still taken on arrays. But every branch is then taken at every
    x, so only f itself can say that it fails."""
    breaks = [breaks_of(one.tape, problem.interval) for one in traces]
    cuts = problem.cuts_at(functools.reduce(np.union1d, breaks))
    programs = [one.program if _replays(one, cuts) else None for one in traces]
    if any(programs):
        found = attempt(job, Sampling(problem, [
            on_arrays(one.user, program) if program else Callback(one.user)
            for one, program in zip(traces, programs)], cuts))
        if not (isinstance(found, Exception) or has_failed(found)):
            return found
    return job(_as_given(problem, cuts))


def _is_not_finite(found: Outcome) -> bool:
    return any(miss.status == "not-finite" for miss in misses_of(found))


def _better_rows(typed: Sweep, sampled: Sweep) -> Sweep:
    """Samples must do better than the formula, and not contradict it."""
    old, new = typed.results, sampled.results
    had_estimate, has_estimate = (has_value(each) & (each.estimate < math.inf)
                                  for each in (old, new))
    agrees = abs(new.value - old.value) <= new.estimate + old.estimate
    is_better = np.where(had_estimate, agrees & (new.estimate < old.estimate),
                         has_estimate | (has_value(new) & ~has_value(old)))
    return merged(typed, sampled, is_better & ~np.isin(old.status, ("ok", "divergent")))


def _traces(problem: Problem, w: float | Points, symbolic: bool | None) -> list[Traced]:
    """None are made for a table, nor by default for another method than auto."""
    if symbolic and problem.table:
        raise Untraceable("f", "it is sampled data")
    if symbolic is None:
        symbolic = not problem.table and problem.options.method == "auto"
    is_traced = symbolic and problem.is_plain() and (isinstance(w, np.ndarray) or math.isfinite(w))
    return list(map(traced, problem.functions)) if is_traced else []


def solve(problem: Problem, w: float | Points, symbolic: bool | None,
          principal_value: bool) -> Outcome:
    symbolic = principal_value or symbolic
    traces = _traces(problem, w, symbolic)
    if not traces:
        return _as_given(problem).solve(w)
    if problem.options.method == "auto" and (smooth := smooth_sampling(problem, traces, True)):
        quick = attempt(smooth.solve, w)
        if not (isinstance(quick, Exception) or misses_of(quick)):
            return quick
    has_kernel = isinstance(w, np.ndarray) or w != 0 or problem.kernel != "exp"
    typed = None
    try:
        if symbolic or not any(one.failure for one in traces[:2]):
            integral = TracedIntegral(problem, traces[:2], principal_value)
            typed = integral.sweep(w if has_kernel else None)
    except Untraceable:
        if symbolic:
            raise
        traces = [one._replace(program=None) for one in traces]
    if typed and (symbolic or all(miss.status == "divergent" or miss.cause in _FINAL_CAUSES
                                  for miss in typed.misses)):
        return typed
    found = _sampled(problem, traces, lambda sampling: sampling.solve(w), _is_not_finite)
    return _better_rows(typed, sweep_of(found)) if typed else found


def plan(problem: Problem, max_w: float, symbolic: bool | None) -> list[SampledPlan]:
    """A plan keeps samples, so it has only the first route and the last."""
    traces = _traces(problem, max_w, symbolic)
    if not traces:
        return _as_given(problem).plan(max_w)
    smooth = smooth_sampling(problem, traces, problem.options.peak_rtol > 0)
    if smooth and not isinstance(plans := attempt(smooth.plan, max_w), Exception):
        return plans
    if symbolic:
        raise Untraceable("f", traces[0].failure or "a Plan needs f and g to be smooth")
    return _sampled(problem, traces, lambda sampling: sampling.plan(max_w), lambda plans: False)
