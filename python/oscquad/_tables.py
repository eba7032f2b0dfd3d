"""A tabulated f: a pair of arrays, or one of SciPy's interpolants. SciPy is not imported."""
from __future__ import annotations

import math
import operator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._functions import Function, Interval, Points

# A limit may miss a knot by rounding, as with np.logspace or np.arange: by these shares of the knot
# and of the rows' spacing.
_SLACK_OF_SIZE, _SLACK_OF_SPACING = 1e-14, 1e-10

# A knot so near a declared point, relative to its size, is that point: their own rounding is as
# large. A pole could not be integrated between the two.
_SAME_POINT = 2.0**-51

# A change within two ulps of x is a jump if it is this share of the values at the nearest knots.
_LEAST_JUMP = 1e-8


class Table(NamedTuple):
    """A function that takes arrays, and the knots within the interval at which to cut it."""

    function: Function
    knots: Points


def table_of(f: Any, interval: Interval, most_knots: float) -> Table | None:
    """None for a function that is no table. An interpolant with too many knots is not cut."""
    if not callable(f):
        if isinstance(f, (str, dict)) or operator.length_hint(f) != 2:
            raise TypeError("f must be a function of x, or a pair of arrays (x, y); not this "
                            f"{type(f).__name__}")
        return _joined_by_lines(_column("x", f[0], "iuf"), _column("y", f[1], "biufc"), interval)
    # A subclass with a __call__ of its own may have its knots in log x.
    is_scipys = getattr(type(f).__call__, "__module__", "").startswith("scipy.interpolate")
    knots = _knots_of(f) if is_scipys else None
    if knots is None:
        return None
    for end, limit in _ends_passed(knots, interval):
        try:
            is_nan = np.isnan(f(np.nextafter([end], limit))).any()
        except ValueError as error:
            raise _outside(limit, knots) from error
        if is_nan and math.isinf(limit):
            return None  # as for any function, that will do if it has died away by then
        if is_nan:
            raise _outside(limit, knots)
    if getattr(f, "extrapolate", None) == "periodic":
        knots = _repeated(knots, interval, most_knots)
    cuts = _cuts_at(knots, interval)
    return Table(f, cuts[:0]) if cuts.size > most_knots else Table(_open_at_jumps(f, cuts), cuts)


def _column(name: str, given: Any, kinds: str) -> NDArray[Any]:
    values = np.asanyarray(given)
    if values.dtype.kind not in kinds:
        raise TypeError(f"the table's {name} must be {'' if 'c' in kinds else 'real '}numbers, "
                        f"not {values.dtype}")
    doubles = np.array(values, complex if values.dtype.kind == "c" else float)
    if isinstance(values, np.ma.MaskedArray):
        doubles[values.mask] = np.nan
    return doubles


def _check_rows(x: Points, y: NDArray[Any]) -> None:
    if x.ndim != 1 or x.size < 2 or y.shape[:1] != x.shape:
        raise ValueError("the table must have two rows or more, and a y for each x; but x has the "
                         f"shape {x.shape}, and y {y.shape}")
    is_finite = np.isfinite(x) & np.isfinite(y).reshape(x.size, -1).all(axis=1)
    if not is_finite.all():
        raise ValueError(f"the table is NaN or infinite in row {is_finite.argmin()}, counting "
                         "from 0")
    row = 1 + np.argmin(np.diff(x) > 0)  # the first that does not rise, if there is one
    if x[row] == x[row - 1]:
        raise ValueError(f"the table has x = {x[row]} repeated in rows {row - 1} and {row}, "
                         "counting from 0: merge them, or at a jump split the integral")
    if x[row] < x[row - 1]:
        raise ValueError(f"the table is not sorted by increasing x: {x[row]} follows {x[row - 1]} "
                         f"in row {row}, counting from 0")


