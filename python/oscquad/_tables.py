"""Tabulated functions: a pair of arrays, or one of SciPy's interpolants. SciPy is not imported."""
from __future__ import annotations

import operator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._functions import Function, Interval, Points

# Points so near, relative to their size, are meant to be one: np.logspace misses its ends. The
# library also needs that much room beside a pole.
_SLACK = 2.0**-42

# A relative change within two ulps of x that is a jump.
_LEAST_JUMP = 1e-8


class Table(NamedTuple):
    """A function that takes arrays, and is smooth between its knots within the interval."""

    function: Function
    knots: Points


def _column(name: str, given: Any, kinds: str) -> NDArray[Any]:
    values = np.asanyarray(given)
    if values.dtype.kind not in kinds:
        raise TypeError(f"{name} must be {'' if 'c' in kinds else 'real '}numbers, "
                        f"not {values.dtype}")
    doubles = np.array(values, complex if values.dtype.kind == "c" else float)
    if isinstance(values, np.ma.MaskedArray):
        doubles[values.mask] = np.nan
    return doubles


def _check_rows(name: str, x: Points, y: NDArray[Any]) -> None:
    if x.ndim != 1 or x.size < 2 or y.shape[:1] != x.shape:
        raise ValueError(f"{name} must have two rows or more, and a y for each x; but x has the "
                         f"shape {x.shape}, and y {y.shape}")
    for row in np.flatnonzero(~np.isfinite(x) | ~np.isfinite(y).reshape(x.size, -1).all(axis=1)):
        raise ValueError(f"{name} is NaN or infinite in row {row}, counting from 0")
    for row in np.flatnonzero(np.diff(x) <= 0) + 1:
        if x[row] == x[row - 1]:
            raise ValueError(f"{name} has x = {x[row]} repeated in rows {row - 1} and {row}, "
                             "counting from 0: merge them, or at a jump split the integral")
        raise ValueError(f"{name} is not sorted by increasing x: {x[row]} follows {x[row - 1]} in "
                         f"row {row}, counting from 0")


def _ends_passed(knots: Points, interval: Interval) -> list[tuple[float, float]]:
    """Each end of the table that a limit lies beyond, with that limit."""
    return [(end, limit) for end, limit, outwards in ((knots[0], interval.low, -1),
                                                      (knots[-1], interval.high, 1))
            if outwards * (limit - end) > _SLACK * abs(end)]


def _inside(knots: Points, interval: Interval) -> Points:
    """The knots to cut at. One that just misses a limit or a declared point is moved onto it."""
    slack = _SLACK * np.abs(knots)
    is_inside = (knots - slack > interval.low) & (knots + slack < interval.high)
    declared = np.sort(np.concatenate(interval.declared))
    if declared.size:
        nearest = declared.take(np.searchsorted(declared, knots - slack), mode="clip")
        knots = np.where(np.abs(nearest - knots) <= slack, nearest, knots)
    return np.asarray(knots[is_inside])


def _outside(name: str, limit: float, knots: Points) -> ValueError:
    return ValueError(f"the limit {limit} lies outside {name}, whose x runs from {knots[0]} to "
                      f"{knots[-1]}")


def _joined_by_lines(name: str, rows: Any, interval: Interval) -> Table:
    x, y = _column(f"x in {name}", rows[0], "iuf"), _column(f"y in {name}", rows[1], "biufc")
    if y.ndim > 1 and len(y) != x.size:  # such as [y1, y2]
        y = np.moveaxis(y, -1, 0) if y.shape[-1] == x.size else y
    _check_rows(name, x, y)
    for _, limit in _ends_passed(x, interval):
        raise _outside(name, limit, x)
    if y.ndim == 1:
        return Table(lambda t: np.interp(t, x, y), _inside(x, interval))
    columns = np.ascontiguousarray(y.reshape(x.size, -1).T)
    return Table(lambda t: np.reshape([np.interp(t, x, column) for column in columns],
                                      y.shape[1:] + np.shape(t)), _inside(x, interval))


def _knots_of(interpolant: Any) -> Points | None:
    interpolant = getattr(interpolant, "_spline", None) or interpolant  # in an interp1d
    if hasattr(interpolant, "get_knots"):  # UnivariateSpline
        knots = interpolant.get_knots()
    elif hasattr(interpolant, "t"):  # BSpline, which holds between these
        knots = interpolant.t[interpolant.k:len(interpolant.t) - interpolant.k]
    elif hasattr(interpolant, "x_bds"):  # interp1d, taking the nearest row
        knots = np.concatenate([interpolant.x[:1], interpolant.x_bds, interpolant.x[-1:]])
    elif hasattr(interpolant, "grid"):  # RegularGridInterpolator
        knots = interpolant.grid[0]
    else:  # interp1d, and PPoly with its kin. A polynomial has no knots.
        knots = getattr(interpolant, "x", None)
    return np.unique(knots[np.isfinite(knots)]).astype(float) if np.ndim(knots) == 1 else None


def _has_value(interpolant: Function, x: float) -> bool:
    try:
        return not np.isnan(interpolant(np.array([x]))).any()
    except ValueError:
        return False


def _open_at_jumps(interpolant: Function, knots: Points) -> Function:
    """A jump's value belongs to one side only, and the other would be bisected down to an ulp. A
    NaN makes the library fill it in from each side."""
    axis = getattr(interpolant, "axis", 0)
    left, right = (np.moveaxis(interpolant(np.nextafter(knots, side)), axis, 0)
                   for side in (-np.inf, np.inf))
    changes = np.abs(right - left) > _LEAST_JUMP * (np.abs(left) + np.abs(right))
    jumps = knots[changes.any(axis=tuple(range(1, changes.ndim)))]

    def opened(x: Points) -> NDArray[Any]:
        values = np.array(interpolant(x))
        is_jump = jumps.take(np.searchsorted(jumps, x), mode="clip") == x
        (np.moveaxis(values, axis, 0) if np.ndim(x) else values)[is_jump] = np.nan
        return values

    if jumps.size:
        return opened
    return interpolant


def table_of(name: str, given: Any, interval: Interval) -> Table | None:
    """None for a function that is no table."""
    if not callable(given):
        if isinstance(given, (str, dict)) or operator.length_hint(given) != 2:
            raise TypeError(f"{name} must be a function of x, or a pair of arrays (x, y); "
                            f"not this {type(given).__name__}")
        return _joined_by_lines(f"the table {name}", given, interval)
    # A subclass with a __call__ of its own may have its knots in log x.
    if not getattr(type(given).__call__, "__module__", "").startswith("scipy.interpolate"):
        return None
    knots = _knots_of(given)
    if knots is None:
        return None
    for end, limit in _ends_passed(knots, interval):
        if not _has_value(given, np.nextafter(end, limit)):
            raise _outside(f"the interpolant {name}", limit, knots)
    inside = _inside(knots, interval)
    checked = inside[(inside > knots[0]) & (inside < knots[-1])]
    return Table(_open_at_jumps(given, checked) if checked.size else given, inside)
