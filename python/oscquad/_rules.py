"""What operators and NumPy's functions mean for symbols, where that is more than one step."""
from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from ._functions import Points
from ._operations import (ABS, ADD, AND, AT_MOST, BOOLEAN, COMPLEX, DIVIDE, ELEMENTWISE, FLAT,
                          FLOOR, FROM_PARTS, IS_INF, IS_NAN, LESS, MULTIPLY, NEGATE, NOT, NUMPYS,
                          POWER, SIGN, SUBTRACT, WHERE, Operation, opaque)

if TYPE_CHECKING:
    from ._symbols import Symbol


def _known(like: Symbol, value: object) -> Symbol:
    known = like.trace.symbol(value)
    assert known is not None
    known.kind |= like.kind & NUMPYS
    return known


def _comparison(operation: Operation, a: Symbol, b: Symbol) -> Symbol:
    trace = a.trace
    if (a.kind | b.kind) & COMPLEX:
        raise TypeError("a number that may be complex is compared")
    if trace.constants[a.index] is not None and trace.constants[b.index] is not None:
        return _known(a, bool(operation.function(a.concrete(), b.concrete())))
    known = trace.foregone(a.index, b.index)
    return trace.record(operation, a, b) if known is None else _known(a, known)


def _equal(a: Symbol, b: Symbol) -> Any:
    """Unless one may be flat, they meet only at points, which do not count in an integral."""
    constants = a.trace.constants
    if constants[a.index] is not None and constants[b.index] is not None:
        return _known(a, constants[a.index] == constants[b.index])
    if a.index == b.index:
        return _not(a.trace.record(IS_NAN, a))
    if not (a.kind | b.kind) & FLAT:
        return _known(a, False)
    return abs(a - b) <= 0 if (a.kind | b.kind) & COMPLEX else _and(a <= b, b <= a)


def truth(a: Symbol) -> Symbol:
    return a if a.kind & BOOLEAN else _not(_equal(a, _known(a, 0)))


def _not(a: Symbol) -> Symbol:
    a = truth(a)
    value = a.trace.constants[a.index]
    return a.trace.record(NOT, a) if value is None else _known(a, not value)


def _and(a: Symbol, b: Symbol) -> Symbol:
    a, b = truth(a), truth(b)
    for one, other in (a, b), (b, a):
        if (value := a.trace.constants[one.index]) is not None:
            return other if value else one
    return a.trace.record(AND, a, b)


def _or(a: Symbol, b: Symbol) -> Symbol:
    return _not(_and(_not(a), _not(b)))


def _bitwise(logical: Callable[..., Any]) -> Any:
    def rule(*operands: Symbol) -> Any:
        if not all(operand.kind & BOOLEAN for operand in operands):
            raise TypeError("&, |, ^ and ~ are traced only for truth values")
        return logical(*operands)

    return rule


def _xor(a: Symbol, b: Symbol) -> Symbol:
    return _not(_equal(truth(a), truth(b)))


def _stepwise(function: Callable[..., Any], argument: Callable[..., Any]) -> Any:
    """For a function that jumps where that argument is whole."""
    operation = opaque(function)

    def rule(*operands: Symbol) -> Symbol:
        trace = operands[0].trace
        trace.record(FLOOR, argument(*operands))
        return trace.record(operation, *operands)

    return rule


def _add(a: Symbol, b: Symbol) -> Symbol:
    is_or = a.kind & b.kind & BOOLEAN and (a.kind | b.kind) & NUMPYS
    return _or(a, b) if is_or else a.trace.record(ADD, a, b)


def _multiply(a: Symbol, b: Symbol) -> Symbol:
    return _and(a, b) if a.kind & b.kind & BOOLEAN else a.trace.record(MULTIPLY, a, b)


def _power(a: Symbol, b: Symbol) -> Any:
    """|z|^2 is far easier to enclose without the root in |z|."""
    trace, step = a.trace, a.trace.steps[a.index]
    if step and step[1] is ABS and trace.constants[b.index] == 2:
        z = type(a)(trace, step[2][0], trace.kinds[step[2][0]] | a.kind & NUMPYS)
        if z.kind & COMPLEX:
            return (z * z.conjugate()).real
    power = trace.record(POWER, a, b)
    if not power.kind & NUMPYS and type(trace.constants[b.index]) is not int:
        trace.telling.append(power.index)  # Python's may turn complex
    return power


def where(test: Symbol, a: Symbol, b: Symbol) -> Symbol:
    test = truth(test)
    value = test.trace.constants[test.index]
    if value is not None or a.index == b.index:
        return a if value else b
    chosen = test.trace.record(WHERE, test, a, b)
    chosen.kind |= a.kind & b.kind & BOOLEAN
    return chosen


