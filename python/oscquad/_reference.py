"""Truths of formulas and of traced functions."""
from __future__ import annotations

import operator
import warnings
from dataclasses import replace
from decimal import Context, Decimal
from typing import Any, overload

from ._as_formula import HANGS_ON_ULPS, TracedIntegral
from ._callbacks import quietly
from ._formulas import Constant, Definitions, Formula, Frequencies, Reference
from ._functions import Function
from ._problem import Problem, options_of
from ._results import IntegrationWarning, Result, error_of
from ._tracing import traced
from ._writing import MeantWriter


def _as_far_as_shared(found: Reference, shifted: Reference) -> Reference:
    """With only the digits that both have."""
    size = max(abs(found.re), abs(found.im))
    change = 4 * (abs(found.re - shifted.re) + abs(found.im - shifted.im))
    digits = min(found.digits, shifted.digits,
                 max(0, (size / change).adjusted()) if change and size else found.digits)
    last = Decimal(1).scaleb(size.adjusted() + 1 - digits)
    re, im = (part.quantize(last, context=Context(digits + 2)) if part else part
              for part in (found.re, found.im))
    return found if digits == found.digits else Reference(re, im, digits, found.certified)


class _OfFunction:
    """A formula whose truths allow for the rounding of the function's constants."""

    def __init__(self, f: Function, a: Any, b: Any, w: Any, args: object,
                 principal_value: bool) -> None:
        problem = Problem(f, a, b, None, None, (), (), (), None, "exp", 0, args, None,
                          options_of("auto", None, 1e-10, 0, 0, None, None))
        with quietly():
            self._integral = TracedIntegral(problem, [traced(problem.functions[0])],
                                            principal_value)
        writer = MeantWriter()
        self.formula, self._has_w = self._integral.formula(w, writer), w is not None
        self._rounded = list(writer.rounded.values())
        self._shifted = self._integral.formula(w, MeantWriter(-1)) if self._rounded else None

    def truth(self, row: int, digits: int) -> tuple[Reference, Result]:
        found, result = self.formula.truth(row, digits)
        if result.status == "divergent":
            w = self.formula.frequency(row) if self._has_w else None
            is_sure = "divergent" in self._integral.sweep(w).results.status
            return found, result if is_sure else replace(result, status="unresolved",
                                                         message=HANGS_ON_ULPS)
        if not (self._shifted and found.digits):
            return found, result
        shifted, _ = self._shifted.truth(row, min(digits, 20))
        shared = _as_far_as_shared(found, shifted) if shifted.digits else replace(found, digits=0)
        return shared, result if shared is found else replace(
            result, status="unresolved", message=f"Python has rounded numbers such as "
            f"{self._rounded[0]!r}: give a formula, in a string")


@overload
def reference(f: str | Function, a: Constant, b: Constant,  # type: ignore[misc]
              w: Constant | None = ..., *, digits: int = ..., args: object = ...,
              let: Definitions | None = ..., variable: str | None = ...,
              principal_value: bool = ...) -> Reference:
    ...


@overload
def reference(f: str | Function, a: Constant, b: Constant, w: Frequencies, *, digits: int = ...,
              args: object = ..., let: Definitions | None = ..., variable: str | None = ...,
              principal_value: bool = ...) -> list[Reference]:
    ...


def reference(f: str | Function, a: Constant, b: Constant, w: Constant | Frequencies | None = None,
              *, digits: int = 50, args: object = (), let: Definitions | None = None,
              variable: str | None = None,
              principal_value: bool = False) -> Reference | list[Reference]:
    """The integral of f from a to b, to so many digits: at most 300.

    f is a formula, or a function that can be traced. The other arguments are those of quad, so a
    function is multiplied by exp(i w x). For several w it returns a flat list. A value with fewer
    digits comes with an IntegrationWarning. Where there is none, it raises IntegrationError.
    """
    if callable(f):
        if let or variable:
            raise TypeError("let and variable go with a formula. A function takes args=")
        source = _OfFunction(f, a, b, w, args, principal_value)
        formula, truth = source.formula, source.truth
    elif isinstance(args, tuple) and not args:
        formula = Formula(f, a, b, w, let, variable, principal_value)
        truth = formula.truth
    else:
        raise TypeError("args go with a function. A formula takes let=")
    each = []
    for row in range(formula.rows):
        found, result = truth(row, operator.index(digits))
        place = f"at w = {formula.frequency(row):g}, " if formula.shape else ""
        if not found.digits and result.status != "rounding":  # which is 0, as far as can be told
            raise error_of(replace(result, message=place + result.message))
        if result.status != "ok":
            warnings.warn(f"{place}only {found.digits} of {digits} digits can be trusted: "
                          f"{result.message}", IntegrationWarning, 2)
        each.append(found)
    return each if formula.shape else each[0]
