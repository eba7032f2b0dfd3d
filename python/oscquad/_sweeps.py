"""An array of frequencies: by a plan, or one at a time."""
from __future__ import annotations

import math
from typing import TYPE_CHECKING, Optional

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._callbacks import quietly
from ._results import HAS_VALUE, Result, Results

if TYPE_CHECKING:
    from ._core import _Options, _Problem

# The results, and the first of them that is not ok.
Sweep = tuple[Results, Optional[Result]]

# A plan gets so many frequencies at a time, which bounds the memory of the library's results.
_BLOCK = 32768

# The peak is first sought at about so many frequencies, so that no block chases smaller values.
_PEAK_PROBES = 32


def integrate(problem: _Problem, options: _Options, w: float) -> Result:
    with quietly():
        return Result(*_core.integrate(problem, options, w))


def _least_size(result: Result) -> float:
    size = math.hypot(result.value.real, result.value.imag) - result.estimate
    return size if result.status in HAS_VALUE and size > 0 else 0.0


def _accept_by_peak(results: Results, peak_rtol: float) -> NDArray[np.intp]:
    """Makes ok what the peak of all the values allows, and lists the rest."""
    missed = results.status != "ok"
    if peak_rtol > 0 and missed.any():
        has_value = np.isin(results.status, HAS_VALUE) & np.isfinite(results.estimate)
        peak = np.max(np.abs(results.value) - results.estimate, where=has_value, initial=0)
        accepted = has_value & (results.estimate <= peak_rtol * peak)
        results.status[accepted] = "ok"
        missed &= ~accepted
    return np.flatnonzero(missed)


def sweep_singly(problem: _Problem, options: _Options, w: NDArray[np.float64]) -> Sweep:
    method, n, rtol, atol, peak_rtol, max_evaluations, threads = options
    each: dict[int, Result] = {}
    for k in np.argsort(np.abs(w), axis=None):  # a transform is usually largest at low |w|
        each[k] = integrate(problem, (method, n, rtol, atol, peak_rtol, max_evaluations, threads),
                            float(w.flat[k]))
        atol = max(atol, peak_rtol * _least_size(each[k]))
    results = Results(*(
        np.array([getattr(each[k], name) for k in range(w.size)], dtype).reshape(w.shape)
        for name, dtype in (("value", complex), ("estimate", float), ("evaluations", np.int64),
                            ("status", str))))
    missed = _accept_by_peak(results, peak_rtol)
    return results, each[missed[0]] if missed.size else None


def _evaluate(plan: object, w: NDArray[np.float64], peak: float
              ) -> tuple[NDArray[np.complex128], NDArray[np.float64], NDArray[np.uint8]]:
    values, estimates = np.empty(w.size, np.complex128), np.empty(w.size)
    codes = np.empty(w.size, np.uint8)
    for start in range(0, w.size, _BLOCK):
        part = slice(start, start + _BLOCK)
        _core.evaluate_many(plan, w[part], peak, values[part], estimates[part], codes[part])
    return values, estimates, codes


def sweep_by_plan(plan: object, evaluations: int, w: NDArray[np.float64],
                  peak_rtol: float) -> Sweep:
    flat, peak = w.ravel(), 0.0
    if peak_rtol > 0 and w.size > _BLOCK:
        values, estimates, _ = _evaluate(plan, flat[::w.size // _PEAK_PROBES].copy(), 0)
        # With 0, each block would find a peak of its own.
        peak = float(np.fmax.reduce(np.abs(values) - estimates, initial=5e-324))
    values, estimates, codes = _evaluate(plan, flat, peak)
    names = np.array([_core.status_name(code) for code in range(codes.max(initial=0) + 1)])
    results = Results(values.reshape(w.shape), estimates.reshape(w.shape),
                      np.full(w.shape, evaluations), names[codes].reshape(w.shape))
    if not codes.any() or not (missed := _accept_by_peak(results, peak_rtol)).size:
        return results, None
    return results, Result(*_core.evaluate_one(plan, flat[missed[0]], peak))
