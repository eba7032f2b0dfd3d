"""What a step of a traced function does to arrays, and how a formula spells it."""
from __future__ import annotations

import operator
import sys
from dataclasses import dataclass
from typing import Any, Callable

import numpy as np

# What is known of a value, as bits. A result has those of its operands, but for the ones it loses.
COMPLEX = 1
BOOLEAN = 2  # it is 0 or 1
NUMPYS = 4  # it would be one of NumPy's scalars, whose booleans add as "or"
FLAT = 8  # it may be constant on a stretch
PIECEWISE = 16  # it depends on a comparison
SPECIAL = 32  # it takes a special function, of which SciPy has the quicker values
OPAQUE = 64  # it has no formula


@dataclass(frozen=True, eq=False)
class Operation:
    """In the texts, {0} is the first operand."""

    function: Callable[..., Any]
    text: str = ""
    outside: str = ""  # where real operands give NaN, while the formula goes on as a complex number
    gives: int = 0
    loses: int = BOOLEAN

    @property
    def name(self) -> str:
        return str(getattr(self.function, "__name__", type(self.function).__name__))


def opaque(function: Callable[..., Any]) -> Operation:
    return Operation(function, gives=OPAQUE | FLAT)


_REAL, _TEST = BOOLEAN | COMPLEX, BOOLEAN | FLAT | PIECEWISE
NEGATIVE = "({0}<0)"

ADD = Operation(operator.add, "({0}+{1})")
SUBTRACT = Operation(operator.sub, "({0}-{1})")
MULTIPLY = Operation(operator.mul, "({0}*{1})")
DIVIDE = Operation(operator.truediv, "({0}/{1})")
NEGATE = Operation(operator.neg, "(-{0})")
POWER = Operation(operator.pow, "({0}^{1})", NEGATIVE)
ABS = Operation(np.abs, "abs({0})", gives=FLAT, loses=_REAL)
SIGN = Operation(np.sign, "sign({0})", gives=FLAT | PIECEWISE)
LESS = Operation(lambda a, b: 1.0 * (a < b), "({0}<{1})", gives=_TEST, loses=_REAL)
AT_MOST = Operation(lambda a, b: 1.0 * (a <= b), "({0}<={1})", gives=_TEST, loses=_REAL)
NOT = Operation(lambda a: 1 - a, "(1-{0})", loses=0)
AND = Operation(operator.mul, "({0}*{1})", loses=0)
WHERE = Operation(lambda test, a, b: np.where(test, a, b + 0.0), "({0}*{1}+(1-{0})*{2})")
FLOOR = opaque(np.floor)
RAISES = Operation(lambda x: x * np.nan, "0", "1")  # the value of a branch that raises

# These have a value at a negative argument if their order or exponent is whole.
_FIRST_KIND = ("jv", "iv", "ive")

_BEYOND_ONE = "(abs({0})>1)"

# The text of each ufunc, and its `outside` if it has one.
_OF_NUMPY = {
    **{name: (name + "({0})",) for name in (
        "exp expm1 sin cos tan sinh cosh tanh arctan arcsinh conjugate").split()},
    **{name: (name + "({0})", NEGATIVE) for name in "sqrt log log2 log10".split()},
    **{name: (name + "({0})", _BEYOND_ONE) for name in "arcsin arccos arctanh".split()},
    "arccosh": ("arccosh({0})", "({0}<1)"),
    "log1p": ("log1p({0})", "({0}<-1)"),
    "exp2": ("(2^{0})",),
    "cbrt": ("(sign({0})*abs({0})^(1/3))",),
    "hypot": ("sqrt({0}^2+{1}^2)",),
    "arctan2": ("imag(log({1}+i*{0}))",),
    "logaddexp": ("log(exp({0})+exp({1}))",),
    **dict.fromkeys(("deg2rad", "radians"), ("({0}*pi/180)",)),
    **dict.fromkeys(("rad2deg", "degrees"), ("({0}*180/pi)",)),
}

_OF_SCIPY = {
    **{name: _OF_NUMPY[name] for name in ("expm1", "log1p", "exp2", "cbrt")},
    **{name: (name + "({0})",) for name in "erf erfc gamma j0 j1".split()},
    **{name: (name + "({0})", NEGATIVE) for name in ("y0", "y1")},
    **{name: (name + "({0})", "({0}>1)") for name in ("ellipk", "ellipe")},
    **{name: (text, "({1}<0)") for name, text in (
        ("jv", "besselj({0},{1})"), ("iv", "besseli({0},{1})"), ("yv", "bessely({0},{1})"),
        ("yn", "bessely({0},{1})"), ("kv", "besselk({0},{1})"), ("kn", "besselk({0},{1})"),
        ("ive", "(besseli({0},{1})*exp(-abs(real({1}))))"), ("kve", "(besselk({0},{1})*exp({1}))"),
        ("xlogy", "({0}*log({1}))"))},
    **{f"i{n}": (f"besseli({n},{{0}})",) for n in "01"},
    **{f"i{n}e": (f"(besseli({n},{{0}})*exp(-abs({{0}})))",) for n in "01"},
    **{f"k{n}": (f"besselk({n},{{0}})", NEGATIVE) for n in "01"},
    **{f"k{n}e": (f"(besselk({n},{{0}})*exp({{0}}))", NEGATIVE) for n in "01"},
    **{name: (name + "({0},{1})",) for name in ("hankel1", "hankel2")},
    "ellipkm1": ("ellipk(1-{0})", NEGATIVE),
    "_spherical_jn": ("sphericalj({0},{1})",),
    "rgamma": ("(1/gamma({0}))",),
    "gammaln": ("log(abs(gamma({0})))",),
    "erfcx": ("(exp({0}^2)*erfc({0}))",),
    "wofz": ("(exp(-{0}^2)*erfc(-i*{0}))",),
    "ndtr": ("(erfc(-{0}/sqrt(2))/2)",),
    "expit": ("(1/(1+exp(-{0})))",),
    "exprel": ("(expm1({0})/{0})",),
    "sici 0": ("sinint({0})",),
    "sici 1": ("cosint({0})", NEGATIVE),
}

_COMPLEX_VALUED = ("hankel1", "hankel2", "wofz")

# Python functions that work on each element.
ELEMENTWISE: dict[Callable[..., Any], Operation] = {
    np.real: Operation(np.real, "real({0})", loses=_REAL),
    np.imag: Operation(np.imag, "imag({0})", loses=_REAL, gives=FLAT),
    np.sinc: Operation(np.sinc, "(sin(pi*{0})/(pi*{0}))"),
    np.angle: Operation(np.angle, "imag(log({0}))", loses=_REAL, gives=FLAT),
    **{getattr(np.emath, name): Operation(getattr(np.emath, name), text, gives=COMPLEX)
       for name, text in [("power", POWER.text), *((name, name + "({0})") for name in (
           "sqrt log log2 log10 arcsin arccos arctanh").split())]},
}


def whole_operand(operation: Operation) -> int | None:
    """The one that, if it is a whole number, leaves the operation without an `outside`."""
    return 1 if operation is POWER else 0 if operation.name in _FIRST_KIND else None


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
        text, outside = (*known[key], "")[:2]
        return Operation(chosen, text, outside,
                         COMPLEX * (name in _COMPLEX_VALUED) | SPECIAL * is_scipys)

    return list(map(output, range(ufunc.nout)))
