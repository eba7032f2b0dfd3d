"""The arguments of quad, as the C library's oq_problem and oq_options."""
from __future__ import annotations

import operator
import struct
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._callbacks import Callback, Function

if TYPE_CHECKING:
    from ._core import _Options, _Problem

# In the order of oq_kernel, and of oq_factor_kind.
KERNELS = ("exp", "cos", "sin", "besselj", "bessely", "hankel1", "hankel2", "sphericalj")
_LOG, _POWER, _POLE = range(3)


def real_array(name: str, given: ArrayLike) -> NDArray[np.float64]:
    values = np.asarray(given)
    if values.dtype.kind not in "biufO" or given is None:
        raise TypeError(f"{name} must be real, not {given!r}")
    return values.astype(np.float64, copy=False)


def _real(name: str, given: float) -> float:
    value = real_array(name, given)
    if value.ndim > 0:
        raise TypeError(f"{name} must be one number")
    return float(value)


def _factors(log: ArrayLike, power: ArrayLike, poles: ArrayLike, marks: ArrayLike) -> bytes:
    pairs = real_array("power", power)
    if pairs.size > 0 and (pairs.ndim not in (1, 2) or pairs.shape[-1] != 2):
        raise ValueError("power must be pairs (c, alpha), as in power=[(0, -0.5)]")
    factors = [(_LOG, c, 0.0) for c in real_array("log", log).flat]
    factors += [(_POWER, c, alpha) for c, alpha in pairs.reshape(-1, 2)]
    factors += [(_POLE, c, 0.0) for c in real_array("poles", poles).flat]
    factors += [(_POWER, c, 0.0) for c in real_array("points", marks).flat]
    return b"".join(struct.pack("idd", *factor) for factor in factors)


def problem_of(f: Function, a: float, b: float, g: Function | None, dg: Function | None,
               log: ArrayLike, power: ArrayLike, poles: ArrayLike, points: ArrayLike, kernel: str,
               order: float, method: str) -> _Problem:
    if kernel not in KERNELS:
        raise ValueError(f"kernel must be one of {', '.join(KERNELS)}, not {kernel!r}")
    if order != 0 and kernel in KERNELS[:3]:
        raise ValueError(f"the kernel {kernel} has no order")
    # Only auto reads a list of cuts. Any other method gets the points as factors |x - c|^0.
    cuts = np.unique(real_array("points", points if method == "auto" else ()))
    return (Callback("f", f, complex),
            None if g is None else Callback("g", g, float),
            None if dg is None else Callback("dg", dg, float),
            _real("a", a), _real("b", b),
            _factors(log, power, poles, () if method == "auto" else points),
            np.column_stack([cuts, np.zeros_like(cuts)]).tobytes(),
            KERNELS.index(kernel), _real("order", order))


def _count(name: str, given: int | None) -> int:
    if given is not None and operator.index(given) < 1:
        raise ValueError(f"{name} must be at least 1")
    return 0 if given is None else operator.index(given)


def options_of(method: str, n: int | None, rtol: float, atol: float, peak_rtol: float,
               max_evaluations: int | None, threads: int | None) -> _Options:
    if rtol == 0 and atol == 0 and peak_rtol == 0:
        raise ValueError("rtol and atol cannot both be 0, unless peak_rtol is given")
    return (method, _count("n", n), _real("rtol", rtol), _real("atol", atol),
            _real("peak_rtol", peak_rtol), _count("max_evaluations", max_evaluations),
            _count("threads", threads))
