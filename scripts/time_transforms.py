"""Times transforms against SciPy's FFTLog, as docs/internals/performance.md reports them.

    PYTHONPATH=build/python python3 scripts/time_transforms.py
"""
from __future__ import annotations

import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import fft, interpolate, special

import oscquad

Array = NDArray[Any]
Function = Callable[[Array], Any]

FFTLOG_POINTS, OUTPUTS, ROUNDS = 4096, 1000, 41


@dataclass
class Case:
    """The integral of f(x) K(w x), where K is J of that order, the cosine or the spherical j0."""

    name: str
    f: Function
    truth: Function
    kernel: str = "besselj"
    order: float = 0
    limits: tuple[float, float] = (0, np.inf)
    w: Array = field(default_factory=lambda: np.geomspace(0.01, 100, OUTPUTS))
    peak_rtol: float = 1e-10
    target: float | None = 2

    def plan(self, peak_rtol: float | None = None) -> oscquad.Plan:
        return oscquad.Plan(self.f, *self.limits, self.w[-1], kernel=self.kernel, order=self.order,
                            rtol=0, peak_rtol=peak_rtol or self.peak_rtol, vectorized=True,
                            symbolic=False, threads=1)


def fftlog(case: Case, decades: float, bias: float) -> Array:
    """scipy.fft.fht gives w times the integral of a(x) J(w x). The other kernels are J of order
    -1/2 and 1/2, times a power of w x."""
    order, power = {"besselj": (case.order, 0), "cos": (-0.5, 0.5),
                    "sphericalj": (0.5, -0.5)}[case.kernel]
    step = 2 * decades * np.log(10) / FFTLOG_POINTS
    x = np.exp(step * (np.arange(FFTLOG_POINTS) - (FFTLOG_POINTS - 1) / 2))
    inside = (x >= case.limits[0]) & (x <= case.limits[1])
    a = np.where(inside, case.f(np.clip(x, *case.limits)), 0) * x**power
    offset = fft.fhtoffset(step, order, bias=bias)
    transform = fft.fht(a.real, step, order, offset, bias)
    if np.iscomplexobj(a):
        transform = transform + 1j * fft.fht(a.imag, step, order, offset, bias)
    spline = interpolate.CubicSpline(np.log(x) + offset, transform)
    return np.asarray(spline(np.log(case.w)) * case.w**(power - 1) * (np.pi / 2)**abs(power))


def error_of(values: Array, truth: Array) -> float:
    return float(np.abs(values - truth).max() / np.abs(truth).max())


def print_build() -> None:
    """The command of the same build names the version, the compiler and the processor."""
    subprocess.run([Path(oscquad.__file__).parents[2] / "oscquad", "--build"], check=True)
    print(f"With NumPy {np.__version__} and SciPy {scipy.__version__}.\n")


def medians(*tasks: Callable[[], object]) -> list[float]:
    """The tasks take turns, so that a change in the machine's speed meets them all alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(ROUNDS):
        for task, taken in zip(tasks, times):
            start = time.perf_counter()
            task()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


def report(case: Case) -> None:
    truth = case.truth(case.w)
    plan, many = case.plan(), np.geomspace(case.w[0], case.w[-1], 100 * OUTPUTS)
    results = plan(case.w)
    error = error_of(results.value, truth)
    if not (error <= case.peak_rtol and (results.status == "ok").all()):
        raise SystemExit(f"{case.name}: the error is {error:.1e}")
    # FFTLog gets the range and the bias that suit the known answer best.
    their_error, decades, bias = min(
        (error_of(fftlog(case, decades, bias), truth), decades, bias)
        for decades in (4, 5, 6, 8, 11, 15, 20) for bias in (-0.4, -0.2, 0, 0.2, 0.4))
    ours, theirs, loose = medians(lambda: case.plan()(case.w), lambda: fftlog(case, decades, bias),
                                  lambda: case.plan(1e4 * case.peak_rtol)(case.w))
    further = medians(lambda: plan(many))[0] / many.size
    print(f"{case.name:30} {1e3 * ours:8.2f} {1e3 * theirs:9.2f} {ours / theirs:6.2f} "
          f"{case.target or '-':>6} {error:8.0e} {their_error:8.0e} {1e3 * loose:8.2f} "
          f"{1e9 * further:7.0f}")


def table(name: str, damping: float, kernel: str, gives_knots: bool, target: float | None) -> Case:
    """A power spectrum with wiggles on 500 knots. The truth is Gauss's rule between them."""
    knots = np.geomspace(1e-4, 10, 500)
    power = knots / (1 + (knots / 0.02)**2)**1.4 * np.exp(-damping * knots**2)
    power *= 1 + 0.05 * np.sin(105 * knots) * np.exp(-(knots / 0.2)**2)
    is_spherical = kernel == "sphericalj"
    spline = interpolate.CubicSpline(knots, knots**(1 + is_spherical) * power)

    def truth(w: Array) -> Array:
        nodes, weights = special.roots_legendre(40)
        half = np.diff(knots)[:, None] / 2
        x = (knots[:-1, None] + half * (1 + nodes)).ravel()
        shares = (half * weights).ravel() * spline(x)
        return np.array([shares @ (np.sin(one * x) / (one * x) if is_spherical
                                   else special.j0(one * x)) for one in w])

    return Case(name, spline if gives_knots else lambda x: spline(x), truth, kernel, 0,
                (knots[0], knots[-1]), np.geomspace(1, 200, OUTPUTS), 1e-6, target)


def cosine_of_hyperbola(w: Array) -> Array:
    si, ci = special.sici(w)
    return np.asarray(-ci * np.cos(w) - (si - np.pi / 2) * np.sin(w))


def sommerfeld(x: Array, k: complex = 1 + 0.1j) -> Array:
    root = np.sqrt(x * x - k * k)
    return np.asarray(x * np.exp(-root) / root)


def main() -> None:
    print_build()
    print(f"{'':30} {'ours, ms':>8} {'FFTLog, ms':>9} {'ratio':>5} {'target':>6} {'error':>8} "
          f"{'FFTLog':>8} {'1e4 x, ms':>8} {'next, ns':>7}")
    for case in (
        Case("x exp(-2x) J1", lambda x: x * np.exp(-2 * x), lambda w: w / (4 + w * w)**1.5,
             order=1),
        Case("x exp(-x^2) J0", lambda x: x * np.exp(-x * x), lambda w: np.exp(-w * w / 4) / 2),
        Case("Sommerfeld, k = 1 + 0.1i", sommerfeld,
             lambda w: np.exp((1j - 0.1) * np.hypot(1, w)) / np.hypot(1, w)),
        Case("cos(wx) / (1 + x)", lambda x: 1 / (1 + x), cosine_of_hyperbola, "cos"),
        table("spline, J0", 1, "besselj", True, 25),
        table("spline, J0, without its knots", 1, "besselj", False, 25),
        table("spline, J0, cut off", 0, "besselj", True, 25),
        table("spline, j0", 1, "sphericalj", True, None),
        table("spline, j0, cut off", 0, "sphericalj", True, None),
    ):
        report(case)


if __name__ == "__main__":
    main()
