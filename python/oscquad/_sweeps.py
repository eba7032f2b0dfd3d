"""One component of f at a flat list of frequencies: by a plan, or one at a time."""
from __future__ import annotations

import dataclasses
import math

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._advice import with_advice_on_waves
from ._problem import Problem
from ._results import HAS_VALUE, Result, Results, Sweep

# A plan gets so many frequencies at a time, which bounds the memory of the library's results.
_BLOCK = 32768

# The peak is first sought at about so many frequencies, so that no block chases smaller values.
_PEAK_PROBES = 32


def _least_size(result: Result) -> float:
    size = math.hypot(result.value.real, result.value.imag) - result.estimate
    return size if result.status in HAS_VALUE and size > 0 else 0.0


def _peak_of(results: Results) -> float:
    has_value = np.isin(results.status, HAS_VALUE) & np.isfinite(results.estimate)
    return float(np.max(np.abs(results.value) - results.estimate, where=has_value, initial=0))


def _accept_by_peak(results: Results, peak_rtol: float) -> NDArray[np.intp]:
    """Makes ok what the peak of all the values allows, and lists the rest."""
    missed = results.status != "ok"
    if peak_rtol > 0 and missed.any():
        accepted = (np.isin(results.status, HAS_VALUE)
                    & (results.estimate <= peak_rtol * _peak_of(results)))
        results.status[accepted] = "ok"
        missed &= ~accepted
    return np.flatnonzero(missed)


def _call_singly(problem: Problem, w: NDArray[np.float64], peak: float) -> list[Result]:
    options = problem.options
    each: dict[int, Result] = {}
    for k in np.argsort(np.abs(w)):  # a transform is usually largest at low |w|
        atol = max(options.atol, options.peak_rtol * peak)
        each[k] = problem.integrate(w[k], options._replace(atol=atol))
        peak = max(peak, _least_size(each[k]))
    return [each[k] for k in range(w.size)]


def sweep_of_one(result: Result) -> Sweep:
    return _results_of([result]), None if result.status == "ok" else result


def _results_of(each: list[Result]) -> Results:
    return Results(*(np.array([getattr(result, name) for result in each], dtype)
                     for name, dtype in (("value", complex), ("estimate", float),
                                         ("evaluations", np.int64), ("status", str))))


class ComponentPlan:
    """The library's plan. `failure` says why, if there is none."""

    def __init__(self, problem: Problem, max_w: float) -> None:
        self._plan, self.made = problem.create_plan(max_w)
        self._peak_rtol = problem.options.peak_rtol
        self._samples = problem.samples

    @property
    def exists(self) -> bool:
        return self._plan is not None

    def failure(self) -> Result:
        return with_advice_on_waves(self.made, self._samples)

    def at(self, w: float, peak: float = 0) -> Result:
        return with_advice_on_waves(Result(*_core.evaluate_one(self._plan, w, peak)), self._samples)

    def sweep(self, w: NDArray[np.float64]) -> Sweep:
        peak = 0.0
        if self._peak_rtol > 0 and w.size > _BLOCK:
            values, estimates, _ = self._evaluate(w[::w.size // _PEAK_PROBES].copy(), 0)
            # With 0, each block would find a peak of its own.
            peak = float(np.fmax.reduce(np.abs(values) - estimates, initial=5e-324))
        values, estimates, codes = self._evaluate(w, peak)
        names = np.array([_core.status_name(code) for code in range(codes.max(initial=0) + 1)])
        results = Results(values, estimates, np.full(w.size, self.made.evaluations), names[codes])
        if not codes.any() or not (missed := _accept_by_peak(results, self._peak_rtol)).size:
            return results, None
        return results, self.at(w[missed[0]], peak)

    def _evaluate(self, w: NDArray[np.float64], peak: float
                  ) -> tuple[NDArray[np.complex128], NDArray[np.float64], NDArray[np.uint8]]:
        values, estimates = np.empty(w.size, np.complex128), np.empty(w.size)
        codes = np.empty(w.size, np.uint8)
        for start in range(0, w.size, _BLOCK):
            part = slice(start, start + _BLOCK)
            _core.evaluate_many(self._plan, w[part], peak, values[part], estimates[part],
                                codes[part])
        return values, estimates, codes


def _sweep_singly(problem: Problem, w: NDArray[np.float64]) -> Sweep:
    each = _call_singly(problem, w, 0)
    results = _results_of(each)
    missed = _accept_by_peak(results, problem.options.peak_rtol)
    return results, with_advice_on_waves(each[missed[0]], problem.samples) if missed.size else None


def _sweep_by_plan(problem: Problem, plan: ComponentPlan, w: NDArray[np.float64]) -> Sweep:
    """A single call may reach further than the plan, so it gets each w that has no usable value."""
    results, miss = plan.sweep(w)
    if not miss:
        return results, None
    rows = np.flatnonzero(~np.isfinite(results.estimate) | np.isnan(results.value))
    if not rows.size:
        return results, miss
    peak = _peak_of(results)
    each = _call_singly(problem, w[rows], peak)
    singly = _results_of(each)
    results = dataclasses.replace(results, status=results.status.astype(
        np.promote_types(results.status.dtype, singly.status.dtype)))
    for name, values in vars(singly).items():
        getattr(results, name)[rows] = values
    if not (missed := _accept_by_peak(results, problem.options.peak_rtol)).size:
        return results, None
    own = dict(zip(rows, each)).get(missed[0])
    return results, (with_advice_on_waves(own, problem.samples) if own
                     else plan.at(w[missed[0]], peak))


def sweep(problem: Problem, w: NDArray[np.float64]) -> Sweep:
    if problem.options.method == "auto" and w.size > 1:
        plan = ComponentPlan(problem, float(np.abs(w).max()))
        if plan.exists:
            return _sweep_by_plan(problem, plan, w)
    return _sweep_singly(problem, w)


def at_one(problem: Problem, w: float) -> Result:
    result = problem.integrate(w, problem.options)
    return result if result.status == "ok" else with_advice_on_waves(result, problem.samples)
