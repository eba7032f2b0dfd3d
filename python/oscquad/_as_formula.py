"""The integral of traced functions as one formula, once that has been shown to be theirs."""
from __future__ import annotations

import dataclasses
import math
from typing import Any, Sequence

import numpy as np

from ._formulas import Formula
from ._functions import Interval, Points
from ._operations import COMPLEX
from ._problem import LOG, POLE, POWER, Problem, options_of
from ._results import Result, Sweep, has_value, merged
from ._tracing import Traced
from ._writing import KEEP_ZEROS, MeantWriter, is_short, outside_of, pins_of, thresholds

_KERNELS = {"exp": "exp(i*w*{0})", "cos": "cos(w*{0})", "sin": "sin(w*{0})"}
_FACTORS = {LOG: "*log(abs(x-{0}))", POWER: "*abs(x-{0})^{1}", POLE: "/(x-{0})"}

_SHARES = (np.arange(16) + 0.382) / 16
_DISTANCES = np.array([3e-9, 3e-5, 0.011, 0.13, 0.37, 0.83, 1.7, 3.1, 7.3, 19, 230, 3e5, 3e12])
_SPREAD = np.sqrt(np.arange(2, 34))  # to meet the crests of a wave

# f may be NaN on so much of the way from 0 to a limit, which a root finder may have given.
_SLIVER = 1e-13

HANGS_ON_ULPS = ("whether the integral exists depends on the last bits of its constants: give it "
                 "as a formula, in a string")
_MOVES_WITH_ULPS = ("the rounding of the constants or limits moves the integral by more than the "
                    "tolerance: give it as a formula, in a string, or raise rtol")


class Untraceable(TypeError):
    def __init__(self, name: str, failure: str) -> None:
        super().__init__(f"{name} cannot be read as a formula: {failure}")


def _probes(interval: Interval, anchors: list[float]) -> Points:
    """Across the interval, and between each two anchors."""
    low, high = interval[:2]
    if math.isfinite(high - low):
        x = low + (high - low) * _SHARES
    else:
        origin = low if math.isfinite(low) else high if math.isfinite(high) else 0
        x = origin + np.outer([1, -1], _DISTANCES * max(1, abs(origin))).ravel()
    x = np.concatenate([x, np.diff(anchors) * 0.382 + anchors[:-1]])
    return np.asarray(x[(x > low) & (x < high)])


class _Part:
    """f or g, with its steps' values at the anchors and the probes."""

    def __init__(self, traced: Traced, anchors: list[float], probes: Points) -> None:
        assert traced.program
        self.user, self.program, self._probes = traced.user, traced.program, probes
        self.raised = traced.tape.raised
        with np.errstate(all="ignore"):
            self.values, self._errors = self.program.with_errors(np.concatenate([anchors, probes]))
            self.pins = pins_of(self.program, anchors, self.values, self._errors)

    def check(self, formula: Formula) -> None:
        """Compares the two wherever doubles keep some digits."""
        size = self.values[0].size
        value, error = (np.broadcast_to(0 if each is None else each, size)[-self._probes.size:]
                        for each in (self.values[self.program.result],
                                     self._errors[self.program.result]))
        allowed = 1e-9 * abs(value) + 1e3 * error
        is_told = np.isfinite(allowed) & ((allowed < abs(value)) | (error < 1e-300))
        x = self._probes[is_told]
        for point, exact, most in zip(x.tolist(), formula.values(x), allowed[is_told]):
            given = self.user.probe(point)
            if self.user.shape or abs(given - exact) > most:
                raise Untraceable(self.user.name, f"at x = {point:g} it gives {given:g} for a "
                                  f"number, and {exact:g} by its trace")


