"""Times transforms at 1,000 frequencies against SciPy's FFTLog.

    PYTHONPATH=build/python python3 scripts/time_transforms.py [--held-back]

With --held-back the transforms are others of the same kinds, which are not to be tuned on.
"""
from __future__ import annotations

import itertools
import sys
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft, interpolate, special

import oscquad
from timing import heading, print_build, report, seconds

Array = NDArray[Any]
Function = Callable[[Array], Any]

OUTPUTS = 1000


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


class Setting(NamedTuple):
    points: int
    degree: int  # of the spline to the outputs
    decades: float  # on each side of x = 1
    bias: float


def fftlog(case: Case, setting: Setting) -> Array:
    """scipy.fft.fht gives w times the integral of a(x) J(w x). The other kernels are J of order
    -1/2 and 1/2, times a power of w x."""
    points, degree, decades, bias = setting
    order, power = {"besselj": (case.order, 0), "cos": (-0.5, 0.5),
                    "sphericalj": (0.5, -0.5)}[case.kernel]
    step = 2 * decades * np.log(10) / points
    log_x = step * (np.arange(points) - (points - 1) / 2)
    x = np.exp(log_x)
    a = np.where((x >= case.limits[0]) & (x <= case.limits[1]), case.f(x), 0) * x**power
    transform = fft.fht(a.real, step, order, 0, bias)
    if np.iscomplexobj(a):
        transform = transform + 1j * fft.fht(a.imag, step, order, 0, bias)
    log_w = np.log(case.w)
    near = slice(*np.searchsorted(log_x, [log_w[0] - degree * step, log_w[-1] + degree * step]))
    spline = interpolate.make_interp_spline(log_x[near], transform[near], degree)
    return np.asarray(spline(log_w) * case.w**(power - 1) * (np.pi / 2)**abs(power))


def error_of(values: Array, truth: Array) -> float:
    return float(np.abs(values - truth).max() / np.abs(truth).max())


def tuned(case: Case, truth: Array) -> tuple[float, Setting]:
    """The quickest that meets the tolerance on the known answer; or else the most accurate."""
    tried = []
    for points, degree in itertools.product((256, 384, 512, 768, 1024, 2048, 4096), (3, 5, 7, 9)):
        settings = [Setting(points, degree, decades, bias) for decades in (4, 5, 6, 8, 11, 15, 20)
                    for bias in (-0.4, -0.2, 0, 0.2, 0.4)]
        tried.append(min((error_of(fftlog(case, each), truth), each) for each in settings))
    accurate = [(min(seconds(partial(fftlog, case, each), 5) for _ in range(5)), error, each)
                for error, each in tried if error <= case.peak_rtol]
    return min(accurate)[1:] if accurate else min(tried)


def time_case(case: Case) -> None:
    truth = case.truth(case.w)
    by_default = partial(oscquad.quad, case.f, *case.limits, case.w, kernel=case.kernel,
                         order=case.order, rtol=0, peak_rtol=case.peak_rtol, threads=1)
    calls = by_default, partial(by_default, symbolic=False, vectorized=True)
    for results in (call() for call in calls):
        error = error_of(np.asarray(results.value), truth)
        if not (error <= case.peak_rtol and np.all(results.status == "ok")):
            raise SystemExit(f"{case.name}: the error is {error:.1e}")
    with np.errstate(all="ignore"):
        error, setting = tuned(case, truth)
        report(f"{case.name}; {setting.points} points err by {error:.0e}",
               partial(fftlog, case, setting), *calls)


def table(name: str, damping: float, kernel: str) -> Case:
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

    return Case(name, spline, truth, kernel, 0, (knots[0], knots[-1]),
                np.geomspace(1, 200, OUTPUTS), 1e-6)


def cosine_of_hyperbola(w: Array) -> Array:
    si, ci = special.sici(w)
    return np.asarray(-ci * np.cos(w) - (si - np.pi / 2) * np.sin(w))


def sommerfeld(x: Array, k: complex = 1 + 0.1j) -> Array:
    root = np.sqrt(x * x - k * k)
    return np.asarray(x * np.exp(-root) / root)


def cases() -> list[Case]:
    if "--held-back" in sys.argv:
        return [Case("x exp(-x) J0", lambda x: x * np.exp(-x), lambda w: (1 + w * w)**-1.5),
                Case("x^2 exp(-x^2/2) J1", lambda x: x * x * np.exp(-x * x / 2),
                     lambda w: w * np.exp(-w * w / 2), order=1),
                Case("x / (1 + x^2)^1.5 J0", lambda x: x / (1 + x * x)**1.5, lambda w: np.exp(-w)),
                Case("cos(wx) / (1 + x^2)", lambda x: 1 / (1 + x * x),
                     lambda w: np.pi / 2 * np.exp(-w), "cos"),
                table("a spline, J0", 0.3, "besselj")]
    return [Case("x exp(-2x) J1", lambda x: x * np.exp(-2 * x), lambda w: w / (4 + w * w)**1.5,
                 order=1),
            Case("x exp(-x^2) J0", lambda x: x * np.exp(-x * x), lambda w: np.exp(-w * w / 4) / 2),
            Case("Sommerfeld, k = 1 + 0.1i", sommerfeld,
                 lambda w: np.exp((1j - 0.1) * np.hypot(1, w)) / np.hypot(1, w)),
            Case("cos(wx) / (1 + x)", lambda x: 1 / (1 + x), cosine_of_hyperbola, "cos"),
            table("a spline, J0", 1, "besselj"),
            table("a spline that is cut off, j0", 0, "sphericalj")]


def main() -> None:
    print_build()
    heading("a transform", "FFTLog", "by default", "vectorized=True")
    for case in cases():
        time_case(case)


if __name__ == "__main__":
    main()
