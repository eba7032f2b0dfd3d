"""Writes traced functions as formulas.

Python has already rounded their constants. A short decimal, a small fraction, and either of them
times pi, are read as meant. Any other float is known only to a few ulps.
"""
from __future__ import annotations

import functools
import itertools
import math
import re
import sys
from fractions import Fraction
from typing import Any

import numpy as np

from ._operations import ABS, COMPLEX, DIVIDE, MULTIPLY, NEGATE, POWER, RAISES, SUBTRACT, WHERE
from ._tape import Program

# For some steps, the value that each is to have at some x.
Pins = dict[int, dict[float, str]]

_EPSILON = sys.float_info.epsilon
_MOST_DENOMINATOR, _MOST_EXACT_BITS = 1000, 32

# A formula may have 4,096 letters, and be nested 64 deep. A bracket may hold a sign as well.
_MOST_LETTERS, _MOST_DEPTH = 900, 26

# These are 0 only where an operand is.
KEEP_ZEROS = (MULTIPLY, DIVIDE, NEGATE, ABS, POWER)


def _short(value: float, ulps: float) -> str | None:
    reach = ulps * _EPSILON * abs(value)
    if abs(float(decimal := f"{value:.10g}") - value) <= reach:
        return decimal
    fraction = Fraction(value).limit_denominator(_MOST_DENOMINATOR)
    is_small = abs(fraction) < _MOST_DENOMINATOR
    return str(fraction) if is_small and abs(float(fraction) - value) <= reach else None


def is_short(value: float) -> bool:
    """As a formula's w is if it means a decimal."""
    return float(f"{value:.10g}") == value


@functools.lru_cache(maxsize=1024)
def meant(value: float) -> str | None:
    """The number that was meant, if that can be told."""
    if short := _short(value, 0):
        return f"({short})"
    mantissa, exponent = math.frexp(value)
    if (whole := math.ldexp(mantissa, _MOST_EXACT_BITS)).is_integer():
        return f"({whole:.0f}*2^{exponent - _MOST_EXACT_BITS})"
    return f"({short}*pi)" if (short := _short(value / math.pi, 2)) else None


def _depth(text: str) -> int:
    return max(itertools.accumulate(1 if one == "(" else -1 for one in re.findall("[()]", text)))


class Writer:
    """It takes each number as it is printed. `let` gains the parts of a long formula."""

    def __init__(self) -> None:
        self.let: dict[str, str] = {}

    def real(self, value: float) -> str:
        return f"{value:.17g}" if value >= 0 else f"({value:.17g})"

    def number(self, value: complex) -> str:
        if type(value) is not complex:
            return self.real(value)  # type: ignore[arg-type]
        imaginary = f"{self.real(value.imag)}*i"
        return f"({self.real(value.real)}+{imaginary})" if value.real else f"({imaginary})"

    def limit(self, value: float) -> str:
        return self.real(value) if math.isfinite(value) else str(value)

    def definitions(self) -> tuple[str, ...]:
        return tuple(map("=".join, self.let.items()))

    def shortened(self, text: str) -> str:
        if len(text) > _MOST_LETTERS or (text.count("(") > _MOST_DEPTH < _depth(text)):
            name = f"u{len(self.let)}"
            self.let[name] = text
            return name
        return text


class MeantWriter(Writer):
    """With a `turn` of 1 or -1, each number that is not read as meant is moved by about an ulp: all
    outwards, or in and out by turns. Those that differ by a sign or a power of 2 move alike.
    With doubts_all, no float but 0 is read as meant: tanh(20) is 1.0 only by rounding."""

    def __init__(self, turn: int = 0, doubts_all: bool = False) -> None:
        super().__init__()
        self._turn, self._doubts_all = turn, doubts_all
        self.rounded: dict[float, float] = {}  # the first such number of each mantissa
        self.has_pins = False

    def real(self, value: float) -> str:
        text = f"({value})" if type(value) is int else meant(float(value))
        if text and not (self._doubts_all and value and type(value) is not int):
            return text[1:-1] if text[1:-1].replace(".", "").isdigit() else text
        mantissa, exponent = math.frexp(abs(value))
        self.rounded.setdefault(mantissa, value)
        rank = list(self.rounded).index(mantissa)
        # No two shifts are equal or in the ratio 2, so they do not cancel in a product.
        shift = self._turn**(rank + 2) * 2 * mantissa * (0.75 + rank * 0.38 % 1)
        whole = f"{math.ldexp(mantissa, 53):.0f}" + (f"{shift:+.3f}" if shift else "")
        return f"({'-' * (value < 0)}({whole})*2^{exponent - 53})"

    def formula(self, program: Program, pins: Pins) -> dict[int, str]:
        """The text of each step. One with pins is given those values exactly, by subtracting the
        polynomial through its tiny misses."""
        self.has_pins |= bool(pins)
        subtracted = {}
        for index, targets in pins.items():
            places, part = list(map(self.real, targets)), Program(program.tape, index)
            subtracted[index] = self.shortened("(%s)" % "+".join(
                f"({part.texts(self.number, self.shortened, place)[index]}-{target})" + "".join(
                    f"*(x-{other})/({place}-{other})" for other in places if other != place)
                for place, target in zip(places, targets.values())))
        return program.texts(self.number, self.shortened, "x", subtracted)


