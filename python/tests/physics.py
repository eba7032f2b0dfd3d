"""Fifty integrands as physicists' codes have them, with closed forms. Run it for their score:

    PYTHONPATH=build/python python3 python/tests/physics.py
"""
import cmath
import collections
import math
import time
import warnings
from dataclasses import dataclass

import numpy as np
from numpy import cos, exp, inf, log, pi, sin, sqrt
from scipy import constants, integrate, interpolate, optimize, special, stats
from scipy.constants import c, e, h, k, m_e, m_p

import oscquad

A0 = constants.physical_constants["Bohr radius"][0]


def planck_per_wavelength(wavelength, T):
    return 2 * h * c**2 / wavelength**5 / (exp(h * c / (wavelength * k * T)) - 1)


def planck_per_frequency(nu, T):
    x = h * nu / (k * T)
    if x > 700:
        return 0.0
    return 2 * h * nu**3 / c**2 / math.expm1(x)


def fermi(E, mu, kT):
    return 1 / (exp((E - mu) / kT) + 1)


def maxwell(v, m, T):
    return 4 * pi * (m / (2 * pi * k * T))**1.5 * v**2 * exp(-m * v**2 / (2 * k * T))


@dataclass
class Cosmology:
    matter: float = 0.315

    def E(self, z):
        return sqrt(self.matter * (1 + z)**3 + 1 - self.matter)

    def age_integrand(self, z):
        return 1 / ((1 + z) * self.E(z))


class Morse:
    def __init__(self, depth, width):
        self.depth, self.width = depth, width

    def potential(self, r):
        return self.depth * (1 - math.exp(-self.width * r))**2

    def momentum(self, r, E):
        return math.sqrt(max(2 * (E - self.potential(r)), 0.0))


def turning_points(V, E, low, high):
    return [optimize.brentq(lambda x: V(x) - E, 0, end, xtol=1e-15) for end in (low, high)]


def bcs_density(E, gap):
    if abs(E) <= gap:
        return 0.0
    return abs(E) / sqrt(E**2 - gap**2)


def top_hat(x):
    return 3 * (sin(x) - x * cos(x)) / x**3


def airy_disc(x):
    if x == 0:
        return 1.0
    return (2 * special.j1(x) / x)**2


def nfw(r, scale):
    x = r / scale
    return 1 / (x * (1 + x)**2)


def klein_nishina(theta, ratio):
    P = 1 / (1 + ratio * (1 - cos(theta)))
    return pi * P**2 * (P + 1 / P - sin(theta)**2) * sin(theta)


def klein_nishina_total(r):
    return 2 * pi * ((1 + r) / r**2 * (2 * (1 + r) / (1 + 2 * r) - log(1 + 2 * r) / r)
                     + log(1 + 2 * r) / (2 * r) - (1 + 3 * r) / (1 + 2 * r)**2)


def kroupa(m):
    if m < 0.08:
        return (m / 0.08)**-0.3
    elif m < 0.5:
        return (m / 0.08)**-1.3
    return (0.5 / 0.08)**-1.3 * (m / 0.5)**-2.3


def cubic_spline_kernel(q):
    outer = np.where(q < 2, 0.25 * (2 - q)**3, 0)
    return np.where(q < 1, 1 - 1.5 * q**2 + 0.75 * q**3, outer) / pi


def sommerfeld(kr, k0, rho, z):
    kz = cmath.sqrt(k0**2 - kr**2)
    return 1j * kr / kz * special.j0(kr * rho) * cmath.exp(1j * kz * z)


def voigt(x, sigma, gamma):
    return special.wofz((x + 1j * gamma) / (sigma * sqrt(2))).real / (sigma * sqrt(2 * pi))


def biot_savart(phi, R, z):
    source, along = R * np.array([cos(phi), sin(phi), 0]), R * np.array([-sin(phi), cos(phi), 0])
    r = np.array([0, 0, z]) - source
    return np.cross(along, r)[2] / np.linalg.norm(r)**3


