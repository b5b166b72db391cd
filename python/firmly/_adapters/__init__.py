"""Keywords for `firmly.verify` from an object of a known library. See docs/adapters.md."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from .lineage import lineage

# The package that defines an ancestor of the object, that ancestor if only one will do, and the adapter.
_ADAPTERS = (
    ("pyproximal", "ProxOperator", "pyproximal"),
    ("odl", "Operator", "odl"),
    ("skglm", None, "skglm"),
    ("pylops", "LinearOperator", "linear"),
    ("scipy.sparse", None, "linear"),
    ("numpy", "ndarray", "linear"),
)


def adapt(obj: object, given: Mapping[str, Any]) -> dict[str, Any] | None:
    """The keywords that describe `obj`, or None if no adapter knows its type.

    `given` are the user's own keywords, which the caller lays over the result. Raises ValueError if they
    do not fit the object, or lack something that it cannot tell.
    """
    for package, ancestor, adapter in _ADAPTERS:
        classes = lineage(obj, package)
        if classes and (ancestor is None or ancestor in classes):
            keywords: dict[str, Any] = import_module(f"{__name__}.{adapter}").describe(obj, given)
            return {"name": type(obj).__name__.lstrip("_"), **keywords}
    return None