def thresholds(program: Program) -> list[float]:
    """The numbers that x or |x| is compared with."""
    tape, found = program.tape, []
    size = next((index for index, *step in program.steps if step == [ABS, (0,)]), 0)
    for index, _, _ in program.steps:
        if (value := tape.threshold(index)) is not None:
            found.append(value)
        elif (value := tape.threshold(index, size)) is not None:
            found += [value, -value]
    return found


def _is_whole(program: Program, index: int) -> bool:
    value = program.tape.constants[index]
    return value is not None and not value.imag and value.real % 1 == 0


def _singular_values(program: Program) -> dict[int, float]:
    """The steps at whose values f may be singular: at 0, or at multiples of 1 or of pi / 2."""
    found: dict[int, float] = {}
    for index, operation, operands in reversed(program.steps):
        first, vanishing = operands[0], found.get(index) == 0
        if operation is DIVIDE:
            found[operands[1]] = 0
        elif operation is POWER and _is_whole(program, operands[1]):
            vanishing |= program.tape.constants[operands[1]].real < 0
        elif operation.domain and operation is not RAISES:
            found[operands[operation.domain.operand]] = operation.domain.edge
        elif operation.function is np.tan or (
                vanishing and first and operation.function in (np.sin, np.cos)):
            found[first] = math.pi / 2
            found.pop(index, None)
        if vanishing and operation in KEEP_ZEROS:
            found.update(dict.fromkeys(operands[:1] if operation is POWER else operands, 0))
            found.pop(index, None)
    return found


def pins_of(program: Program, anchors: list[float], values: list[Any], errors: list[Any]) -> Pins:
    """Singular points that only a rounded number keeps from the anchors, as in 1 / sqrt(2 - x * x)
    up to np.sqrt(2). The values are at the anchors, and then at other points."""
    tape, units = program.tape, _singular_values(program)
    found: Pins = {}
    is_rounded = {k for k in program.needed if (value := tape.constants[k]) is not None
                  and not (meant(float(value.real)) and meant(float(value.imag)))}
    for index, operation, operands in program.steps:
        if not is_rounded.isdisjoint(operands):
            is_rounded.add(index)
        if index not in units or not np.ndim(values[index]) or errors[index] is None:
            continue
        unit = units[index]
        is_shift_of_x = operation is SUBTRACT and not any(tape.steps[k] for k in operands)
        sizes = unit or sum(abs(values[k]) for k in operands)
        # An error that is large beside the operands is no rounding, but that of a root near 0.
        is_rounding = errors[index] < 1e-9 * sizes
        for anchor, value, error in zip(anchors, values[index], errors[index] * is_rounding):
            count = np.rint(value.real / unit) if unit else 0
            if ((index in is_rounded or not meant(anchor)) and not (is_shift_of_x and value == 0)
                    and abs(value - count * unit) < 2 * error):
                found.setdefault(index, {})[anchor] = f"({count:.0f}{'*pi/2' * (unit > 1)})"
    return found


def outside_of(program: Program, texts: dict[int, str], values: list[Any]) -> list[str]:
    """Comparisons that hold where f is NaN or raises, or takes the lower side of a branch cut by a
    negative zero. The formula would not show it."""
    kinds = program.tape.kinds
    tests: dict[int, dict[str, None]] = {}
    for index, operation, operands in program.steps:
        weights = (("", f"{texts[operands[0]]}*", f"(1-{texts[operands[0]]})*")
                   if operation is WHERE else ("",) * len(operands))
        own = tests[index] = {weight + test: None for weight, k in zip(weights, operands)
                              for test in tests.get(k, ())}
        domain = operation.domain
        if not domain or (domain.whole is not None and _is_whole(program, operands[domain.whole])):
            continue
        argument = operands[domain.operand]
        imaginary = np.imag(values[argument])
        is_real = not (kinds[argument] | kinds[operands[-1]]) & COMPLEX
        has_negative_zero = np.any(np.signbit(imaginary) & (imaginary == 0))
        if has_negative_zero or (is_real and not domain.is_only_a_cut):
            own[domain.outside.format(texts[argument])] = None
    return list(tests.get(program.result, ()))