def oscillator(x, n):
    norm = 1 / sqrt(2**n * math.factorial(n) * sqrt(pi))
    return norm * special.eval_hermite(n, x) * exp(-x**2 / 2)


def lindhard(x):
    return 0.5 + (1 - x**2) / (4 * x) * log(abs((1 + x) / (1 - x)))


MORSE, SIGMA = Morse(4.7, 1.9), constants.Stefan_Boltzmann
KT, MU, GAP, K0 = k * 300, 5.5 * e, 1.764 * k * 9.2 / e, 2 * pi / 0.6328
GRID = np.linspace(380, 780, 401)
FILTER = np.maximum(0, 1 - abs(GRID - 656) / 2)
RESPONSE = interpolate.interp1d(GRID, FILTER, bounds_error=False, fill_value=0)

# name: f, a, b, args, the integral
CASES = {
    "Planck in wavelength": (planck_per_wavelength, 0, inf, (5772,), SIGMA * 5772**4 / pi),
    "Planck in frequency": (planck_per_frequency, 0, inf, (2.725,), SIGMA * 2.725**4 / pi),
    "Debye heat": (lambda x: x**4 * exp(x) / (exp(x) - 1)**2, 0, inf, (), 4 * pi**4 / 15),
    "Bose condensation": (lambda x: sqrt(x) / (exp(x) - 1), 0, inf, (),
                          sqrt(pi) / 2 * special.zeta(1.5)),
    "Fermi sea": (lambda E: E * fermi(E, MU, KT), 0, inf, (), MU**2 / 2 + (pi * KT)**2 / 6),
    "thermal window": (lambda E: fermi(E, 5.5, 0.002) * (1 - fermi(E, 5.5, 0.002)), 0, inf, (),
                       0.002),
    "Maxwell's mean speed": (lambda v: v * maxwell(v, m_p, 1e4), 0, inf, (),
                             sqrt(8 * k * 1e4 / (pi * m_p))),
    "Juettner": (lambda g, t: g * sqrt(g**2 - 1) * exp(-g / t), 1, inf, (k * 1e9 / (m_e * c**2),),
                 k * 1e9 / (m_e * c**2) * special.kn(2, m_e * c**2 / (k * 1e9))),
    "age of the universe": (Cosmology().age_integrand, 0, inf, (),
                            2 / 3 / sqrt(0.685) * np.arcsinh(sqrt(0.685 / 0.315))),
    "Morse action": (MORSE.momentum, *turning_points(MORSE.potential, 2.0, -1, 5), (2.0,),
                     pi * sqrt(2 * 4.7) / 1.9 * (1 - sqrt(1 - 2 / 4.7))),
    "pendulum": (lambda t, top: 1 / sqrt(2 * (cos(t) - cos(top))), 0, np.radians(37),
                 (np.radians(37),), special.ellipk(sin(np.radians(37) / 2)**2)),
    "quartic period": (lambda x: 1 / sqrt(2 * (0.7 - x**4 / 4)),
                       *turning_points(lambda x: x**4 / 4, 0.7, -5, 5), (),
                       special.beta(0.25, 0.5) / 2 * 2.8**0.25 / sqrt(1.4)),
    "Kepler's half period": (lambda r: 1 / sqrt(-1 / 1.3 + 2 / r - 1.3 * (1 - 0.21**2) / r**2),
                             1.3 * (1 - 0.21), 1.3 * (1 + 0.21), (), pi * 1.3**1.5),
    "Gamow factor": (lambda r, b: sqrt(b / r - 1), 0, 86.4 / 4.27, (86.4 / 4.27,),
                     pi / 2 * 86.4 / 4.27),
    "BCS states": (bcs_density, 0, 5 * GAP, (GAP,), sqrt(24) * GAP),
    "BCS gap": (lambda x: 1 / np.hypot(x, GAP), 0, 0.024, (), np.arcsinh(0.024 / GAP)),
    "hydrogen 1s": (lambda r: 4 * pi * r**3 * (exp(-r / A0) / sqrt(pi * A0**3))**2, 0, inf, (),
                    1.5 * A0),
    "hydrogen form factor": (lambda r, q: 4 * r**2 * exp(-2 * r) * np.sinc(q * r / pi), 0, inf,
                             (7.3,), 16 / (4 + 7.3**2)**2),
    "oscillator norm": (lambda x: oscillator(x, 12)**2, -inf, inf, (), 1),
    "box dipole": (lambda x, L: 2 / L * sin(pi * x / L) * x * sin(2 * pi * x / L), 0, 1.7e-9,
                   (1.7e-9,), -16 * 1.7e-9 / (9 * pi**2)),
    "Yukawa in Born": (lambda r, q, mu: exp(-mu * r) * sin(q * r), 0, inf, (250 / 197.327, 1e-3),
                       250 / 197.327 / ((250 / 197.327)**2 + 1e-6)),
    "Breit-Wigner": (lambda s, M, G: M * G / ((s - M**2)**2 + (M * G)**2), 0, inf, (125.1, 4.1e-3),
                     pi / 2 + np.arctan(125.1 / 4.1e-3)),
    "Feynman parameter": (lambda x, p2: np.log(1 - x * (1 - x) * p2 - 1e-30j), 0, 1, (9.0,),
                          -2 + sqrt(5) / 3 * (log((3 + sqrt(5)) / (3 - sqrt(5))) - 1j * pi)),
    "Klein-Nishina": (klein_nishina, 0, pi, (662 / 510.999,), klein_nishina_total(662 / 510.999)),
    "screened Rutherford": (lambda t: sin(t) / (sin(t / 2)**2 + 1e-9)**2, 0, pi, (),
                            2 / (1e-9 * (1 + 1e-9))),
    "top hat": (lambda q, R: (q * top_hat(q * R))**2, 0, inf, (8 / 0.674,),
                1.5 * pi / (8 / 0.674)**3),
    "Airy disc": (lambda x: airy_disc(x) * x, 0, inf, (), 2),
    "single slit": (lambda u: np.sinc(u / 0.37)**2, -inf, inf, (), 0.37),
    "grating": (lambda p, N: (sin(N * p / 2) / sin(p / 2))**2, 0, 2 * pi, (500,), 1000 * pi),
    "Fresnel edge": (lambda x, z: exp(1j * K0 * x**2 / (2 * z)), 0, inf, (1500.0,),
                     cmath.sqrt(2j * pi * 1500 / K0) / 2),
    "Sommerfeld": (sommerfeld, 0, inf, (K0, 3.0, 0.4),
                   cmath.exp(1j * K0 * math.hypot(3, 0.4)) / math.hypot(3, 0.4)),
    "laser pulse": (lambda t, w: exp(-(t / 30e-15)**2) * cos(w * t)**2, -inf, inf,
                    (2 * pi * c / 800e-9,), sqrt(pi) * 15e-15),
    "Voigt": (voigt, -inf, inf, (0.3, 0.05), 1),
    "Doppler line": (lambda nu: exp(-((nu - 4.57e14) / 2e10)**2), 4e14, 5e14, (), sqrt(pi) * 2e10),
    "Drude sum rule": (lambda w, tau: (1 / (1 - 1j * w * tau)).real, 0, inf, (2.7e-14,),
                       pi / 2 / 2.7e-14),
    "Johnson noise": (lambda f, RC: abs(1 / (1 + 2j * pi * f * RC))**2, 0, inf, (4.7e3 * 22e-9,),
                      1 / (4 * 4.7e3 * 22e-9)),
    "current loop": (biot_savart, 0, 2 * pi, (0.05, 0.12), 2 * pi * 0.05**2 / 0.13**3),
    "Casimir": (lambda q, d: q**2 * log(1 - exp(-2 * q * d)), 0, inf, (100e-9,),
                -pi**4 / 360 / 100e-9**3),
    "NFW mass": (lambda r: 4 * pi * r**2 * nfw(r, 21.5), 0, 258.0, (),
                 4 * pi * 21.5**3 * (log(13) - 12 / 13)),
    "Sersic light": (lambda R: 2 * pi * R * exp(-7.669 * R**0.25), 0, inf, (),
                     8 * pi * math.gamma(8) / 7.669**8),
    "Abel projection": (lambda r, R: 2 * r * (1 + r**2)**-2.5 / sqrt(r**2 - R**2), 1 / sqrt(7), inf,
                        (1 / sqrt(7),), 4 / 3 / (1 + 1 / 7)**2),
    "Kroupa": (kroupa, 0.01, 150, (), 0.08 / 0.7 * (1 - 0.125**0.7) + 0.08 / 0.3 * (1 - 6.25**-0.3)
               + 6.25**-1.3 * 0.5 / 1.3 * (1 - 300**-1.3)),
    "SPH kernel": (lambda q: 4 * pi * q**2 * cubic_spline_kernel(q), 0, inf, (), 1),
    "synchrotron": (lambda x: x**2 * special.kv(5 / 3, x), 0, inf, (), 16 * pi / (9 * sqrt(3))),
    "square lattice": (lambda E: special.ellipk(1 - E**2 / 16) / (2 * pi**2), -4, 4, (), 1),
    "Lindhard": (lindhard, 0, inf, (), pi**2 / 8),
    "Onsager": (lambda t: math.log((1 + math.sqrt(1 - math.sin(t)**2)) / 2), 0, pi, (),
                4 * 0.915965594177219015 - 2 * pi * log(2)),
    "H-alpha filter": (lambda wavelength: wavelength * RESPONSE(wavelength), 300, 1000, (), 1312),
    "prior": (lambda H: H * stats.norm.pdf(H, 67.4, 0.5), 0, inf, (), 67.4),
    "sphere by shells": (lambda z: oscquad.quad(lambda r: 2 * pi * r, 0, sqrt(1.21 - z * z))[0],
                         -1.1, 1.1, (), 4 / 3 * pi * 1.1**3),
}


