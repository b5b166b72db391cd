"""From what callers write to what the core takes."""

from __future__ import annotations

import difflib
import os
import re
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Names = Union[str, Iterable[str], None]
PathLike = Union[str, "os.PathLike[str]"]

_KEYWORD_OF_FLAG = {"lambda": "lam", "law": "laws"}


def names(given: Names) -> list[str]:
    return [given] if isinstance(given, str) else list(given or ())


def chosen_seed(seed: int | str | None) -> int:
    """The seed itself, or a fresh one for "random" and None. Text is read, since CI gives seeds as text."""
    if seed is None or seed == "random":
        return secrets.randbelow(10**9)
    if not str(seed).isdecimal() or int(seed) >= 2**64:
        raise ValueError(f'seed must be a whole number from 0 to 2**64 - 1, or "random"; got {seed!r}')
    return int(seed)


def real_array(given: ArrayLike, what: str) -> NDArray[np.float64]:
    """Without a copy if it is an array of doubles."""
    if isinstance(given, np.ma.MaskedArray):
        given = np.where(given.mask, np.nan, np.asarray(given))
    array = np.asarray(given)
    if array.dtype.kind not in "biufO" or given is None:
        raise TypeError(f"{what} must hold real numbers; got {'None' if given is None else array.dtype}")
    try:
        return np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{what} must hold real numbers: {error}") from None


def flat(array: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.require(array, requirements=["C", "A"]).reshape(-1)


def refuse_unknown(given: Iterable[str], known: Iterable[str], caller: str) -> None:
    choices = list(known)
    for name in given:
        if name not in choices:
            hint = "".join(f"; did you mean {near}?" for near in difflib.get_close_matches(name, choices, 1))
            raise TypeError(f"{caller} takes no {name!r}{hint}")


@contextmanager
def in_python_terms(**replaced: Any) -> Iterator[None]:
    """The core's errors name flags, and here those are keywords. `replaced` names temporary files."""

    def keyword(flag: re.Match[str]) -> str:
        return _KEYWORD_OF_FLAG.get(flag[1], flag[1].replace("-", "_")) + "="

    try:
        yield
    except (ValueError, RuntimeError) as error:
        text = str(error)
        for name, path in replaced.items():
            text = text.replace(str(path), name)
        error.args = (
            re.sub(r"(?<![\w-])--([a-z][a-z-]*) ?", lambda flag: keyword(flag) + " ", text).strip(),
        )
        raise
