from typing import Callable, Optional

import numpy as np
from numpy.typing import NDArray

# the fields of a sampler: callback, function or integral, samples, width, component
_Sampler = tuple[object, object, list[tuple[bytes, bytes]], int, int]
# f, g, dg, from, to, oq_factor[], the cuts as oq_split[], polynomial_terms, amplitude_error,
# kernel, order
_Problem = tuple[_Sampler, Optional[_Sampler], Optional[_Sampler], float, float, bytes, bytes,
                 int, float, int, float]
# method, n, rtol, atol, peak_rtol, max_evaluations, threads
_Options = tuple[str, int, float, float, float, int, int]
# value, estimate, evaluations, status, message, where, cause
_Outcome = tuple[complex, float, int, str, str, float, str]
# values, estimates, evaluations, statuses. A sweep fills them, and returns the first miss of each
# kind.
_Arrays = tuple[NDArray[np.complex128], NDArray[np.float64], NDArray[np.int64], NDArray[np.uint8]]

version: str


def integrate(problem: _Problem, options: _Options, w: float, /) -> _Outcome:
    ...


def create_plan(problem: _Problem, options: _Options, max_w: float, /) -> tuple[object, _Outcome]:
    ...


def evaluate_plan(plan: object, w: float, /) -> _Outcome:
    ...


def sweep(problem: _Problem, options: _Options, w: NDArray[np.float64], arrays: _Arrays,
          /) -> list[_Outcome]:
    ...


def sweep_plan(plan: object, w: NDArray[np.float64], arrays: _Arrays, /) -> list[_Outcome]:
    ...


def create_integral(integrand: str, a: str, b: str, w_list: Optional[str],
                    w_values: Optional[bytes], let: tuple[str, ...], variable: Optional[str],
                    principal_value: bool, /) -> tuple[object, int, int]:
    """The integral, the number of its rows, and whether it has a w that it does not use."""


def frequency(integral: object, row: int, /) -> float:
    ...


def sweep_integral(integral: object, options: _Options, arrays: _Arrays, /) -> list[_Outcome]:
    ...


def truth(integral: object, row: int, digits: int, /) -> tuple[str, str, int, int, str, str, str]:
    """re, im, digits, certified, status, message, cause"""


def values(integral: object, x: bytes, /) -> bytes:
    ...


def confirm(integral: object, f: Callable[[float], complex], /) -> Optional[tuple[bytes, float]]:
    """The cuts, and the mass that may be unseen."""


def number_text(number: float, /) -> str:
    ...


def cause_advice(cause: str, /) -> str:
    ...


def method_at(index: int, /) -> Optional[tuple[str, str]]:
    ...


def status_name(code: int, /) -> str:
    ...
