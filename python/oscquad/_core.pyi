from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

# the fields of a sampler: callback, function, number_type, samples, takes_batches
_Sampler = tuple[object, Optional[Callable[..., Any]], type, list[tuple[bytes, bytes]], bool]
# f, g, dg, from, to, oq_factor[], the cuts as oq_split[], kernel, order
_Problem = tuple[_Sampler, Optional[_Sampler], Optional[_Sampler], float, float, bytes, bytes,
                 int, float]
# method, n, rtol, atol, peak_rtol, max_evaluations, threads
_Options = tuple[str, int, float, float, float, int, int]
# value, estimate, evaluations, status, message, where
_Outcome = tuple[complex, float, int, str, str, float]

version: str


def integrate(problem: _Problem, options: _Options, w: float, /) -> _Outcome:
    ...


def create_plan(problem: _Problem, options: _Options, max_w: float, /) -> tuple[object, _Outcome]:
    ...


def evaluate_one(plan: object, w: float, peak: float, /) -> _Outcome:
    ...


def evaluate_many(plan: object, w: NDArray[np.float64], peak: float, values: NDArray[np.complex128],
                  estimates: NDArray[np.float64], statuses: NDArray[np.uint8], /) -> None:
    ...


def method_at(index: int, /) -> Optional[tuple[str, str]]:
    ...


def status_name(code: int, /) -> str:
    ...
