"""firmly worst-case, from the words to the views and the exit status."""

import json
import math
import signal
import subprocess
import sys
import time
import unittest
from xml.etree import ElementTree

from harness_test import FIRMLY, ROOT, InFolder

SCORE = ROOT.parent / "shared" / "worst-case" / "score.py"


def request(method, iterations, measure, *assumptions):
    words = ("worst-case", method, "--iterations", str(iterations), "--measure", measure)
    return (*words, *(f"--assume={assumption}" for assumption in assumptions))


DESCENT = request("gradient-descent", 5, "function-gap", "A.smooth=1")
UNBOUNDED = request("forward-step", 1, "distance", "A.monotone")


class Answers(InFolder):
    def test_the_step_reaches_the_method_by_either_flag(self):
        for words in (("--step", "0.5"), ("--set", "step=0.5")):
            (row,) = self.document(*DESCENT, *words)["worst_cases"]
            self.assertEqual((row["status"], row["iterations"], row["settings"]["step"]), ("exact", 5, 0.5))
            for field in ("bound", "replayed"):
                self.assertAlmostEqual(row[field], 1 / 12, places=6)  # 1/(4Nt + 2)

    def test_every_view_is_written_and_a_saved_result_reads_back(self):
        outputs = ("--json", "a.json", "--html", "a.html", "--junit", "a.xml", "--csv", "a.csv")
        text = self.firmly(*DESCENT, "--step", "1", *outputs).stdout
        for part in ("0.045454", "not rigorous", "The instance", "outline of a proof", "No findings in 1"):
            self.assertIn(part, text)
        self.assertIn("Worst cases", (self.folder / "a.html").read_text())
        self.assertIn("\nworst_cases,gradient-descent,5,", (self.folder / "a.csv").read_text())
        self.assertEqual(
            ElementTree.parse(self.folder / "a.xml").find("testsuite").get("name"), "worst-cases"
        )
        self.assertTrue(self.firmly("report", "a.json").stdout.startswith(text))

    def test_a_true_claim_passes_and_a_false_one_gets_its_counterexample(self):
        self.assertIn("the claim is proved", self.firmly(*DESCENT, "--step", "1", "--claim", "1/22").stdout)
        text = self.firmly(*DESCENT, "--step", "1", "--claim", "0.045", status=1).stdout
        self.assertIn("the claim on gradient-descent is refuted", text)
        self.assertIn("The counterexample", text)

    def test_a_claim_between_the_replay_and_an_upper_bound_is_only_not_proved(self):
        words = (*request("extragradient", 5, "residual", "A.monotone", "A.lipschitz=1"), "--step", "0.5")
        (row,) = self.document(*words)["worst_cases"]
        self.assertEqual(row["status"], "upper-bound")
        claim = str((row["bound"] + row["replayed"]) / 2)
        self.assertIn("is not proved", self.firmly(*words, "--claim", claim, status=1).stdout)

    def test_unbounded_is_an_answer_that_refutes_any_claim(self):
        (row,) = self.document(*UNBOUNDED, "--step", "1")["worst_cases"]
        self.assertEqual((row["status"], row["bound"], row["replayed"]), ("unbounded", "inf", "nan"))
        self.assertIn(row["reason"], self.firmly(*UNBOUNDED, "--step", "1").stdout)
        self.assertIn("refuted", self.firmly(*UNBOUNDED, "--step", "1", "--claim", "1e9", status=1).stdout)

    def test_an_interrupt_leaves_no_unfinished_row(self):
        words = (*request("fista", 12, "function-gap", "A.smooth=1", "B.convex"), "--sweep", "step")
        with subprocess.Popen(
            [FIRMLY, *words, "--points", "10000", "--json", "-"], cwd=self.folder, stdout=subprocess.PIPE
        ) as run:
            self.addCleanup(run.kill)
            time.sleep(1)
            run.send_signal(signal.SIGINT)
            document = json.loads(run.communicate(timeout=60)[0])
        self.assertEqual(run.returncode, 128 + signal.SIGINT)
        self.assertEqual(
            (document["interrupted"], document["worst_cases"], document["tunings"]), (True, [], [])
        )

    @unittest.skipUnless(SCORE.exists(), "../shared/worst-case is not here")
    def test_all_reference_values_are_met(self):
        run = subprocess.run([sys.executable, "-B", SCORE, FIRMLY], capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)