def _select(tests: Any, choices: Any, default: Any = 0) -> Any:
    for test, choice in reversed(list(zip(tests, choices))):
        default = np.where(test, choice, default)
    return default


def _piecewise(x: Any, tests: Any, pieces: Any, *given: Any, **named: Any) -> Any:
    values = [piece(x, *given, **named) if callable(piece) else piece for piece in pieces]
    tests = tests if isinstance(tests, (list, tuple)) else [tests]
    return _select(tests[::-1], values[:len(tests)][::-1], *values[len(tests):])


def _clip(x: Any, a_min: Any = None, a_max: Any = None) -> Any:
    x = x if a_min is None else np.maximum(x, a_min)
    return x if a_max is None else np.minimum(x, a_max)


def _interp(x: Any, xp: Any, fp: Any, *given: Any, **named: Any) -> Any:
    def interp(at: Any) -> Any:
        return np.interp(at, xp, fp, *given, **named)

    return through_table(interp, np.asarray(xp, float), x)


def through_table(function: Callable[[Any], Any], knots: Points, x: Symbol) -> Symbol:
    x.trace.knots.append((x.index, knots))
    return x.trace.record(opaque(function), x)


def _like(value: float) -> Callable[..., Any]:
    return lambda x, dtype=None: np.dtype(dtype or float).type(value)


def _rules(*rows: tuple[Any, ...]) -> dict[Any, Any]:
    return {function: rule for rule, *functions in rows for function in functions}


# For each function, an Operation; or its meaning in symbols.
RULES: dict[Any, Any] = {**ELEMENTWISE, **_rules(
    (_add, operator.add, np.add),
    (SUBTRACT, operator.sub, np.subtract),
    (_multiply, operator.mul, np.multiply),
    (DIVIDE, operator.truediv, np.true_divide),
    (_power, operator.pow, np.power, np.float_power),
    (NEGATE, operator.neg, np.negative),
    (ABS, operator.abs, np.abs, np.fabs),
    (SIGN, np.sign),
    (lambda a: a, np.positive, np.nan_to_num),
    (lambda a: a**2, np.square),
    (lambda a: 1 / a, np.reciprocal),
    (lambda a, b: _comparison(LESS, a, b), operator.lt, np.less),
    (lambda a, b: _comparison(AT_MOST, a, b), operator.le, np.less_equal),
    (operator.gt, np.greater),
    (operator.ge, np.greater_equal),
    (_equal, operator.eq, np.equal),
    (lambda a, b: _not(_equal(a, b)), operator.ne, np.not_equal),
    (_and, np.logical_and), (_bitwise(_and), operator.and_, np.bitwise_and),
    (_or, np.logical_or), (_bitwise(_or), operator.or_, np.bitwise_or),
    (_xor, np.logical_xor), (_bitwise(_xor), operator.xor, np.bitwise_xor),
    (_not, np.logical_not), (_bitwise(_not), np.invert),
    (_bitwise(lambda a: _not(a) if a.kind & NUMPYS else -1 - a), operator.invert),
    (truth, np.any, np.all),
    (lambda a: _multiply(truth(a), _known(a, 1)), np.count_nonzero),
    (IS_NAN, np.isnan),
    (IS_INF, np.isinf),
    (lambda a: _not(_or(np.isnan(a), np.isinf(a))), np.isfinite),
    (lambda a: _known(a, isinstance(a, complex)), np.iscomplexobj),
    (lambda a: _known(a, not isinstance(a, complex)), np.isrealobj),
    (lambda a: a.imag != 0, np.iscomplex),
    (lambda a: a.imag == 0, np.isreal),
    (lambda y, x: np.angle(x.trace.record(FROM_PARTS, x, y)), np.arctan2),
    (where, np.where),
    (lambda a, b: where(a < b, b, a), np.maximum, np.fmax),
    (lambda a, b: where(b < a, b, a), np.minimum, np.fmin),
    (lambda a, at_0: where(a == 0, at_0, (a > 0) * 1.0), np.heaviside),
    (lambda a, b: where(b < 0, -abs(a), abs(a)), np.copysign),
    (FLOOR, np.floor),
    (_stepwise(np.ceil, operator.pos), np.ceil),
    (_stepwise(np.rint, lambda a: a + 0.5), np.rint),
    (_stepwise(np.floor_divide, operator.truediv), operator.floordiv, np.floor_divide),
    (_stepwise(np.remainder, operator.truediv), operator.mod, np.remainder),
)}

# These also take lists or options.
WITH_LISTS: dict[Any, Callable[..., Any]] = {
    np.select: _select, np.piecewise: _piecewise, np.clip: _clip, np.interp: _interp,
    np.isclose: lambda a, b, rtol=1e-5, atol=1e-8: np.abs(a - b) <= atol + rtol * np.abs(b),
    np.ones_like: _like(1), np.zeros_like: _like(0), np.full_like: lambda x, value: value}
