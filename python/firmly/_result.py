"""The result document, and its views."""

from __future__ import annotations

import html
import json
import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import PathLike
from ._layout import Layout
from ._rows import Check, Listing, Rate, Row, Solution, WorstCase, decoded

_VIEWS = {
    ".html": "html",
    ".htm": "html",
    ".json": "json",
    ".xml": "junit",
    ".csv": "csv",
    ".txt": "terminal",
}


class Result:
    """What a run found. It is true if it is `ok`."""

    def __init__(
        self,
        document: _core.Document,
        notes: Iterable[str] = (),
        layouts: Mapping[str, tuple[Layout, Layout]] | None = None,
    ) -> None:
        self._document = document
        self._layouts = dict(layouts or {})
        self.notes: list[str] = list(dict.fromkeys(notes))

    @cached_property
    def _arrays(self) -> dict[str, Any]:
        arrays: dict[str, Any] = json.loads(self._document.outline())
        return arrays

    def _members(self, array: str) -> list[dict[str, Any]]:
        return [decoded(row) for row in self._arrays[array]]

    @property
    def seed(self) -> int:
        return int(self._arrays["seed"])

    @cached_property
    def checks(self) -> list[Check]:
        """The arrays of a counterexample have the shape and the type that the subject takes."""
        rows = self._members("checks")
        for row in rows:
            inputs = row.get("counterexample", {}) if row["subject"] in self._layouts else {}
            for name, vector in inputs.items():
                layout = self._layouts[row["subject"]][name == "v"]
                if isinstance(vector, np.ndarray) and layout.length in (None, vector.size):
                    inputs[name] = layout.view(vector).astype(layout.dtype)
        return [Check(row) for row in rows]

    @property
    def violations(self) -> list[Check]:
        """The violated checks, with the most telling law of each subject first."""
        return [check for check in self.checks if check.verdict == "violated"]

    @cached_property
    def mutations(self) -> list[Row]:
        return [Row(row) for row in self._members("mutations")]

    @cached_property
    def rates(self) -> list[Rate]:
        return [Rate(row) for row in self._members("rates")]

    @cached_property
    def worst_cases(self) -> list[WorstCase]:
        return [WorstCase(row) for row in self._members("worst_cases")]

    @cached_property
    def tunings(self) -> list[Row]:
        return [Row(row) for row in self._members("tunings")]

    @cached_property
    def catalogue(self) -> list[Listing]:
        return [Listing(row) for row in self._members("catalogue")]

    @cached_property
    def solutions(self) -> list[Solution]:
        """Their vectors are read-only views of the result's own."""
        rows = self._members("solutions")
        for index, row in enumerate(rows):
            for which, name in enumerate(("x", "multipliers", "certificate")):
                row[name] = np.asarray(self._document.vector(index, which))
            if len(row.get("shape", ())) == 2 and row["shape"].prod() == row["x"].size:
                shape = row["shape"] = tuple(int(side) for side in row["shape"])
                row["x"] = row["x"].reshape(shape if min(shape) > 1 else -1)
        return [Solution(row) for row in rows]

    @property
    def ok(self) -> bool:
        """There is no finding, and the run was not empty: some law was decided, if any was asked for."""
        return not self._document.has_findings() and not self._decided_nothing()

    def _decided_nothing(self) -> bool:
        verdicts = {row["verdict"] for row in (*self._arrays["checks"], *self._arrays["rates"])}
        others = (rows for name, rows in self._arrays.items() if name not in ("checks", "rates", "profiles"))
        return not verdicts & {"holds", "violated"} and not any(
            isinstance(rows, list) and rows for rows in others
        )

    def __bool__(self) -> bool:
        return self.ok

    def assert_holds(self) -> None:
        """Raises an AssertionError that tells the findings, unless the result is `ok`."""
        __tracebackhide__ = True  # pytest then points at the caller.
        if self._document.has_findings():
            seed = f"seed: {self.seed}" if self._arrays["checks"] else ""
            raise AssertionError(f"{self._document.findings()}{self._notes_text()}{seed}".rstrip())
        if not self.ok:
            raise AssertionError(f"nothing could be checked\n{self}")

    def _notes_text(self) -> str:
        notes = list(self.notes)
        if self._document.has_findings():
            notes += dict.fromkeys(layouts[0].explanation() for layouts in self._layouts.values())
        return "".join(f"note: {note}\n" for note in notes if note)

    def __repr__(self) -> str:
        return (self._document.terminal() + self._notes_text()).rstrip()

    def to_json(self) -> str:
        return self._document.json()

    def to_html(self) -> str:
        return self._document.html()

    def _repr_html_(self) -> str:
        # In a frame, the page and the notebook keep their own styles.
        notes = "".join(f"<p>{html.escape(line)}</p>" for line in self._notes_text().splitlines())
        style = "width: 100%; height: 40em; border: 0; resize: vertical"
        return (
            f'<iframe title="firmly" style="{style}" srcdoc="{html.escape(self.to_html())}"></iframe>{notes}'
        )

    def save(self, path: PathLike) -> None:
        """Writes the view that the ending names: .html, .json, .xml (JUnit), .csv or .txt."""
        view = _VIEWS.get(Path(path).suffix.lower())
        if view is None:
            raise ValueError(f"{path}: the name must end in one of {', '.join(_VIEWS)}")
        write_whole(path, getattr(self._document, view)())

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (type(self), self.to_json(), self.notes, self._layouts)


class Answer(Result):
    """The result of one solve. `solution` has all of it."""

    @property
    def solution(self) -> Solution:
        return self.solutions[0]

    @property
    def status(self) -> str:
        return self.solution.status

    @property
    def objective(self) -> float:
        return self.solution.objective

    @property
    def x(self) -> NDArray[np.float64]:
        return self.solution.x

    @property
    def multipliers(self) -> NDArray[np.float64]:
        return self.solution.multipliers


def _unpickled(kind: type[Result], text: str, *others: Any) -> Result:
    return kind(_core.parse(text), *others)


def write_whole(path: PathLike, text: str | None) -> None:
    """The file appears whole or stays as it was. Without a text, this only checks the path."""
    try:
        if text is None:
            _core.require_writable(os.fspath(path))
        else:
            _core.write(os.fspath(path), text)
    except RuntimeError as error:
        raise OSError(str(error)) from None


def load(path: PathLike) -> Result:
    """A result that was saved as JSON, from Python or by the command."""
    return Result(_core.load(os.fspath(path)))


def merge(results: Iterable[Result]) -> Result:
    """One result with the rows of all. It keeps the seed and the machine of the first."""
    parts = list(results)
    if not parts:
        raise ValueError("there is no result to merge")
    layouts = {subject: pair for part in parts for subject, pair in part._layouts.items()}
    notes = (note for part in parts for note in part.notes)
    return Result(_core.merge([part._document for part in parts]), notes, layouts)
