"""What a release has stored opens whole, and the schema describes what this one writes.

The files in reports/stored were written by firmly, and are never rewritten.
"""

import json
import re
import unittest

import jsonschema
from harness_test import ROOT, InFolder

FORMATS = sorted((ROOT / "reports/stored").glob("format-*"))
SCHEMA = json.loads((ROOT / "docs/result.schema.json").read_text())


def cut_to(now, stored):
    """Without the members that later releases have added."""
    if isinstance(now, dict) and isinstance(stored, dict):
        return {name: cut_to(now[name], stored[name]) for name in stored if name in now}
    if isinstance(now, list) and isinstance(stored, list) and len(now) == len(stored):
        return [cut_to(*pair) for pair in zip(now, stored)]
    return now


class Stored(InFolder):
    def test_a_result_opens_whole_in_every_view(self):
        self.assertTrue(FORMATS)
        for folder in FORMATS:
            stored = json.loads((folder / "result.json").read_text())
            views = ["--html", "r.html", "--junit", "r.xml", "--csv", "r.csv"]
            now = self.document("report", folder / "result.json", *views, status=1)
            self.assertEqual(cut_to(now, stored), stored)

    def test_a_replay_file_still_convicts(self):
        for folder in FORMATS:
            subject = f"python3 {ROOT}/examples/faulty_huber.py"
            words = ["verify", "--exec", subject, "--replay", folder / "replay.json", "--cases", "0"]
            violated = [
                row["law"] for row in self.document(*words, status=1)["checks"] if "counterexample" in row
            ]
            self.assertEqual(violated, ["prox-optimality", "prox-minimises"])

    def test_a_baseline_is_still_compared_with(self):
        for folder in FORMATS:
            words = ["bench", "l1-norm", "--sizes", "1000", "--shape", "uniform", "--least-effect", "10"]
            rows = self.document(*words, "--baseline", folder / "baseline.json")["timings"]
            stored = json.loads((folder / "baseline.json").read_text())["timings"]
            self.assertAlmostEqual(rows[0]["old_ratio"] / stored[0]["ratio"], 1, delta=0.2)


class Schema(InFolder):
    def test_it_accepts_what_was_stored_and_what_is_written(self):
        for name in ("result.json", "baseline.json"):
            jsonschema.validate(json.loads((FORMATS[0] / name).read_text()), SCHEMA)
        jsonschema.validate(self.document("verify", "huber", "--cases", "20"), SCHEMA)
        jsonschema.validate(
            self.document("worst-case", "fista", "--iterations", "2", "--measure", "step"), SCHEMA
        )

    def test_it_rejects_what_firmly_does(self):
        for document in (
            {"format": 2},
            {"format": 1, "checks": [{"subject": "f", "law": "g", "verdict": "fine"}]},
        ):
            self.assertRaises(jsonschema.ValidationError, jsonschema.validate, document, SCHEMA)
            (self.folder / "bad.json").write_text(json.dumps(document))
            self.firmly("report", "bad.json", status=2)

    def test_it_has_every_stored_member(self):
        members = set(re.findall(r'field(?:<[\w:]+>)?\("(\w+)"', (ROOT / "reports/fields.hpp").read_text()))
        described = {
            name for part in (SCHEMA, *SCHEMA["$defs"].values()) for name in part.get("properties", ())
        }
        self.assertEqual(members | {"format"}, described)


if __name__ == "__main__":
    unittest.main()
