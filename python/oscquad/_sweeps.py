"""Arrays for the library's sweeps to fill."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from . import _core
from ._results import Result, Results, Sweep

if TYPE_CHECKING:
    from ._core import _Outcome


def swept(count: int, symbolic: bool, fill: Callable[..., list[_Outcome]],
          *arguments: Any) -> Sweep:
    """Calls one of _core's sweeps, with the arrays after its other arguments."""
    arrays = (np.empty(count, np.complex128), np.empty(count), np.empty(count, np.int64),
              np.empty(count, np.uint8))
    misses = [Result(*outcome, symbolic) for outcome in fill(*arguments, arrays)]
    values, estimates, evaluations, codes = arrays
    names = [_core.status_name(code) for code in range(codes.max() + 1 if misses else 1)]
    return Sweep(Results(values, estimates, evaluations, np.array(names)[codes], symbolic), misses)