def ours(f, a, b, args):
    result = oscquad.quad(f, a, b, args=args)
    return result.value, result.symbolic


def scipys(f, a, b, args):
    is_complex = np.iscomplexobj(f(0.37 * (b if b < inf else 1), *args))
    return integrate.quad(f, a, b, args, epsabs=0, epsrel=1e-10, limit=1000,
                          complex_func=is_complex)[0], False


def grade(quad, name):
    """solved, wrong, or flagged by a warning or an error; and whether it was traced."""
    *call, known = CASES[name]
    with warnings.catch_warnings(record=True) as said, np.errstate(all="ignore"):
        warnings.simplefilter("always")
        try:
            value, is_traced = quad(*call)
        except (ArithmeticError, ValueError) as error:
            return "flagged", False, repr(error)
    if said:
        return "flagged", is_traced, str(said[0].message)
    return "solved" if abs(value - known) <= 1e-10 * abs(known) else "wrong", is_traced, value


def main():
    counts = collections.Counter()
    for name in CASES:
        start = time.perf_counter()
        mark, is_traced, note = grade(ours, name)
        seconds, theirs = time.perf_counter() - start, grade(scipys, name)[0]
        counts.update([mark, f"SciPy {theirs}", *["traced"] * is_traced])
        print(f"{name:24} {mark:8} {'traced' * is_traced:6} {1e3 * seconds:7.1f} ms",
              f"SciPy {theirs:8}", "" if mark == "solved" else f"{note}; not {CASES[name][-1]}")
    print(dict(sorted(counts.items())))


if __name__ == "__main__":
    main()
