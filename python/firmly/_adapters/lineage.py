"""Which of a library's classes an object descends from, found without importing the library."""

from __future__ import annotations


def lineage(obj: object, package: str) -> list[str]:
    """The names of the classes of `package` among the ancestors of `obj`, nearest first."""
    ancestors = [(cls.__module__, cls.__name__) for cls in type(obj).__mro__]
    # An instance of a numba jitclass has lost its ancestors, but each method still names its own class.
    methods = getattr(getattr(obj, "_numba_type_", None), "jit_methods", {})
    ancestors += [(method.__module__, method.__qualname__.split(".")[0]) for method in methods.values()]
    return [name for module, name in ancestors if f"{module}.".startswith(f"{package}.")]


def definer(obj: object, method: str) -> str:
    """The name of the class from which `obj` has `method`."""
    return next(cls.__name__ for cls in type(obj).__mro__ if method in vars(cls))
