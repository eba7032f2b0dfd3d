"""What a step of a traced function does to arrays, and how a formula spells it."""
from __future__ import annotations

import operator
import sys
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple

import numpy as np

# What is known of a value, as bits. A result has those of its operands, but for the ones it loses.
COMPLEX = 1
BOOLEAN = 2  # it is 0 or 1
NUMPYS = 4  # it would be one of NumPy's scalars, whose booleans add as "or"
FLAT = 8  # it may be constant on a stretch
PIECEWISE = 16  # it depends on a comparison
SPECIAL = 32  # it takes a special function, of which SciPy has the quicker values
OPAQUE = 64  # it has no formula
OF_EITHER_TYPE = 128  # it is a float at some x, and a complex at others


class Domain(NamedTuple):
    """Where a real operand gives NaN, while the formula goes on as a complex number."""

    outside: str  # a comparison of the operand, {0}
    edge: float = 0  # 0 or 1: the size of the operand where the function is singular
    operand: int = 0
    whole: int | None = None  # there is no such place if this operand is a whole number
    is_only_a_cut: bool = False  # it has a value there, whose side a negative zero may choose


@dataclass(frozen=True, eq=False)
class Operation:
    function: Callable[..., Any]
    text: str = ""  # with {0} for the first operand; empty if formulas have no such function
    domain: Domain | None = None
    gives: int = 0
    loses: int = BOOLEAN

    @property
    def name(self) -> str:
        return str(getattr(self.function, "__name__", type(self.function).__name__))


def opaque(function: Callable[..., Any]) -> Operation:
    return Operation(function, gives=OPAQUE | FLAT)


def _test(compare: Callable[[Any, Any], Any], text: str) -> Operation:
    """It passes a NaN on, so that none is hidden."""
    return Operation(lambda a, b: np.where((a != a) | (b != b), np.nan, compare(a, b)), text,
                     gives=_TEST, loses=_REAL)


def _from_parts(real: Any, imaginary: Any) -> Any:
    z = np.empty(np.broadcast(real, imaginary).shape, complex)
    z.real, z.imag = real, imaginary
    return z


_REAL, _TEST = BOOLEAN | COMPLEX | OF_EITHER_TYPE, BOOLEAN | FLAT | PIECEWISE

_POSITIVE, _UP_TO_ONE = Domain("({0}<0)"), Domain("({0}>1)", 1)
_WITHIN_ONE = Domain("(abs({0})>1)", 1)
_AFTER_ORDER = _POSITIVE._replace(operand=1)
_AFTER_WHOLE_ORDER = _AFTER_ORDER._replace(whole=0)

ADD = Operation(operator.add, "({0}+{1})")
SUBTRACT = Operation(operator.sub, "({0}-{1})")
MULTIPLY = Operation(operator.mul, "({0}*{1})")
DIVIDE = Operation(operator.truediv, "({0}/{1})")
NEGATE = Operation(operator.neg, "(-{0})")
POWER = Operation(operator.pow, "({0}^{1})", _POSITIVE._replace(whole=1))
ABS = Operation(np.abs, "abs({0})", gives=FLAT, loses=_REAL)
SIGN = Operation(np.sign, "sign({0})", gives=FLAT | PIECEWISE)
LESS, AT_MOST = _test(operator.lt, "({0}<{1})"), _test(operator.le, "({0}<={1})")
IS_NAN = Operation(lambda a: 1.0 * np.isnan(a), "0", gives=_TEST, loses=_REAL)
IS_INF = Operation(lambda a: 1.0 * np.isinf(a), "0", gives=_TEST, loses=_REAL)
NOT = Operation(lambda a: 1 - a, "(1-{0})", loses=0)
AND = Operation(operator.mul, "({0}*{1})", loses=0)
WHERE = Operation(lambda test, a, b: np.where(test == 1, a, np.where(test == 0, b, np.nan)),
                  "({0}*{1}+(1-{0})*{2})")
# The first operand, unless the second is NaN. For a step that f takes only to see if it raises.
AFTER = Operation(lambda a, b: np.where(b == b, a, np.nan), "{0}", gives=PIECEWISE)
FROM_PARTS = Operation(_from_parts, "({0}+i*{1})", gives=COMPLEX)
FLOOR = opaque(np.floor)
RAISES = Operation(lambda x: x * np.nan, "0", Domain("1"))  # the value of a branch that raises

_Row = tuple[str, "Domain | None"]

