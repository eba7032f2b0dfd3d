"""A problem and its callbacks, as the C library's oq_problem."""
from __future__ import annotations

import math
import struct
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Sequence

import numpy as np

from . import _core
from ._advice import advised
from ._callbacks import Callback, Samples
from ._functions import Found, Points, StartAgain, attempt
from ._problem import KERNELS, POWER, Problem
from ._results import IntegrationError, Outcome, Result, Sweep, error_of
from ._sweeps import swept

if TYPE_CHECKING:
    from ._core import _Problem


class Confirmed(NamedTuple):
    """By enclosures: limits that leave out the tails, and the mass that samples may miss."""

    a: float
    b: float
    unseen: float


class SampledPlan(NamedTuple):
    capsule: object
    evaluations: int
    samples: Samples | None
    symbolic: bool


class Sampling:
    """It integrates one component of f at a time. The callbacks stand for its functions."""

    def __init__(self, problem: Problem, callbacks: Sequence[Callback],
                 cuts: Sequence[float] = (), confirmed: Confirmed | None = None) -> None:
        self._problem, self._is_symbolic = problem, confirmed is not None
        self._callbacks = callbacks
        self._f, factors, packed_cuts = self._callbacks[0], problem.factors, b""
        if problem.options.method != "auto":  # only auto reads a list of cuts
            factors = factors + [(POWER, c, 0.0) for c in problem.marks]
        elif cuts or problem.marks or problem.table:
            at = np.array(sorted({*cuts, *problem.marks}), complex)
            packed_cuts = (np.union1d(at, problem.table.knots) if problem.table else at).tobytes()
        packed = b"".join([struct.pack("idd", *factor) for factor in factors]) if factors else b""
        a, b, unseen = confirmed or (problem.a, problem.b, 0.0)
        self._rest = (a, b, packed, packed_cuts, unseen, KERNELS.index(problem.kernel),
                      problem.order)

    def solve(self, w: float | Points) -> list[Outcome]:
        if isinstance(w, np.ndarray):
            return self._for_each_component(self._sweep, w)
        return self._for_each_component(self._integrate, w)

    def plan(self, max_w: float) -> list[SampledPlan]:
        return self._for_each_component(self._plan, max_w)

    def _for_each_component(self, job: Callable[[Any], Found], w: Any) -> list[Found]:
        """job(w), in the order of the flattened components."""
        f = self._f
        while True:
            try:
                found = [job(w)]
                if not (self._is_symbolic or f.samples or f.user.shape):  # 0, without a look at f
                    attempt(f.user.probe, f.user.interval.inner_point())
                if f.user.shape:
                    for component in range(1, math.prod(f.user.shape)):
                        f.turn_to(component)
                        found.append(job(w))
                return found
            except StartAgain:
                f.turn_to(0)

    def _integrate(self, w: float) -> Outcome:
        result = Result(*_core.integrate(self._for_core(), self._problem.options, w),
                        self._is_symbolic)
        return result if result.status == "ok" else self._explained(result)

    def _sweep(self, w: Points) -> Outcome:
        results, misses = swept(w.size, self._is_symbolic, _core.sweep, self._for_core(),
                                self._problem.options, w)
        return Sweep(results, list(map(self._explained, misses)))

    def _plan(self, max_w: float) -> SampledPlan:
        capsule, outcome = _core.create_plan(self._for_core(), self._problem.options, max_w)
        if capsule is None:
            raise error_of(self._explained(Result(*outcome)))
        return SampledPlan(capsule, Result(*outcome).evaluations, self._samples, self._is_symbolic)

    @property
    def _samples(self) -> Samples | None:
        """Of the present component; None for sampled data, whose waves are meant."""
        return None if self._problem.table else self._f.samples

    def _for_core(self) -> _Problem:
        _, g, dg = (*self._callbacks, None, None)[:3]
        return (self._f.for_sampler(), g.for_sampler() if g else None,
                dg.for_sampler() if dg else None, *self._rest)

    def _explained(self, failure: Result) -> Result:
        """With advice. But an error that was counted as a NaN is raised after all, if that could
        not be mended."""
        if failure.status == "not-finite" or math.isinf(failure.where):
            for callback in self._callbacks:
                if error := callback.user.error_behind(failure.where):
                    raise error from IntegrationError(failure)
        return advised(failure, self._samples)
