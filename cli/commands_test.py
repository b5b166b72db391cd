"""Each command, from the words to the result."""

import json
import pathlib
import unittest
from xml.etree import ElementTree

from harness_test import ROOT, InFolder


class Commands(InFolder):
    def test_solve_gives_the_closed_form_of_an_orthogonal_lasso(self):
        words = (
            "solve",
            ROOT / "examples/tiny.libsvm",
            "--problem",
            "lasso",
            "--lambda",
            "0.5",
            "--tol",
            "1e-10",
        )
        (solution,) = self.document(*words, "--output", "x.txt")["solutions"]
        self.assertAlmostEqual(solution["objective"], (0.25 + 0.25 + 0.0625) / 2 + 0.5 * 4, places=9)
        written = [float(line) for line in (self.folder / "x.txt").read_text().split()]
        for found, expected in zip(written, (2.5, -1.5, 0), strict=True):
            self.assertAlmostEqual(found, expected, places=8)

    def test_a_solve_without_an_answer_is_a_finding_but_not_in_a_comparison(self):
        words = ("--problem", "lasso", "--method", "fista", "--iterations", "2")
        self.assertEqual(
            self.document("solve", *words, status=1)["solutions"][0]["status"], "iteration-limit"
        )
        self.assertEqual(self.document("compare", *words)["solutions"][0]["status"], "iteration-limit")

    def test_a_malformed_file_gets_its_name_and_line(self):
        (self.folder / "bad.svm").write_text("1 1:2\n1 2:x\n")
        self.refused("bad.svm:2", "solve", "bad.svm", "--problem", "lasso")

    def test_threads_do_not_change_the_checks(self):
        one, three = (self.document("verify", "l*", "fista", "--cases", "80", "--jobs", n) for n in "13")
        self.assertEqual(one["checks"], three["checks"])

    def test_a_program_is_held_against_an_entry_with_parameters(self):
        words = (
            "verify",
            "--exec",
            f"python3 {ROOT}/examples/soft_threshold.py",
            "--law",
            "matches-reference",
        )
        self.firmly(*words, "--against", "l1-norm", "--with", "weight=1,1")
        self.assertIn(
            "--with weight=2",
            self.firmly(*words, "--against", "l1-norm", "--with", "weight=2", status=1).stdout,
        )
        self.refused("did you mean weight?", *words, "--against", "l1-norm", "--with", "wieght=2")
        self.refused("weight must not be negative", *words, "--against", "l1-norm", "--with", "weight=-2")

    def test_refuted_false_claims_are_no_findings(self):
        checks = self.document("verify", "--false-claims", "fenchel-reversed")["checks"]
        outcomes = {check["subject"]: (check["verdict"], check["expected"]) for check in checks}
        self.assertEqual(
            outcomes, {"fenchel-reversed": ("violated", True), "fenchel-reversed/corrected": ("holds", False)}
        )

    def test_the_report_has_every_part_and_ends_with_its_path(self):
        page = pathlib.Path(self.firmly("report").stdout.splitlines()[-1])
        self.assertIn("<svg", page.read_text())
        saved = json.loads(page.with_suffix(".json").read_text())
        for part in ("checks", "profiles", "rates", "worst_cases", "tunings", "solutions", "timings"):
            self.assertTrue(saved[part], part)
        self.assertFalse(ElementTree.parse(page.with_suffix(".xml")).findall(".//failure"))

    def test_saved_results_merge_and_keep_their_findings(self):
        faulty = f"python3 {ROOT}/examples/faulty_huber.py"
        self.firmly("verify", "--exec", faulty, "--law", "prox-optimality", "--json", "a.json", status=1)
        self.firmly("rates", "--method", "fista", "--json", "b.json")
        merged = self.document("report", "a.json", "b.json", status=1)
        self.assertTrue(merged["checks"] and merged["rates"])
        self.assertIn("my-huber", (self.folder / "firmly-report.html").read_text())


if __name__ == "__main__":
    unittest.main()
