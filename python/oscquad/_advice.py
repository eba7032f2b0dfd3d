"""Advice for each cause of a miss, and for habits that come from scipy.integrate.quad."""
from __future__ import annotations

import dataclasses
import functools
from typing import Any, Callable, Tuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._callbacks import Samples, quietly
from ._functions import attempt
from ._results import Result

Quad = TypeVar("Quad", bound=Callable[..., Any])

# The library's own advice names options that quad has too, but for these.
_OWN_ADVICE = {"phase": "give the integrand as a formula, or raise rtol",
               "pole": "for Cauchy's principal value, give principal_value=True"}

# These already put the samples' ups and downs down to rounding.
_CANCELLING = ("noise", "false-zero", "slow-decay")

# An oscillation is blamed only if the samples turn so often, by steps of this relative size.
_LEAST_TURNS, _LEAST_STEP = 100, 0.01

_NAME_OSCILLATION = (
    "The samples of f rise and fall many times. If that is rounding, write f so that it does not "
    "cancel. If it is a cosine, a sine, exp(i ...) or a Bessel function, take it out of f and name "
    'it: for h(x) cos(30 x), write quad(h, a, b, w=30, kernel="cos"); for h(x) J0(30 x**2), '
    'quad(h, a, b, w=30, g=np.square, kernel="besselj", order=0). Or write f so that it '
    'can be traced: symbolic=True says what stands in the way.')

_NAME_ARGS = ("The fourth argument is w, the frequency. If it was meant for f, as in SciPy, write "
              "args=(...).")

_OF_SCIPY = frozenset(
    "func full_output epsabs epsrel limit weight wvar wopts maxp1 limlst complex_func".split())
_TO_SCIPY = ("For its quad's arguments and results, write `from oscquad.scipy import quad`. This "
             "quad takes rtol, atol, kernel and the like.")


def _turns(values: NDArray[np.float64]) -> int:
    steps = np.diff(values)
    is_large = np.abs(steps) > _LEAST_STEP * (np.abs(values[1:]) + np.abs(values[:-1]))
    return int(np.count_nonzero(np.diff(np.sign(steps[is_large]))))


def _has_waves(result: Result, samples: Samples) -> bool:
    if (result.status not in ("rounding", "budget", "unresolved", "divergent")
            or result.cause in _CANCELLING):
        return False
    x, given = map(b"".join, zip(*samples))
    values = np.frombuffer(given, complex)[np.frombuffer(x).argsort()]
    with np.errstate(all="ignore"):
        return max(_turns(values.real), _turns(values.imag)) >= _LEAST_TURNS


def advised(result: Result, samples: Samples | None = None) -> Result:
    """With what to do about it in its message."""
    advice = _OWN_ADVICE.get(result.cause) or _core.cause_advice(result.cause)
    message = f"{result.message}: {advice}" if advice else result.message
    if samples and _has_waves(result, samples):
        message += f"\n{_NAME_OSCILLATION}"
    return dataclasses.replace(result, message=message)


def _works(f: Any, *arguments: object) -> bool:
    with quietly():
        return not isinstance(attempt(f, *arguments), Exception)


class FourthTuple(Tuple[Any, ...]):
    """A tuple that was given without a name, in the place where SciPy has args."""


def watching_for_scipy(quad: Quad) -> Quad:
    @functools.wraps(quad)
    def marking(*given: Any, **named: Any) -> Any:
        if len(given) == 4 and isinstance(given[3], tuple):
            given = (*given[:3], FourthTuple(given[3]))
        if named and not _OF_SCIPY.isdisjoint(named):
            name = min(_OF_SCIPY.intersection(named))
            raise TypeError(f"{name} is SciPy's argument. {_TO_SCIPY}")
        return quad(*given, **named)

    return cast(Quad, marking)


def refuse_if_args(f: Any, x: float, w: FourthTuple) -> None:
    if _works(f, np.float64(x), *w):
        raise TypeError(f"{_NAME_ARGS} If it lists frequencies, write w=(...).")


def advise_on_args(error: Exception, f: Any, x: float, w: object) -> None:
    """Adds to the error's message, if f fails at x alone but takes w as further arguments."""
    if (isinstance(error, (TypeError, IndexError, ValueError))
            and type(error).__module__ == "builtins" and not _works(f, np.float64(x))
            and _works(f, np.float64(x), *(w if isinstance(w, tuple) else (w,)))):
        error.args = (f"{error}. {_NAME_ARGS}",)
