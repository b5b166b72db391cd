"""Checks prox operators, projections and splitting methods against the theorems that they must obey.

firmly.verify(value=my_value, prox=my_prox, dimension=4).assert_holds()
"""

# First, so that a NumPy which uses the system's BLAS does not get the plain one that the wheel carries.
import numpy  # noqa: F401

from . import _core
from ._catalogue import Entry, catalogue, entry
from ._rates import rates
from ._result import Answer, Result, load, merge
from ._rows import Check, Listing, Rate, Row, Solution, WorstCase
from ._solving import compare, kkt, solve
from ._verify import verify
from ._worst_case import Estimate, worst_case

__version__: str = _core.version

__all__ = [
    "Answer",
    "Check",
    "Entry",
    "Estimate",
    "Listing",
    "Rate",
    "Result",
    "Row",
    "Solution",
    "WorstCase",
    "catalogue",
    "compare",
    "entry",
    "kkt",
    "load",
    "merge",
    "rates",
    "solve",
    "verify",
    "worst_case",
]
