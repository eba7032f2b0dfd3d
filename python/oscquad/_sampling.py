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
    """The callbacks stand for the problem's functions."""

    def __init__(self, problem: Problem, callbacks: Sequence[Callback],
                 cuts: Sequence[float] = (), confirmed: Confirmed | None = None) -> None:
        self._problem, self._is_symbolic = problem, confirmed is not None
        self._callbacks = callbacks
        self._f, factors, packed_cuts = self._callbacks[0], problem.factors, b""
        table = problem.table
        if problem.options.method != "auto":  # only auto reads a list of cuts
            factors = factors + [(POWER, c, 0.0) for c in problem.marks]
        elif cuts or problem.marks:
            at = np.array(sorted({*cuts, *problem.marks}))
            packed_cuts = (np.union1d(at, table.knots) if table else at).astype(complex).tobytes()
        elif table:
            packed_cuts = table.knots.astype(complex).tobytes()
        packed = b"".join([struct.pack("idd", *factor) for factor in factors]) if factors else b""
        a, b, unseen = confirmed or (problem.a, problem.b, 0.0)
        self._rest = (a, b, packed, packed_cuts, table.terms if table else 0, unseen,
                      KERNELS.index(problem.kernel), problem.order)

    def solve(self, w: float | Points) -> Outcome:
        return self._once_its_shape_is_known(self._solve, w)

    def plan(self, max_w: float) -> list[SampledPlan]:
        """One for each component of f."""
        return self._once_its_shape_is_known(self._plans, max_w)

    def _once_its_shape_is_known(self, job: Callable[[Any], Found], w: Any) -> Found:
        f = self._f
        while True:
            shape = f.user.shape
            if shape:
                for callback in self._callbacks:
                    callback.start_again(True)
            try:
                found = job(w)
                if not (self._is_symbolic or f.samples or shape):  # 0, without a look at f
                    attempt(f.user.probe, f.user.interval.inner_point())
                if f.user.shape == shape:
                    return found
            except StartAgain:
                f.start_again(False)

    def _solve(self, w: float | Points) -> Outcome:
        problem, shape = self._for_core(), self._f.user.shape
        if not (shape or isinstance(w, np.ndarray)):
            result = Result(*_core.integrate(problem, self._problem.options, w), self._is_symbolic)
            return result if result.status == "ok" else self._explained(result, 0)
        each = np.atleast_1d(np.asarray(w, float))
        results, misses = swept(each.size * math.prod(shape), self._is_symbolic, _core.sweep,
                                problem, self._problem.options, each)
        first = int(np.argmax(results.status != "ok")) // each.size if misses else 0
        return Sweep(results, [self._explained(miss, first) for miss in misses])

    def _plans(self, max_w: float) -> list[SampledPlan]:
        return [self._plan(max_w, component) for component in range(math.prod(self._f.user.shape))]

    def _plan(self, max_w: float, component: int) -> SampledPlan:
        capsule, outcome = _core.create_plan(self._for_core(component), self._problem.options,
                                             max_w)
        if capsule is None:
            raise error_of(self._explained(Result(*outcome), component))
        return SampledPlan(capsule, Result(*outcome).evaluations, self._samples(component),
                           self._is_symbolic)

    def _samples(self, component: int) -> Samples | None:
        """None for sampled data, whose waves are meant."""
        return None if self._problem.table else self._f.samples_of(component)

    def _for_core(self, component: int = 0) -> _Problem:
        _, g, dg = (*self._callbacks, None, None)[:3]
        return (self._f.for_sampler(component), g.for_sampler() if g else None,
                dg.for_sampler() if dg else None, *self._rest)

    def _explained(self, failure: Result, component: int) -> Result:
        """With advice. But an error that was counted as a NaN is raised after all, if that could
        not be mended."""
        if failure.status == "not-finite" or math.isinf(failure.where):
            for callback in self._callbacks:
                if error := callback.user.error_behind(failure.where):
                    raise error from IntegrationError(failure)
        return advised(failure, self._samples(component))
