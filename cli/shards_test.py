"""One seed gives one result, on any number of threads or shards."""

import json
import signal
import subprocess
import sys
import time
import unittest

from harness_test import FIRMLY, ROOT, InFolder

FAULTY = f"{sys.executable} {ROOT / 'examples/faulty_huber.py'}"
SMALL_COMPARISON = ["--size", "6", "--method", "default", "--method", "fista", "--repeats", "1"]
SMALL_COMPARISON += ["--problem", "lasso", "--problem", "ridge", "--problem", "logistic"]


def without_times(document):
    for row in document["solutions"]:
        del row["seconds"], row["history"]["seconds"]
        row.pop("repeat_seconds", None)
    return document


class Shards(InFolder):
    def shards(self, count, *words):
        """Runs each, and returns their files and exit statuses."""
        files = [f"{words[0]}-{index}.json" for index in range(1, count + 1)]
        statuses = [
            subprocess.run(
                [FIRMLY, *words, "--shard", f"{index}/{count}", "--json", file],
                cwd=self.folder,
                capture_output=True,
            ).returncode
            for index, file in enumerate(files, 1)
        ]
        return files, statuses

    def assert_shards_give_the_whole(self, count, *words, status=0):
        whole = without_times(self.document(*words, status=status))
        files, statuses = self.shards(count, *words)
        self.assertLessEqual(max(statuses), status)
        self.assertEqual(without_times(self.document("report", *reversed(files), status=status)), whole)
        return whole, [json.loads((self.folder / file).read_text()) for file in files]

    def test_the_whole_catalogue(self):
        whole, parts = self.assert_shards_give_the_whole(3, "verify", "--cases", "8", "--seed", "5")
        for part in parts:
            self.assertLess(len(part["checks"]), len(whole["checks"]) / 2)

    def test_threads_change_nothing(self):
        words = ["verify", "l*", "fista", "--cases", "200"]
        self.assertEqual(self.document(*words, "--jobs", "1"), self.document(*words, "--jobs", "5"))

    def test_mutants_and_a_shard_without_work(self):
        words = ["verify", "huber", "l1-norm", "fista", "--mutate", "--cases", "30"]
        whole, parts = self.assert_shards_give_the_whole(5, *words)
        self.assertEqual({row["subject"] for row in whole["mutations"]}, {"huber", "l1-norm", "fista"})
        self.assertEqual(parts[-1]["checks"], [])

    def test_false_claims(self):
        self.assert_shards_give_the_whole(2, "verify", "--false-claims")

    def test_stored_cases_go_with_their_subjects(self):
        case = {"law": "prox-optimality", "x": [2], "y": [0], "step": 2, "weight": 0.5}
        cases = [{"subject": name, "instance": [name], **case} for name in ("l1-norm", "l2-norm")]
        (self.folder / "cases.json").write_text(json.dumps({"format": 1, "failures": cases}))
        words = ["verify", "l1-norm", "l2-norm", "--replay", "cases.json", "--cases", "0"]
        _, parts = self.assert_shards_give_the_whole(3, *words)
        self.assertEqual([len(part["checks"]) for part in parts], [1, 1, 0])

    def test_a_program_is_checked_once(self):
        _, parts = self.assert_shards_give_the_whole(2, "verify", "--exec", FAULTY, "--cases", "40", status=1)
        self.assertEqual(parts[1]["checks"], [])

    def test_a_stale_line_is_found_once_by_the_merge(self):
        (self.folder / "known").write_text("prox-optimality\nl1-norm moreau-identity\n")
        words = ["verify", "huber", "l1-norm", "l2-norm", "--known-failures", "known", "--cases", "40"]
        whole, _ = self.assert_shards_give_the_whole(3, *words, status=1)
        self.assertEqual(sum(bool(check.get("known_failure")) for check in whole["checks"]), 2)

    def test_rates(self):
        words = ["rates", "--method", "f*", "--method", "douglas-rachford", "--iterations", "20"]
        whole, parts = self.assert_shards_give_the_whole(2, *words)
        self.assertTrue(whole["sweeps"] and whole["paths"] and all(part["rates"] for part in parts))

    def test_comparisons(self):
        _, parts = self.assert_shards_give_the_whole(2, "compare", *SMALL_COMPARISON)
        self.assertEqual([len(part["solutions"]) for part in parts], [4, 2])

    def test_the_merge_tells_of_missing_and_doubled_shards(self):
        words = ["verify", "l*", "--cases", "8"]
        (one, two, three), _ = self.shards(3, *words)
        self.assertIn("missing: 2\n", self.firmly("report", one, three, "--json", "some.json").stderr)
        run = self.firmly("report", "some.json", two, two, "--json", "-")
        self.assertIn("shard 2/3", run.stderr)
        self.assertNotIn("missing", run.stderr)
        self.assertEqual(json.loads(run.stdout), self.document(*words))
        self.firmly(*words, "--seed", "2", "--shard", "2/3", "--json", two)
        self.assertIn("missing: 2\n", self.firmly("report", one, two, three).stderr)

    def test_bad_shards_are_refused(self):
        for word in ("0/2", "3/2", "1", "1/0", "a/b", "1/99999999999999999999"):
            self.refused("--shard takes I/N", "verify", "--shard", word)
        self.refused("one seed", "verify", "--shard", "1/2", "--seed", "random")

    def interrupted_after(self, seconds):
        words = ["verify", "--cases", "3000", "--seed", "random", "--jobs", "1", "--json", "r.json"]
        with subprocess.Popen(
            [FIRMLY, *words], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        ) as run:
            run.stderr.readline()  # The seed, which is said as the work starts.
            time.sleep(seconds)
            run.send_signal(signal.SIGTERM)
        self.assertEqual(run.returncode, 128 + signal.SIGTERM)
        return json.loads((self.folder / "r.json").read_text())

    def test_an_interrupted_run_writes_only_finished_checks(self):
        for seconds in (2, 8, 32, 128):  # A sanitized build takes long to finish its first check.
            cut = self.interrupted_after(seconds)
            self.assertTrue(cut["interrupted"])
            if finished := [check for check in cut["checks"] if check["attempted"] == 3000]:
                break
        last = finished[-1]
        again = self.document("verify", last["subject"], "--cases", "3000", "--seed", str(cut["seed"]))
        self.assertIn(last, again["checks"])


if __name__ == "__main__":
    unittest.main()
