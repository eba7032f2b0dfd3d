"""A tabulated f: a pair of arrays, or one of SciPy's interpolants. SciPy is not imported."""
from __future__ import annotations

import math
import numbers
import operator
import sys
from types import FrameType
from typing import Any, Iterator, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._functions import Function, Interval, Points

# A limit may miss a knot by rounding, as with np.logspace or np.arange: by these shares of the knot
# and of the rows' spacing.
_SLACK_OF_SIZE, _SLACK_OF_SPACING = 1e-14, 1e-10

# A knot so near a declared point, relative to its size, is that point: their own rounding is as
# large. A pole could not be integrated between the two.
_SAME_POINT = 2.0**-51


class Table(NamedTuple):
    """A function that takes arrays, and the knots within the interval at which to cut it."""

    function: Function
    knots: Points
    terms: int  # of its polynomial between those; 0 if it is none


def table_of(f: Any, interval: Interval, most_knots: float, by_pieces: bool) -> Table | None:
    """None for a function that is no table. An interpolant with too many knots is not cut.
    `by_pieces` says that the library has a closed form for a polynomial piece of this integral."""
    if not callable(f):
        if isinstance(f, (str, dict)) or operator.length_hint(f) != 2:
            raise TypeError("f must be a function of x, or a pair of arrays (x, y); not this "
                            f"{type(f).__name__}")
        x, y = _column("x", f[0], "iuf"), _column("y", f[1], "biufc")
        return _table(_joined_by_lines(x, y, interval), x, interval, 2 if by_pieces else 0)
    knots = knots_of(f)
    if knots is None:
        return None
    for end, limit in _ends_passed(knots, interval):
        beyond = math.ulp(max(abs(end), knots[-1] - knots[0]))
        try:
            is_nan = np.isnan(f(np.array([end + math.copysign(beyond, limit - end)]))).any()
        except ValueError as error:
            raise _outside(limit, knots) from error
        if is_nan and math.isinf(limit):
            return None  # as for any function, that will do if it has died away by then
        if is_nan:
            raise _outside(limit, knots)
    terms = _terms_of(_unwrapped(f)) if by_pieces else 0
    if getattr(f, "extrapolate", None) == "periodic":
        knots, terms = _repeated(knots, interval, most_knots), 0  # it rounds x
    table = _table(f, knots, interval, terms)
    return Table(f, knots[:0], 0) if table.knots.size > most_knots else table


def _table(f: Function, knots: Points, interval: Interval, terms: int) -> Table:
    """Polynomial pieces need every inner knot, however near a limit it is."""
    if not terms:
        return Table(f, cuts_at(knots, interval), 0)
    first, end = knots.searchsorted([math.nextafter(interval.low, math.inf), interval.high])
    if first == 0 and not _is_beyond(knots, 0, interval.low, -1):
        first = 1
    if end == knots.size and not _is_beyond(knots, end - 1, interval.high, 1):
        end -= 1
    return Table(f, knots[first:end], terms)


def _unwrapped(interpolant: Any) -> Any:
    """Nothing public has the knots of a quadratic interp1d."""
    return (hasattr(interpolant, "x") and getattr(interpolant, "_spline", None)) or interpolant


def _terms_of(interpolant: Any) -> int:
    if hasattr(interpolant, "get_knots"):  # UnivariateSpline
        return int(interpolant._eval_args[2]) + 1
    if hasattr(interpolant, "t"):  # BSpline
        return int(interpolant.k) + 1
    if hasattr(interpolant, "c") and hasattr(interpolant, "x"):  # PPoly and its kin
        return len(interpolant.c)
    return 2 if getattr(interpolant, "_kind", None) in ("linear", "nearest") else 0  # interp1d


def _column(name: str, given: Any, kinds: str) -> NDArray[Any]:
    values = np.asanyarray(given)
    if values.dtype == object:  # as from pandas' Float64, whose NA is no number
        values = np.reshape([one if isinstance(one, (numbers.Number, str)) else math.nan
                             for one in values.flat], values.shape)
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
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        is_finite = np.isfinite(x) & np.isfinite(y).reshape(x.size, -1).all(axis=1)
        raise ValueError(f"the table is NaN or infinite in row {is_finite.argmin()}, counting "
                         "from 0")
    row = 1 + (x[1:] > x[:-1]).argmin()  # the first that does not rise, if there is one
    if x[row] == x[row - 1]:
        raise ValueError(f"the table has x = {x[row]} repeated in rows {row - 1} and {row}, "
                         "counting from 0: merge them, or at a jump split the integral")
    if x[row] < x[row - 1]:
        raise ValueError(f"the table is not sorted by increasing x: {x[row]} follows {x[row - 1]} "
                         f"in row {row}, counting from 0")