def _joined_by_lines(x: Points, y: NDArray[Any], interval: Interval) -> Table:
    if y.ndim > 1 and len(y) != x.size and y.shape[-1] == x.size:  # such as [y1, y2]
        y = np.moveaxis(y, -1, 0)
    _check_rows(x, y)
    if passed := _ends_passed(x, interval):
        raise _outside(passed[0][1], x)
    if y.ndim == 1:
        return Table(lambda t: np.interp(t, x, y), _cuts_at(x, interval))
    columns = np.ascontiguousarray(y.reshape(x.size, -1).T)
    return Table(lambda t: np.reshape([np.interp(t, x, column) for column in columns],
                                      y.shape[1:] + np.shape(t)), _cuts_at(x, interval))


def _slack(knots: Points) -> Points:
    return np.asarray(_SLACK_OF_SIZE * np.abs(knots) + _SLACK_OF_SPACING * np.gradient(knots))


def _ends_passed(knots: Points, interval: Interval) -> list[tuple[float, float]]:
    """Each end of the table that a limit lies beyond, with that limit."""
    slack = _slack(knots)
    return [(knots[k], limit) for k, limit, outwards in ((0, interval.low, -1),
                                                         (-1, interval.high, 1))
            if outwards * (limit - knots[k]) > slack[k]]


def _outside(limit: float, knots: Points) -> ValueError:
    return ValueError(f"the limit {limit} lies outside the table, whose x runs from {knots[0]} to "
                      f"{knots[-1]}")


def _cuts_at(knots: Points, interval: Interval) -> Points:
    slack = _slack(knots)
    cuts = knots[(knots - slack > interval.low) & (knots + slack < interval.high)]
    declared = np.sort(interval.declared)
    if declared.size:
        reach = _SAME_POINT * np.abs(cuts)
        nearest = declared.take(np.searchsorted(declared, cuts - reach), mode="clip")
        cuts = np.where(np.abs(nearest - cuts) <= reach, nearest, cuts)
    return np.asarray(cuts)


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
    elif hasattr(interpolant, "nodes"):  # Rbf
        knots = interpolant.xi[0]
    else:  # interp1d, and PPoly with its kin. A polynomial has no knots.
        knots = getattr(interpolant, "x", None)
    knots = np.unique(knots[np.isfinite(knots)]).astype(float) if np.ndim(knots) == 1 else ()
    return np.asarray(knots) if len(knots) > 1 else None


def _repeated(knots: Points, interval: Interval, most_knots: float) -> Points:
    period = knots[-1] - knots[0]
    first, last = np.floor((np.array(interval[:2]) - knots[0]) / period)
    if not (last - first) * knots.size < most_knots:
        return knots
    shifts = period * np.arange(first, last + 2)
    return np.asarray(np.unique(np.add.outer(shifts, knots[:-1])))


def _open_at_jumps(interpolant: Function, knots: Points) -> Function:
    """A jump's value belongs to one side only, and the other would be bisected down to an ulp. A
    NaN makes the library fill it in from each side."""
    if not knots.size:
        return interpolant
    axis = getattr(interpolant, "axis", 0)
    left, right = (np.moveaxis(interpolant(np.nextafter(knots, side)), axis, 0)
                   for side in (-np.inf, np.inf))
    nearest = np.arange(knots.size) + [[-1], [0], [1]]
    sizes = (np.abs(left) + np.abs(right)).take(nearest, axis=0, mode="clip").sum(axis=0)
    jumps = knots[(np.abs(right - left) > _LEAST_JUMP * sizes).reshape(knots.size, -1).any(axis=1)]
    if not jumps.size:
        return interpolant

    def opened(x: Points) -> NDArray[Any]:
        values = np.array(interpolant(x))
        is_jump = jumps.take(np.searchsorted(jumps, x), mode="clip") == x
        (np.moveaxis(values, axis, 0) if np.ndim(x) else values)[is_jump] = np.nan
        return values

    return opened
