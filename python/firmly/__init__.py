"""Checks prox operators, projections and splitting methods against the theorems that they must obey.

firmly.verify(value=my_value, prox=my_prox, dimension=4).assert_holds()
"""

from . import _core
from ._catalogue import Entry, catalogue, entry
from ._rates import rates
from ._result import Answer, Result, load, merge
from ._rows import Check, Listing, Rate, Row, Solution
from ._solving import compare, kkt, solve
from ._verify import verify

__version__: str = _core.version

__all__ = [
    "Answer",
    "Check",
    "Entry",
    "Listing",
    "Rate",
    "Result",
    "Row",
    "Solution",
    "catalogue",
    "compare",
    "entry",
    "kkt",
    "load",
    "merge",
    "rates",
    "solve",
    "verify",
]