def _joined_by_lines(x: Points, y: NDArray[Any], interval: Interval) -> Function:
    if y.ndim > 1 and len(y) != x.size and y.shape[-1] == x.size:  # such as [y1, y2]
        y = np.moveaxis(y, -1, 0)
    _check_rows(x, y)
    if passed := _ends_passed(x, interval):
        raise _outside(passed[0][1], x)
    if y.ndim == 1:
        return lambda t: np.interp(t, x, y)
    columns = np.ascontiguousarray(y.reshape(x.size, -1).T)
    return lambda t: np.reshape([np.interp(t, x, column) for column in columns],
                                y.shape[1:] + np.shape(t))


def _is_beyond(knots: Points, index: int, limit: float, outwards: int) -> bool:
    """Whether the limit lies on that side of the knot, by more than rounding."""
    knot = knots.item(index)
    if (distance := outwards * (limit - knot)) <= 0:
        return False
    below, above = max(index - 1, 0), min(index + 1, knots.size - 1)
    spacing = (knots.item(above) - knots.item(below)) / max(above - below, 1)
    return bool(distance > _SLACK_OF_SIZE * abs(knot) + _SLACK_OF_SPACING * spacing)


def _ends_passed(knots: Points, interval: Interval) -> list[tuple[float, float]]:
    """Each end of the table that a limit lies beyond, with that limit."""
    return [(knots[k], limit) for k, limit, outwards in ((0, interval.low, -1),
                                                         (knots.size - 1, interval.high, 1))
            if _is_beyond(knots, k, limit, outwards)]


def _outside(limit: float, knots: Points) -> ValueError:
    return ValueError(f"the limit {limit} lies outside the table, whose x runs from {knots[0]} to "
                      f"{knots[-1]}")


def cuts_at(knots: Points, interval: Interval) -> Points:
    first, end = knots.searchsorted([interval.low, interval.high]).tolist()
    while first < end and not _is_beyond(knots, first, interval.low, -1):
        first += 1
    while first < end and not _is_beyond(knots, end - 1, interval.high, 1):
        end -= 1
    cuts = knots[first:end]
    if interval.declared:
        declared = np.sort(interval.declared)
        reach = _SAME_POINT * np.abs(cuts)
        nearest = declared.take(np.searchsorted(declared, cuts - reach), mode="clip")
        cuts = np.where(np.abs(nearest - cuts) <= reach, nearest, cuts)
    return np.asarray(cuts)


def knots_of(interpolant: Any) -> Points | None:
    """None unless it is SciPy's. A subclass with a __call__ of its own may have them in log x."""
    if not getattr(type(interpolant).__call__, "__module__", "").startswith("scipy.interpolate"):
        return None
    interpolant = _unwrapped(interpolant)
    if hasattr(interpolant, "get_knots"):  # UnivariateSpline
        knots = interpolant.get_knots()
    elif hasattr(interpolant, "t"):  # BSpline, which holds between these
        knots = interpolant.t[interpolant.k:len(interpolant.t) - interpolant.k]
    elif hasattr(interpolant, "x_bds"):  # interp1d, taking the nearest row
        knots = np.concatenate([interpolant.x[:1], interpolant.x_bds, interpolant.x[-1:]])
    elif hasattr(interpolant, "grid"):  # RegularGridInterpolator
        knots = interpolant.grid[0]
        if interpolant.method == "nearest":
            knots = np.concatenate([knots[:1], (knots[1:] + knots[:-1]) / 2, knots[-1:]])
    elif hasattr(interpolant, "nodes"):  # Rbf
        knots = interpolant.xi[0]
    else:  # interp1d, and PPoly with its kin. A polynomial has no knots.
        knots = getattr(interpolant, "x", None)
    return _in_order(knots)


def _in_order(knots: Any) -> Points | None:
    if not isinstance(knots, np.ndarray) or knots.ndim != 1:
        return None
    knots = knots[np.isfinite(knots)].astype(float, copy=False)
    if not (knots[1:] > knots[:-1]).all():
        knots = np.unique(knots)
    return knots if knots.size > 1 else None


def frames_of(package: str, outermost: FrameType | None) -> Iterator[FrameType]:
    """Those of its functions that are being called, within that frame."""
    frame: FrameType | None = sys._getframe()
    while frame and frame is not outermost:
        if frame.f_globals.get("__name__", "").startswith(package):
            yield frame
        frame = frame.f_back


def knots_in_use(outermost: FrameType | None) -> Points | None:
    """Those of an interpolant, or of splev, that is being called."""
    for frame in frames_of("scipy.interpolate", outermost):
        spline = frame.f_locals.get("tck")
        knots = (_in_order(spline[0]) if isinstance(spline, (tuple, list))
                 else knots_of(frame.f_locals.get("self")))
        if knots is not None:
            return knots
    return None


def _repeated(knots: Points, interval: Interval, most_knots: float) -> Points:
    period = knots[-1] - knots[0]
    first, last = np.floor((np.array(interval[:2]) - knots[0]) / period)
    if not (last - first) * knots.size < most_knots:
        return knots
    shifts = period * np.arange(first, last + 2)
    return np.asarray(np.unique(np.add.outer(shifts, knots[:-1])))