_OF_NUMPY: dict[str, _Row] = {
    **{name: (name + "({0})", domain) for names, domain in (
        ("exp expm1 sin cos tan sinh cosh tanh arctan arcsinh conjugate", None),
        ("sqrt log log2 log10", _POSITIVE), ("arcsin arccos arctanh", _WITHIN_ONE),
        ("arccosh", Domain("({0}<1)", 1)), ("log1p", Domain("({0}<-1)", 1)))
       for name in names.split()},
    **{name: (text, None) for names, text in (
        ("exp2", "(2^{0})"), ("cbrt", "(sign({0})*abs({0})^(1/3))"),
        ("hypot", "sqrt({0}^2+{1}^2)"),
        ("logaddexp", "log(exp({0})+exp({1}))"), ("deg2rad radians", "({0}*pi/180)"),
        ("rad2deg degrees", "({0}*180/pi)")) for name in names.split()},
}

_OF_SCIPY: dict[str, _Row] = {
    **{name: _OF_NUMPY[name] for name in ("expm1", "log1p", "exp2", "cbrt")},
    **{name: (name + "({0})", domain) for names, domain in (
        ("erf erfc gamma j0 j1", None), ("y0 y1", _POSITIVE), ("ellipk ellipe", _UP_TO_ONE))
       for name in names.split()},
    "jv": ("besselj({0},{1})", _AFTER_WHOLE_ORDER),
    "iv": ("besseli({0},{1})", _AFTER_WHOLE_ORDER),
    "ive": ("(besseli({0},{1})*exp(-abs(real({1}))))", _AFTER_WHOLE_ORDER),
    **dict.fromkeys(("yv", "yn"), ("bessely({0},{1})", _AFTER_ORDER)),
    **dict.fromkeys(("kv", "kn"), ("besselk({0},{1})", _AFTER_ORDER)),
    "kve": ("(besselk({0},{1})*exp({1}))", _AFTER_ORDER),
    **{f"i{n}": (f"besseli({n},{{0}})", None) for n in "01"},
    **{f"i{n}e": (f"(besseli({n},{{0}})*exp(-abs({{0}})))", None) for n in "01"},
    **{f"k{n}": (f"besselk({n},{{0}})", _POSITIVE) for n in "01"},
    **{f"k{n}e": (f"(besselk({n},{{0}})*exp({{0}}))", _POSITIVE) for n in "01"},
    **{name: (name + "({0},{1})", None) for name in ("hankel1", "hankel2")},
    "_spherical_jn": ("sphericalj({0},{1})", None),
    "ellipkm1": ("ellipk(1-{0})", _POSITIVE),
    "rgamma": ("(1/gamma({0}))", None),
    "gammaln": ("log(abs(gamma({0})))", None),
    "erfcx": ("(exp({0}^2)*erfc({0}))", None),
    "ndtr": ("(erfc(-{0}/sqrt(2))/2)", None),
    "expit": ("(1/(1+exp(-{0})))", None),
    "exprel": ("(expm1({0})/{0})", None),
    "xlogy": ("({0}*log({1}))", _AFTER_ORDER),
    "sici 0": ("sinint({0})", None),  # its first output
    "sici 1": ("cosint({0})", _POSITIVE),
}

_COMPLEX_VALUED = ("hankel1", "hankel2")

# Python functions that work on each element.
ELEMENTWISE: dict[Callable[..., Any], Operation] = {
    np.real: Operation(np.real, "real({0})", loses=_REAL),
    np.imag: Operation(np.imag, "imag({0})", loses=_REAL, gives=FLAT),
    np.sinc: Operation(np.sinc, "(sin(pi*{0})/(pi*{0}))"),
    np.angle: Operation(np.angle, "imag(log({0}))", _POSITIVE._replace(is_only_a_cut=True), FLAT,
                        _REAL),
    **{getattr(np.emath, name): Operation(
        getattr(np.emath, name), text, domain._replace(is_only_a_cut=True),
        COMPLEX | OF_EITHER_TYPE) for name, (text, domain) in [
            ("power", (POWER.text, _POSITIVE)), *((name, _OF_NUMPY[name]) for name in (
                "sqrt log log2 log10 arcsin arccos arctanh").split())] if domain},
}


def operations_of(ufunc: Any) -> list[Operation]:
    """One for each of its outputs. SciPy is not imported."""
    name = ufunc.__name__
    is_scipys = (getattr(sys.modules.get("scipy.special"), name, None) is ufunc
                 or name == "_spherical_jn")
    known = _OF_NUMPY if getattr(np, name, None) is ufunc else _OF_SCIPY if is_scipys else {}

    def output(k: int) -> Operation:
        def function(*operands: Any) -> Any:
            return ufunc(*operands)[k]

        function.__name__ = name
        chosen, key = (ufunc, name) if ufunc.nout == 1 else (function, f"{name} {k}")
        if key not in known:
            return opaque(chosen)
        text, domain = known[key]
        return Operation(chosen, text, domain,
                         COMPLEX * (name in _COMPLEX_VALUED) | SPECIAL * is_scipys)

    return list(map(output, range(ufunc.nout)))
