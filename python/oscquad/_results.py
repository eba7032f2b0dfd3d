"""Results, and what a status other than ok does."""
from __future__ import annotations

import math
import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# These still come with the best value that was found.
HAS_VALUE = ("ok", "rounding", "budget", "unresolved")


@dataclass(frozen=True)
class Result:
    """`estimate` is of the absolute error, and NaN from a fixed rule. `where` is the x that the
    message speaks of, or NaN."""

    value: complex
    estimate: float
    evaluations: int
    status: str
    message: str
    where: float

    def __str__(self) -> str:
        if self.status == "ok":
            return f"{self.value} ± {self.estimate:.1e}"
        # Python has no oq_precise to give.
        message = self.message.replace("give it in oq_precise, or ", "")
        place = "" if math.isnan(self.where) else f" (x = {self.where:g})"
        error = f"; the error is about {self.estimate:.1e}" if self.status in HAS_VALUE else ""
        return f"{self.status}: {message}{place}{error}"


@dataclass(frozen=True, eq=False)
class Results:
    """Each has the shape of w. A value is NaN where the status gives none."""

    value: NDArray[np.complex128]
    estimate: NDArray[np.float64]
    evaluations: NDArray[np.int64]
    status: NDArray[np.str_]


class IntegrationWarning(UserWarning):
    """A value has missed its tolerance; or, in an array, some values are missing."""


class IntegrationError(ValueError):
    """There is no value. `result` has the status and the cause."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


# By default Python shows a warning only once for each line. The user's own filters still go first.
warnings.simplefilter("always", IntegrationWarning, append=True)


def error_of(result: Result) -> Exception:
    return MemoryError(result.message) if result.status == "no-memory" else IntegrationError(result)


def checked(result: Result) -> Result:
    """For the public functions to call, so that a warning names their caller's line."""
    if result.status not in HAS_VALUE:
        raise error_of(result)
    if result.status != "ok":
        warnings.warn(str(result), IntegrationWarning, stacklevel=3)
    return result


def all_checked(results: Results, w: NDArray[np.float64], first_miss: Result | None) -> Results:
    if first_miss is None:
        return results
    missed = results.status != "ok"
    has_value = np.isin(results.status, HAS_VALUE)
    if not has_value.any():
        raise error_of(first_miss)
    results.value[~has_value] = complex(math.nan, math.nan)
    warnings.warn(f"{missed.sum()} of {missed.size} frequencies are not ok. The first is w = "
                  f"{w[missed][0]:g}, with {first_miss}", IntegrationWarning, stacklevel=3)
    return results
