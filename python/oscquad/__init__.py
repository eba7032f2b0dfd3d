"""Singular oscillatory integrals, at a cost that hardly depends on the frequency."""
# NumPy goes first. Loaded along with the system's BLAS, conda's would bind to that one and crash.
import numpy  # noqa: F401

from ._core import version as __version__
from ._formulas import Reference
from ._integrate import Plan, methods, quad
from ._reference import reference
from ._results import IntegrationError, IntegrationWarning, Result, Results

__all__ = ["IntegrationError", "IntegrationWarning", "Plan", "Reference", "Result", "Results",
           "__version__", "methods", "quad", "reference"]
