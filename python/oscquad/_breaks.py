"""Where a traced function may have a kink or a jump. A trace shows these even if it fails."""
from __future__ import annotations

import math
from typing import Any, Callable, Iterator

import numpy as np

from ._functions import Interval, Points, attempt
from ._operations import ABS, AT_MOST, FLOOR, LESS, SIGN, SUBTRACT
from ._tape import Program, Tape

_MOST_WHOLE_NUMBERS, _MOST_HALVINGS = 10_000, 128

_SHARES = np.linspace(0, 1, 1025)
_DISTANCES = np.geomspace(1e-30, 1e30, 1025)


def _grid(interval: Interval) -> Points:
    """It is even on a finite interval, and has every scale about the limits and 0."""
    low, high = interval[:2]
    parts = [origin + side * _DISTANCES for origin in (low, 0, high) for side in (-1, 1)]
    x = np.concatenate([*parts, low * (1 - _SHARES) + high * _SHARES, [0]])
    return np.asarray(np.unique(x[np.isfinite(x) & (x >= low) & (x <= high)]))


def _crossings(u: Callable[[Points], Any], levels: Points | None, grid: Points) -> Points:
    """Where u reaches each level between two points of the grid; by default each whole number."""
    values = np.real(u(grid))
    grid, values = grid[np.isfinite(values)], values[np.isfinite(values)]
    if levels is None:
        if not (values.size and np.ptp(values) < _MOST_WHOLE_NUMBERS):
            return grid[:0]
        levels = np.arange(math.ceil(values.min()), values.max() + 1, dtype=float)
    levels = np.unique(levels)
    passed = np.searchsorted(levels, values, "right")
    counts = np.abs(np.diff(passed))
    gaps = np.repeat(np.arange(counts.size), counts)
    places = np.arange(gaps.size) - (np.cumsum(counts) - counts)[gaps]
    level = levels[np.minimum(passed[:-1], passed[1:])[gaps] + places]
    rises = values[gaps] < level
    below, above = grid[gaps + ~rises], grid[gaps + rises]
    for _ in range(_MOST_HALVINGS):
        middle = below / 2 + above / 2
        if ((middle == below) | (middle == above)).all():
            break
        is_below = np.real(u(middle)) < level
        below, above = np.where(is_below, middle, below), np.where(is_below, above, middle)
    return np.asarray(above)


def _levels(tape: Tape) -> Iterator[tuple[int, Points | None]]:
    """Steps, each with the values at which something changes."""
    yield from tape.knots
    for index, operation, operands in filter(None, tape.steps.copy()):
        if (threshold := tape.threshold(index)) is not None:
            yield 0, np.array([threshold])
        elif operation is LESS or operation is AT_MOST:
            yield tape.step(SUBTRACT, operands, 0), np.zeros(1)
        elif operation is ABS or operation is SIGN or operation is FLOOR:
            yield operands[0], None if operation is FLOOR else np.zeros(1)


def breaks_of(tape: Tape, interval: Interval) -> Points:
    """In order. A pair within one gap of the grid is missed, unless another break lies between."""
    found, grid = np.empty(0), None
    for index, levels in _levels(tape):
        if index != 0 or levels is None:
            with np.errstate(all="ignore"):
                grid = _grid(interval) if grid is None else grid
                inside = found[(found > interval.low) & (found < interval.high)]
                crossings = attempt(_crossings, Program(tape, index), levels,
                                    np.union1d(grid, inside))
            # An interpolant may raise outside the branch that f uses it on.
            levels = found if isinstance(crossings, Exception) else crossings
        found = np.union1d(found, levels[np.isfinite(levels)])
    return found
