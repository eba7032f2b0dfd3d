"""Copies of a caller's functions that see NumPy's functions in place of math's, which take only
plain numbers. The originals and their modules are not changed."""
from __future__ import annotations

import cmath
import functools
import math
from types import (BuiltinFunctionType, CellType, CodeType, FunctionType, MethodType, ModuleType,
                   SimpleNamespace)
from typing import Any, Callable

import numpy as np

from ._operations import NUMPYS, SPECIAL, Operation
from ._rules import through_table
from ._symbols import Symbol
from ._tables import knots_of

_LIBRARIES = ("numpy", "scipy", "oscquad")


def _operation(function: Callable[..., Any], text: str) -> Callable[..., Any]:
    operation = Operation(function, text, gives=SPECIAL)

    def record(*operands: Any) -> Any:
        trace = operands[-1].trace
        return trace.record(operation, *map(trace.symbol, operands))

    return record


def _log(x: Any, *base: Any) -> Any:
    return np.log(x) / np.log(*base) if base else np.log(x)


def _of_complex(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda z, *rest: function(z * 1.0 + 0j if isinstance(z, float) else z, *rest)


_IN_BOTH: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in (
        "exp log10 sqrt sin cos tan sinh cosh tanh isnan isinf isfinite").split()},
    **{"a" + name: getattr(np, "arc" + name) for name in "sin cos tan sinh cosh tanh".split()},
    "log": _log}

_IN_MATH: dict[str, Callable[..., Any]] = {
    **_IN_BOTH,
    **{name: getattr(np, name) for name in (
        "expm1 log1p log2 exp2 cbrt fabs copysign radians degrees").split()},
    **{name: _operation(np.vectorize(getattr(math, name), [float]), name + "({0})")
       for name in ("erf", "erfc")},
    "gamma": _operation(np.vectorize(
        lambda x: math.inf if x > 171 or min(x, 0) == x // 1 == x else math.gamma(x), [float]),
        "gamma({0})"),
    "pow": np.power, "atan2": np.arctan2,
    "hypot": lambda *sides: functools.reduce(np.hypot, sides, 0) if len(sides) != 2
    else np.hypot(*sides)}

_IN_CMATH: dict[str, Callable[..., Any]] = {
    "phase": np.angle, **{name: _of_complex(one) for name, one in _IN_BOTH.items()}}


def _for_symbols(original: Callable[..., Any], instead: Callable[..., Any]) -> Callable[..., Any]:
    def either(*given: Any, **named: Any) -> Any:
        if named or Symbol not in map(type, given):
            return original(*given, **named)
        found = instead(*given)
        if type(found) is Symbol:  # math gives Python's own numbers, and raises for a NaN
            found.trace.telling.append(found.index)
            return Symbol(found.trace, found.index, found.kind & ~NUMPYS)
        return found

    return either


_STAND_INS = {
    getattr(module, name): _for_symbols(getattr(module, name), instead)
    for module, names in ((math, _IN_MATH), (cmath, _IN_CMATH))
    for name, instead in names.items() if hasattr(module, name)}

_MODULES: dict[object, object] = {np: np, **{module: SimpleNamespace(**{
    name: _STAND_INS.get(one, one) for name, one in vars(module).items() if name[0] != "_"})
    for module in (math, cmath)}}


class _Adapter:
    """It adapts a function only once that is called, and an attribute once that is read."""

    def __init__(self, original: Any) -> None:
        self.__original = original

    def __getattr__(self, name: str) -> Any:
        return adapted(getattr(self.__original, name))

    def __call__(self, *given: Any, **named: Any) -> Any:
        original = self.__original
        if isinstance(original, FunctionType):
            return _copy_of(original)(*map(adapted, given), **named)
        if given and type(given[0]) is Symbol and (knots := knots_of(original)) is not None:
            def interpolant(x: Any) -> Any:
                return original(x, *given[1:], **named)

            if np.shape(interpolant(knots[:2])) == (2,):
                return through_table(interpolant, knots, given[0])
        return original(*given, **named)


def _copy_of(function: FunctionType) -> FunctionType:
    names, codes = function.__globals__.copy(), [function.__code__]
    for code in codes:
        for inner in code.co_consts:
            if type(inner) is CodeType:
                codes.append(inner)
        for name in code.co_names:
            if name in names:
                names[name] = adapted(names[name])
    defaults, cells = function.__defaults__, function.__closure__
    copy = FunctionType(function.__code__, names, function.__name__,
                        defaults and tuple(map(adapted, defaults)),
                        cells and tuple(map(_cell_for, cells)))
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _cell_for(cell: Any) -> Any:
    try:
        content = cell.cell_contents
    except ValueError:  # it is empty
        return cell
    instead = adapted(content)
    return cell if instead is content else CellType(instead)


def calls_math(function: Any) -> bool:
    """As far as a glance shows."""
    if type(function) is not FunctionType:
        return type(function) is BuiltinFunctionType
    for name in function.__code__.co_names:
        found = function.__globals__.get(name)
        if found is math or type(found) is BuiltinFunctionType:
            return True
    return False


def adapted(given: Any) -> Any:
    """What is to stand for it while f is traced."""
    kind = type(given)
    if kind is BuiltinFunctionType:
        return _STAND_INS.get(given, given)
    if kind is MethodType:
        return MethodType(adapted(given.__func__), given.__self__)
    if kind is functools.partial:
        return functools.partial(adapted(given.func), *map(adapted, given.args), **given.keywords)
    if kind is np.vectorize:
        return adapted(given.pyfunc)
    if kind is FunctionType:
        module = given.__module__ or ""
        if module.startswith("scipy.special") and given.__name__ == "spherical_jn":
            return _for_symbols(given, _operation(given, "sphericalj({0},{1})"))
        return given if module.partition(".")[0] in _LIBRARIES else _Adapter(given)
    if kind is ModuleType:
        return _MODULES.get(given) or _Adapter(given)
    if kind.__module__.startswith("scipy.interpolate") and callable(given):
        return _Adapter(given)
    return given