class Sweeps(InFolder):
    def test_the_best_step_is_found_and_then_analysed_in_full(self):
        words = request("gradient-descent", 1, "function-gap", "A.smooth=1")
        document = self.document(*words, "--sweep", "step=0.4:1.9", "--points", "4")
        (tuning,), (row,) = document["tunings"], document["worst_cases"]
        self.assertEqual([round(value, 9) for value in tuning["values"]], [0.4, 0.9, 1.4, 1.9])
        self.assertAlmostEqual(tuning["best"], 1.5, places=4)  # Where 1/(2t + 1) = (1 - t)^2.
        self.assertEqual(row["settings"]["step"], tuning["best"])
        self.assertTrue(math.isclose(row["replayed"], 0.125, rel_tol=1e-4))

    def test_without_a_best_value_the_last_gives_the_reason(self):
        document = self.document(*UNBOUNDED, "--sweep", "step=1:2", "--points", "3")
        (tuning,), (row,) = document["tunings"], document["worst_cases"]
        self.assertEqual((tuning["best"], row["status"], row["settings"]["step"]), ("nan", "unbounded", 2))


class BadUsage(InFolder):
    def test_the_method_the_iterations_and_the_measure_are_required(self):
        self.refused("METHOD is required", "worst-case", "--iterations", "1", "--measure", "step")
        self.refused("--iterations is required", "worst-case", "fista", "--measure", "step")
        self.refused("--measure is required", "worst-case", "fista", "--iterations", "1")

    def test_the_help_lists_the_measures_that_there_are(self):
        text = self.firmly("worst-case", "--help").stdout
        for line in text.split("Measures")[1].split("Claims")[0].splitlines()[1:]:
            self.firmly(*request("gradient-descent", 1, line.split()[0], "A.smooth=1"))
        self.assertIn("cocoercive", text)

    def test_an_unknown_name_gets_the_nearest(self):
        self.refused("did you mean fista?", *request("fsta", 1, "step"))
        self.refused("did you mean distance?", *request("fista", 1, "distanse"))
        self.refused("did you mean smooth?", *request("gradient-descent", 1, "step", "A.smoth=1"))
        self.refused("did you mean step?", *DESCENT, "--sweep", "stpe")
        self.refused("did you mean step?", *DESCENT, "--set", "stpe=1")

    def test_bad_values_name_their_cause(self):
        self.refused("--iterations must be a whole number", *request("fista", 0, "step"))
        self.refused("--claim takes a number", *DESCENT, "--claim", "x")
        self.refused("must not be negative", *DESCENT, "--claim", "-1")
        self.refused("both --step and --set", *DESCENT, "--step", "1", "--set", "step=1")
        self.refused("both given and swept", *DESCENT, "--step", "1", "--sweep", "step")
        self.refused("--points requires --sweep", *DESCENT, "--points", "5")
        self.refused("low < high", *DESCENT, "--sweep", "step=2:1")
        self.refused("--sweep takes a number", *DESCENT, "--sweep", "step=1:")
        for word in ("step=1", "=1:2", "step:1", "step:1=2", ""):
            self.refused("--sweep takes NAME or NAME=LOW:HIGH", *DESCENT, "--sweep", word)

    def test_a_request_past_the_size_limit_names_the_flag_that_raises_it(self):
        self.refused("--max-basis", *request("gradient-descent", 10**9, "step", "A.smooth=1"))
        self.refused("--max-basis", *DESCENT, "--max-basis", "4")


if __name__ == "__main__":
    unittest.main()
