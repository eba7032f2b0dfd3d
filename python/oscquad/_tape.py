"""The steps of a traced function, each computed from earlier ones. Step 0 is x."""
from __future__ import annotations

import cmath
import sys
from typing import Any, Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from ._functions import Points
from ._operations import AT_MOST, BOOLEAN, COMPLEX, LESS, OPAQUE, Operation

Step = tuple[int, Operation, tuple[int, ...]]  # its index, and its operands'

_EPSILON, _LEAST = sys.float_info.epsilon, 5e-324


class Tape:
    """A step that is taken twice is kept once."""

    def __init__(self) -> None:
        self.steps: list[Step | None] = [None]  # None for x and the constants
        self.constants: list[Any] = [None]  # and here for all else
        self.kinds = [0]
        self.knots: list[tuple[int, Points]] = []  # values of a step at which f has a kink
        self._indices: dict[tuple[object, object], int] = {}

    def constant(self, value: complex, kind: int) -> int:
        key = value if type(value) is not complex and value else repr(value)  # -0.0 is not 0.0
        index = self._indices.setdefault((type(value), key), len(self.steps))
        if index == len(self.steps):
            self.steps.append(None)
            self.constants.append(value)
            self.kinds.append(kind if cmath.isfinite(value) else kind | OPAQUE)
        return index

    def step(self, operation: Operation, operands: tuple[int, ...], kind: int) -> int:
        index = self._indices.setdefault((operation, operands), len(self.steps))
        if index == len(self.steps):
            self.steps.append((index, operation, operands))
            self.constants.append(None)
            self.kinds.append(kind)
        return index

    def threshold(self, index: int, of: int = 0) -> float | None:
        """The number that this step compares x with, or the step `of`; None if it does not."""
        step = self.steps[index]
        if not step or step[1] not in (LESS, AT_MOST) or of not in step[2]:
            return None
        value = self.constants[step[2][step[2][0] == of]]
        return None if value is None else float(value)


class Program:
    """The steps that one result needs. Called on an array, it takes them with NumPy."""

    def __init__(self, tape: Tape, result: int) -> None:
        self.tape, self.result, self.kind = tape, result, tape.kinds[result]
        self.needed = {result}
        self.steps: list[Step] = []
        for step in tape.steps[result:0:-1]:
            if step and step[0] in self.needed:
                self.needed.update(step[2])
                self.steps.append(step)
        self.steps.reverse()

    def __call__(self, x: Points) -> NDArray[Any]:
        values = self.tape.constants.copy()
        values[0] = x
        for index, operation, operands in self.steps:
            values[index] = operation.function(*map(values.__getitem__, operands))
        found = values[self.result]
        return found if 0 in self.needed else np.full(x.shape, found)  # type: ignore[no-any-return]

    def with_errors(self, x: Points) -> tuple[list[Any], list[Any]]:
        """The value of every step; and to first order its error, if x and each result are rounded.
        """
        values = self.tape.constants.copy()
        values[0] = x
        errors: list[Any] = [None if value is None or type(value) is int else _EPSILON * abs(value)
                             for value in values]
        for index, operation, operands in self.steps:
            given = [values[k] for k in operands]
            value = values[index] = operation.function(*given)
            if self.tape.kinds[index] & BOOLEAN:
                continue
            errors[index] = _EPSILON * abs(value) + _LEAST
            for place, k in enumerate(operands):
                if errors[k] is not None:
                    moved = given.copy()
                    moved[place] = given[place] + errors[k] * (  # not across a cut
                        0.8 + 1j * np.copysign(0.6, np.imag(given[place]))
                        if self.tape.kinds[k] & COMPLEX else 1)
                    errors[index] = errors[index] + abs(operation.function(*moved) - value)
        return values, errors

    def texts(self, number: Callable[[Any], str], shortened: Callable[[str], str], x: str = "x",
              subtracted: Mapping[int, str] | None = None) -> dict[int, str]:
        """The formula of every step, less what is to be subtracted from it."""
        constants = self.tape.constants
        texts = {0: x}
        if constants[self.result] is not None:
            texts[self.result] = number(constants[self.result])
        for index, operation, operands in self.steps:
            for k in operands:
                if k not in texts:
                    texts[k] = number(constants[k])
            text = operation.text.format(*map(texts.get, operands))
            if subtracted and index in subtracted:
                text = f"({text}-{subtracted[index]})"
            texts[index] = shortened(text)
        return texts
