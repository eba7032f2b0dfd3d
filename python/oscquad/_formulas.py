"""An integrand in text: its arguments as an oq_text, and its values and truths."""
from __future__ import annotations

import math
import numbers
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Mapping, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._advice import advised
from ._functions import Points
from ._problem import Options
from ._results import Result, Sweep
from ._sweeps import swept

Constant = Union[str, complex, numbers.Rational, Decimal]
Frequencies = Union[Sequence[Any], NDArray[Any]]
Definitions = Mapping[str, Constant]


def _text_of(name: str, given: object) -> str:
    if isinstance(given, np.ndarray) and given.size == 1:
        given = given.item()
    if isinstance(given, (str, Decimal)):
        return str(given)
    if isinstance(given, numbers.Rational):
        whole = str(int(given.numerator))
        return whole if given.denominator == 1 else f"({whole}/{given.denominator})"
    if not isinstance(given, numbers.Complex):
        raise TypeError(f"{name} must be a number or a formula, not {given!r}")
    if math.isnan(abs(complex(given))):
        raise ValueError(f"{name} is NaN")
    # Such as mpmath's numbers are taken with the digits that they print.
    real, imag = (_core.number_text(float(part)) if float(part) == part else str(part)
                  for part in (given.real, given.imag))
    return f"({real}+({imag})*sqrt(-1))" if given.imag else real


def _are_doubles(w: Frequencies) -> bool:
    """Unless some would be rounded."""
    values = np.asarray(w)
    return values.dtype.kind in "fiu" and values.itemsize <= 8 and (
        (values is w and values.dtype.kind == "f") or bool((abs(values) < 2**53).all()))


class Formula:
    """With a row for each w. `shape` is theirs: () for one number."""

    def __init__(self, text: str, a: Constant, b: Constant, w: Any, let: Definitions | None,
                 variable: str | None, principal_value: bool) -> None:
        if not isinstance(text, str):
            raise TypeError(f"f must be a formula in a string, not {type(text).__name__}")
        if not isinstance(let or {}, Mapping):
            raise TypeError('let must map names to values, as in let={"a": 2}')
        self.shape: tuple[int, ...] = () if isinstance(w, (str, int, float)) else np.shape(w)
        w_list, w_values = self._frequencies(w)
        self._integral, self.rows, has_idle_w = _core.create_integral(
            text, _text_of("a", a), _text_of("b", b), w_list, w_values,
            tuple(f"{name}={_text_of(name, value)}" for name, value in (let or {}).items()),
            variable, principal_value)
        if has_idle_w and 0 not in self.shape:
            raise ValueError("the formula has no w, and nothing is multiplied onto it: write the "
                             "oscillation in it, with each *, as in exp(x)*cos(w*x); or give no w")
        if isinstance(w, str) and (self.rows > 1 or ":" in w):
            self.shape = (self.rows,)
        elif 0 in self.shape:
            self.rows = 0
        elif self.rows != math.prod(self.shape):
            raise ValueError("each w in a list must be one number")

    def _frequencies(self, w: Any) -> tuple[str | None, bytes | None]:
        if not self.shape:
            return None if w is None else _text_of("w", w), None
        if 0 in self.shape:
            return "1", None
        if _are_doubles(w):
            return None, np.asarray(w, np.float64).tobytes()
        return ",".join(_text_of("w", one) for one in np.array(w, object).flat), None

    def frequency(self, row: int) -> float:
        return _core.frequency(self._integral, row)

    def sweep(self, options: Options) -> Sweep:
        results, misses = (swept(self.rows, True, _core.sweep_integral, self._integral, options)
                           if self.rows else swept(0, True, lambda arrays: []))
        return Sweep(results, list(map(advised, misses)))

    def values(self, x: Points) -> NDArray[np.complex128]:
        """Of the integrand, to a few ulps."""
        return np.frombuffer(_core.values(self._integral, x.tobytes()), np.complex128)

    def truth(self, row: int, digits: int) -> tuple[Reference, Result]:
        re, im, trusted, certified, status, message, cause = _core.truth(
            self._integral, row, digits)
        found = Reference(Decimal(re), Decimal(im), trusted, bool(certified))
        return found, advised(Result(complex(found), math.nan, 0, status, message, math.nan, cause,
                                     True))


@dataclass(frozen=True)
class Reference:
    """`re` and `im` have only the digits that can be trusted, and `digits` counts those of |I|.
    `certified` says that enclosures bounded the integrand on the whole interval."""

    re: Decimal
    im: Decimal
    digits: int
    certified: bool

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))