class TracedIntegral:
    """It raises Untraceable if the formula is not f's."""

    def __init__(self, problem: Problem, traces: Sequence[Traced], principal_value: bool) -> None:
        self._problem, interval = problem, problem.interval
        self._is_principal = principal_value
        self._has_poles = any(kind == POLE for kind, _, _ in problem.factors)
        places = {*interval[:2], *interval.declared}
        for traced in traces:
            if traced.failure or not traced.program:
                raise Untraceable(traced.user.name, traced.failure)
            places.update(thresholds(traced.program))
        self._anchors = sorted(float(x) for x in places
                               if math.isfinite(x) and interval.low <= x <= interval.high)
        probes = _probes(interval, self._anchors)
        self._parts = [_Part(traced, self._anchors, probes) for traced in traces]
        if self._parts[1:] and self._parts[1].program.kind & COMPLEX:
            raise Untraceable("g", "it must be real")
        for part in self._parts:
            self._check(part)

    def _posed(self, text: str, writer: MeantWriter, w: Any = None,
               principal_value: bool = False) -> Formula:
        limits = [writer.limit(limit) for limit in (self._problem.a, self._problem.b)]
        try:
            return Formula(text, limits[0], limits[1], w, writer.let, "x", principal_value)
        except ValueError as error:
            raise Untraceable("f", str(error).partition("\n")[0]) from None

    def _check(self, part: _Part) -> None:
        writer = MeantWriter()
        texts = writer.formula(part.program, part.pins)
        part.check(self._posed(texts[part.program.result], writer))
        tests = outside_of(part.program, texts, part.values)
        if not tests:
            return
        total = "0"
        for test in tests:
            total = writer.shortened(f"({total}+{test})")
        is_finite = math.isfinite(self._problem.b - self._problem.a)
        sliver = _SLIVER * max([1e-280, *(abs(x) / (1 if is_finite else 1 + x * x)
                                          for x in self._anchors)])
        length, _ = self._posed(total if is_finite else total + "/(1+x^2)", writer).sweep(
            options_of("auto", None, 1e-3, sliver, 0, None, 1))
        if abs(length.value[0]) > sliver + length.estimate[0]:
            raise Untraceable(part.user.name, "on part of the interval it is NaN or raises, "
                              + (f"perhaps {part.raised}" if part.raised
                                 else "as a real sqrt or log of a negative number does"))

    def formula(self, w: Any, writer: MeantWriter, with_poles: bool = True) -> Formula:
        """With w = None it has no kernel. The declared poles may be moved off the axis."""
        problem = self._problem
        text, *phase = (writer.formula(part.program, part.pins)[part.program.result]
                        for part in self._parts)
        for kind, at, alpha in problem.factors:
            factor = _FACTORS[kind].format(writer.real(at), writer.real(alpha))
            text = writer.shortened(text + (factor if with_poles or kind != POLE else "/(x+i)"))
        if w is not None:
            kernel = _KERNELS.get(problem.kernel) or (
                f"{problem.kernel}({writer.real(problem.order)},w*{{0}})")
            text += "*" + kernel.format(*phase or "x")
        return self._posed(text, writer, w, self._is_principal or (self._has_poles and with_poles))

    def sweep(self, w: Any) -> Sweep:
        writer = MeantWriter()
        found = self.formula(w, writer).sweep(self._problem.options)
        if self._has_poles and not self._is_principal:  # only those get a principal value
            bare = self.formula(w, MeantWriter(), False).sweep(self._problem.options)
            if any(miss.cause == "pole" for miss in bare.misses):
                found = merged(found, bare, bare.results.status == "divergent")
        places = [miss.where for miss in found.misses if miss.status == "divergent"]
        is_in_doubt = found.results.status == "divergent"
        for row in np.flatnonzero(is_in_doubt):
            own_w = None if w is None else float(np.ravel(w)[row])
            is_in_doubt[row] = not any(self._stays_divergent(own_w, where) for where in places)
        found = _with_status(found, is_in_doubt,
                             Result(math.nan, math.inf, 0, "unresolved", HANGS_ON_ULPS, math.nan))
        if writer.rounded and has_value(found.results).any():
            return self._allowing_for_ulps(found, w, len(writer.rounded))
        return found

    def _allowing_for_ulps(self, found: Sweep, w: Any, rounded: int) -> Sweep:
        """A run with the rounded numbers shifted shows how much they matter. The shifts might have
        cancelled, so near the tolerance there is another."""
        results, options = found.results, self._problem.options
        sizes, is_valued = abs(results.value), has_value(results)
        allowed = np.maximum(max(options.atol, options.peak_rtol * sizes[is_valued].max()),
                             options.rtol * sizes)
        change = np.zeros(sizes.size)
        for turn in (-1, 1)[:rounded]:
            shifted, _ = self.formula(w, MeantWriter(turn)).sweep(options)
            np.add(results.evaluations, shifted.evaluations, out=results.evaluations)
            change = np.fmax(change, np.where(has_value(shifted),
                                              2 * abs(shifted.value - results.value), math.inf))
            if not np.any((results.status == "ok") & (100 * change > allowed)):
                break
        if not self._parts[0].program.kind & COMPLEX and (
                w is None or self._problem.kernel in ("cos", "sin")):
            change += 2 * abs(results.value.imag)  # of a sliver
            results.value.imag[is_valued] = 0
        np.fmax(results.estimate, change, out=results.estimate, where=is_valued)
        return _with_status(found, (results.status == "ok") & (change > allowed),
                            Result(0, 0, 0, "rounding", _MOVES_WITH_ULPS, math.nan, "inputs"))

    def _stays_divergent(self, w: float | None, where: float) -> bool:
        """Unlike a pole whose residue is an ulp, as that of sin(k x) / (L - x) with k = pi / L.
        Near that, the integrand does not grow; or it changes when its floats are shifted."""
        writer, interval = MeantWriter(), self._problem.interval
        formula = self.formula(w, writer)
        if writer.has_pins or math.isnan(where):
            return False
        doubter = MeantWriter(-1, doubts_all=True)
        is_w_rounded = w is not None and not is_short(w)
        moved = self.formula(math.nextafter(w, 0) if is_w_rounded and w else w, doubter)
        if not (doubter.rounded or is_w_rounded):
            return True
        for side in (-1, 1):
            if math.isfinite(where) and where != 0:
                distances = side * abs(where) * np.array([1e-6, 1e-10])
                x = where + distances
                plain, shifted = (np.abs(one.values(x) * distances) for one in (formula, moved))
                stays = (plain[1] > plain[0] / 2 and abs(plain[1] - shifted[1]) < plain[1] / 100
                         or self._has_one_zero(w, where))
            else:
                x = (side * 1e-60 if where == 0 else math.copysign(1e60, where)) * _SPREAD
                plain, shifted = (np.abs(one.values(x)) for one in (formula, moved))
                is_steady_wave = (abs(plain.max() - shifted.max()) < plain.max() / 8
                                  and plain.max() > np.abs(formula.values(x * 1e-30)).max() / 4)
                stays = (np.max(abs(plain - shifted)) < 1e-6 * plain.max()
                         or (math.isinf(where) and is_steady_wave))
            if stays and interval.low < x[-1] < interval.high:
                return True
        return False

    def _has_one_zero(self, w: float | None, x: float) -> bool:
        """Whether the pole's divisor is all that vanishes at x, however small its residue."""
        if self._problem.factors or (w is not None and self._problem.kernel != "exp"):
            return False
        program = self._parts[0].program
        with np.errstate(all="ignore"):
            values, errors = program.with_errors(np.array([x]))
        return 1 == sum(bool(max(abs(values[k]), 1e-300) < 1e3 * errors[k])
                        for k, operation, _ in program.steps
                        if operation not in KEEP_ZEROS and errors[k] is not None)


def _with_status(found: Sweep, rows: Any, miss: Result) -> Sweep:
    status = np.full(rows.shape, miss.status)
    return merged(found, Sweep(dataclasses.replace(found.results, status=status), [miss]), rows)
