"""compare, on folders and with outside solvers."""

import shutil
import sys
import unittest

from answers_test import FRUIT, LASSO, WithFiles

# It solves a lasso whose matrix is the identity, in the manner that its argument names.
MOCK = """
import json, math, sys, time
manner = sys.argv[1]
time.sleep(0.3 if manner == "sleepy" else 0)
for line in sys.stdin:
    request = json.loads(line)
    reply = {"takes": "linear-model"}
    if request["call"] == "load":
        x = [math.copysign(max(abs(b) - request["l1"], 0), b) for b in request["targets"]]
    if request["call"] == "solve":
        print("solving")
        if manner == "crash":
            sys.exit("out of luck")
        time.sleep(100 if manner == "hang" else 0)
        off = {"loose": 1e3 * request["tolerance"], "wrong": 1}.get(manner, 0)
        reply = {"x": [entry + off for entry in x], "status": "optimal"}
        faults = {"short": {"x": [1]}, "words": {"x": "many"}, "liar": {"status": "infeasible"}}
        reply |= faults.get(manner, {})
        reply |= {"seconds": 0.0} if manner == "clocked" else {}
    print(json.dumps(reply), flush=True)
"""

PROGRAM_MOCK = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "load":
        assert request["cost"] == [-2, -1] and request["upper"] == [3, "inf"], request
        assert request["matrix"] == dict(rows=1, columns=2, starts=[0, 1, 2], indices=[0, 0], values=[1, 1])
    print(json.dumps({"takes": "quadratic-program", "x": [3, 1], "multipliers": [1, 1, 0]}), flush=True)
"""


class Compare(WithFiles):
    def rows(self, *words):
        return {row["method"]: row for row in self.document("compare", *words)["solutions"]}

    def mocks(self, *manners):
        self.write("mock.py", MOCK)
        solvers = [f"--solver={manner}={sys.executable} mock.py {manner}" for manner in manners]
        return self.rows(*LASSO, "--method", "fista", "--time-limit", "0.5", *solvers)

    def test_a_time_is_the_median_of_its_repeats(self):
        row = self.rows(*LASSO, "--method", "admm", "--repeats", "7")["admm"]
        self.assertEqual(len(row["repeat_seconds"]), 7)
        self.assertEqual(row["seconds"], sorted(row["repeat_seconds"])[3])

    def test_a_named_method_that_does_not_apply_keeps_its_row(self):
        rows = self.rows(*LASSO, "--method", "gradient-descent", "--method", "default")
        self.assertEqual(rows["gradient-descent"]["status"], "not-applicable")
        self.assertEqual(rows["default"]["status"], "optimal")

    def test_an_unreadable_file_in_a_folder_is_a_row_and_merged_results_rank(self):
        (self.folder / "data").mkdir()
        shutil.copy(LASSO[0], self.folder / "data/a.svm")
        self.write("data/b.svm", "1 1:2\n1 2:x\n")
        self.write("data/c.svm", "1 1:2\n1 2:3\n")
        words = ("compare", "data", "--problem", "lasso")
        self.assertIn("b.svm:2", self.firmly(*words, "--method", "fista", "--json", "one.json").stdout)
        self.firmly(*words, "--method", "admm", "--json", "other.json")
        merged = self.firmly("report", "one.json", "other.json").stdout
        for method in ("fista", "admm"):
            self.assertRegex(merged, rf"[12]  {method} +2 +2 ")
        self.assertIn("Performance profile", (self.folder / "firmly-report.html").read_text())
        self.refused("b.svm:2", "compare", "data/b.svm", "--problem", "lasso")

    def test_an_outside_solver_is_timed_without_its_start(self):
        rows = self.mocks("sleepy", "clocked")
        self.assertEqual(rows["sleepy"]["status"], "optimal")
        self.assertEqual((rows["clocked"]["objective"], rows["clocked"]["seconds"]), (2.28125, 0))

    def test_its_tolerance_is_tightened_until_the_check_passes(self):
        row = self.mocks("loose")["loose"]
        self.assertEqual(row["status"], "optimal")
        self.assertLess(row["settings"]["tolerance"], 1e-8)

    def test_each_failure_of_an_outside_solver_is_a_row_with_its_reason(self):
        failures = {
            "wrong": ("not-optimal", "times the tolerance"),
            "liar": ("not-optimal", "no certificate"),
            "crash": ("failed", "out of luck"),
            "hang": ("time-limit", "no reply"),
            "short": ("failed", "x has 1 entries"),
            "words": ("failed", "many"),
        }
        rows = self.mocks(*failures)
        for manner, (status, reason) in failures.items():
            self.assertEqual(rows[manner]["status"], status, manner)
            self.assertIn(reason, rows[manner]["reason"])
        self.assertEqual(rows["fista"]["status"], "optimal")

    def test_a_quadratic_program_is_handed_over_parsed(self):
        solver = f"--solver=mock={sys.executable} {self.write('mock.py', PROGRAM_MOCK)}"
        row = self.rows(self.write("fruit.mps", FRUIT), "--method", "default", solver)["mock"]
        self.assertEqual((row["status"], row["objective"]), ("optimal", -7), row.get("reason"))

    def test_bad_entrants_are_refused(self):
        self.refused("--solver takes NAME=CMD", "compare", "--solver", "mine")
        self.refused("the name fista is taken", "compare", "--solver", "fista=true")
        self.refused("cannot be tuned", "compare", "--tune", "3", "--step", "1")


if __name__ == "__main__":
    unittest.main()
