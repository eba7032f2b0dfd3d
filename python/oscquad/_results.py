"""Results, and what a status other than ok does."""
from __future__ import annotations

import cmath
import math
import warnings
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Iterator, NamedTuple, Union

import numpy as np
from numpy.typing import NDArray

# These come with the best value that was found, or else with NaN.
HAS_VALUE = ("ok", "rounding", "budget", "unresolved")


class _Pair:
    """Unpacks as SciPy's (value, error). That value is real if every imaginary part is 0."""

    value: Any
    estimate: Any

    def __iter__(self) -> Iterator[Any]:
        is_complex = np.count_nonzero(abs(self.value.imag) > 0)
        return iter((self.value if is_complex else self.value.real, self.estimate))

    def __getitem__(self, index: int | slice) -> Any:
        return tuple(self)[index]


@dataclass(frozen=True)
class Result(_Pair):
    """`estimate` is of the absolute error, and NaN from a fixed rule with its n given. `where` is
    the x that the message speaks of, or NaN. `cause` is one word for why it is not ok. `symbolic`
    says that the integrand was read as a formula, so that nothing could hide between samples."""

    value: complex
    estimate: float
    evaluations: int
    status: str
    message: str
    where: float
    cause: str = "none"
    symbolic: bool = False

    def __str__(self) -> str:
        if self.status == "ok":
            return f"{self.value} ± {self.estimate:.1e}"
        cause, *advice = self.message.split("\n")
        place = "" if math.isnan(self.where) else f" (x = {self.where:g})"
        has_error = self.status in HAS_VALUE and not cmath.isnan(self.value + self.estimate)
        error = f"; the error is about {self.estimate:.1e}" if has_error else ""
        return "\n".join([f"{self.status}: {cause}{place}{error}", *advice])


@dataclass(frozen=True, eq=False)
class Results(_Pair):
    """Each has the shape of w, followed by that of a value of f. A value is NaN where the status
    gives none."""

    value: NDArray[np.complex128]
    estimate: NDArray[np.float64]
    evaluations: NDArray[np.int64]
    status: NDArray[np.str_]
    symbolic: bool = False

    def _arrays(self) -> tuple[NDArray[Any], ...]:
        return self.value, self.estimate, self.evaluations, self.status

    def _with(self, arrays: Iterable[NDArray[Any]]) -> Results:
        value, estimate, evaluations, status = arrays
        return Results(value, estimate, evaluations, status, self.symbolic)


class Sweep(NamedTuple):
    """Each component in turn at a flat list of w; with the first miss of each kind."""

    results: Results
    misses: list[Result]


Outcome = Union[Result, Sweep]


def misses_of(outcome: Outcome) -> list[Result]:
    return outcome.misses if isinstance(outcome, Sweep) else [outcome] * (outcome.status != "ok")


def sweep_of(outcome: Outcome) -> Sweep:
    if isinstance(outcome, Sweep):
        return outcome
    return Sweep(Results(np.array([outcome.value]), np.array([outcome.estimate]),
                         np.array([outcome.evaluations]), np.array([outcome.status]),
                         outcome.symbolic), misses_of(outcome))


def result_of(outcome: Outcome) -> Result:
    """Of the one w."""
    if isinstance(outcome, Result):
        return outcome
    value, estimate, evaluations, _ = (array.item() for array in outcome.results._arrays())
    miss = outcome.misses[0] if outcome.misses else None
    return Result(value, estimate, evaluations, *(
        (miss.status, miss.message, miss.where, miss.cause) if miss
        else ("ok", "ok", math.nan, "none")), outcome.results.symbolic)


def merged(old: Sweep, new: Sweep, rows: NDArray[np.bool_]) -> Sweep:
    """`old`, with these rows from `new`."""
    if not rows.any():
        return old
    value, estimate, evaluations, status = (
        np.where(rows, one, other)
        for one, other in zip(new.results._arrays(), old.results._arrays()))
    places = [(int(is_own.argmax()), miss) for sweep, own in ((old, ~rows), (new, rows))
              for miss in sweep.misses if (is_own := own & (status == miss.status)).any()]
    return Sweep(Results(value, estimate, evaluations, status,
                         old.results.symbolic and new.results.symbolic),
                 [miss for _, miss in sorted(places, key=lambda place: place[0])])


def has_value(results: Results) -> NDArray[np.bool_]:
    return np.asarray(np.isin(results.status, HAS_VALUE) & ~np.isnan(results.value))


def without_mask(w: Any) -> tuple[Any, NDArray[np.bool_] | None]:
    """Only the w that are not masked are computed."""
    if isinstance(w, np.ma.MaskedArray) and w.ndim:
        mask = np.broadcast_to(w.mask, w.shape)
        return np.asarray(w)[~mask], mask
    return w, None


def with_mask(results: Results, mask: NDArray[np.bool_] | None) -> Results:
    if mask is None:
        return results
    arrays = []
    for array in results._arrays():
        whole: Any = np.zeros(mask.shape + array.shape[1:], array.dtype).view(np.ma.MaskedArray)
        whole[~mask], whole[mask] = array, np.ma.masked
        arrays.append(whole)
    return results._with(arrays)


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


def checked(result: Result, stacklevel: int) -> Result:
    if result.status not in HAS_VALUE or cmath.isnan(result.value):
        raise error_of(result)
    if result.status != "ok":
        warnings.warn(str(result), IntegrationWarning, stacklevel)
    return result


def joined(sweeps: list[Sweep]) -> Sweep:
    """Of one for each component."""
    fields = zip(*(results._arrays() for results, _ in sweeps))
    return sweeps[0] if len(sweeps) == 1 else Sweep(
        sweeps[0].results._with(map(np.concatenate, fields)),
        [miss for _, misses in sweeps for miss in misses])


def all_checked(sweep: Sweep, w_at: Callable[[int], float], w_shape: tuple[int, ...],
                shape: tuple[int, ...], stacklevel: int) -> Results:
    """The values of f have that shape."""
    rows = math.prod(w_shape)
    results = sweep.results._with(
        np.ascontiguousarray(each.reshape(math.prod(shape), rows).T).reshape(w_shape + shape)
        for each in sweep.results._arrays())
    if not sweep.misses:
        return results
    first_miss = sweep.misses[0]
    component, row = divmod(int(np.argmax(sweep.results.status != "ok")), rows)
    is_valued = has_value(results)
    if not is_valued.any():
        raise error_of(first_miss)
    results.value[~is_valued] = complex(math.nan, math.nan)
    which = [f"component {list(map(int, np.unravel_index(component, shape)))}"] if shape else []
    which += [f"w = {w_at(row):g}"] if w_shape else []
    warnings.warn(f"{(results.status != 'ok').sum()} of {is_valued.size} "
                  f"{'values' if shape else 'frequencies'} are not ok. The first is "
                  f"{' at '.join(which)}, with {first_miss}", IntegrationWarning, stacklevel)
    return results
