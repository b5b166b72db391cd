"""firmly-mpi on up to four ranks of this machine."""

import json
import os
import random
import shutil
import signal
import subprocess
import time
import unittest

import shards_test
from harness_test import FIRMLY, InFolder

PROGRAM = FIRMLY.with_name("firmly-mpi")
MPIRUN = ["mpirun", "--quiet", "--allow-run-as-root", "--oversubscribe"]
MPIRUN += ["--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
METHODS = ["consensus-douglas-rachford", "generalized-forward-backward"]
ENDLESS = ["--tol", "1e-300", "--time-limit", "500", "--iterations", "1e15"]


def samples(rows):
    """Only the last row has the first and the last column, and column 8 lies far from 0."""
    source = random.Random(1)
    lines = []
    for _ in range(rows):
        entries = {j: source.gauss(0, 1) for j in sorted(source.sample(range(1, 8), 4))}
        label = 2 if entries.get(1, 0) - entries.get(2, 0) + source.gauss(0, 0.5) > 0 else 1
        entries[8] = 100 + source.random()
        lines.append(f"{label} " + " ".join(f"{j}:{value}" for j, value in entries.items()))
    lines[-1] += " 0:1 9:1"
    return "# a comment\n\n" + "\n".join(lines) + "\n"


@unittest.skipUnless(PROGRAM.exists() and shutil.which("mpirun"), "firmly-mpi was not built")
class Ranks(InFolder):
    def setUp(self):
        super().setUp()
        (self.folder / "data").write_text(samples(61))

    def ranks(self, count, *words, status=0):
        command = [*MPIRUN, "-n", str(count), PROGRAM, *words]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=100)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def spread(self, count, *words, status=0):
        return json.loads(self.ranks(count, *words, "--json", "-", status=status).stdout)

    def assert_close(self, found, wanted):
        self.assertEqual(len(found), len(wanted))
        self.assertLessEqual(max(abs(a - b) for a, b in zip(found, wanted)), 1e-9 * max(map(abs, wanted)))

    def assert_one_message(self, run, cause):
        (message,) = [line for line in run.stderr.splitlines() if line.startswith("firmly:")]
        self.assertIn(cause, message)

    def test_the_plain_program_does_not_load_mpi(self):
        self.assertIn("libmpi", subprocess.check_output(["ldd", PROGRAM], text=True))
        self.assertNotIn("libmpi", subprocess.check_output(["ldd", FIRMLY], text=True))

    def test_ranks_give_the_document_of_one_process(self):
        (self.folder / "known").write_text("prox-optimality\n")
        for count, status, words in [
            (4, 1, ["verify", "l*", "fista", "--cases", "30", "--known-failures", "known"]),
            (3, 0, ["verify", "l*", "--cases", "8", "--shard", "2/2"]),
            (2, 1, ["verify", "--exec", shards_test.FAULTY, "--cases", "30"]),
            (3, 0, ["rates", "--method", "f*", "--iterations", "20"]),
            (2, 0, ["compare", *shards_test.SMALL_COMPARISON]),
            (2, 0, ["solve", "data"]),
            (1, 0, ["list", "laws"]),
        ]:
            with self.subTest(words):
                self.assertEqual(
                    shards_test.without_times(self.spread(count, *words, status=status)),
                    shards_test.without_times(self.document(*words, status=status)),
                )

    def test_a_random_seed_is_one_for_all(self):
        found = self.spread(3, "verify", "l*", "--cases", "8", "--seed", "random")
        self.assertEqual(found, self.document("verify", "l*", "--cases", "8", "--seed", str(found["seed"])))

    def test_iterates_match_the_serial_run(self):
        for method in METHODS:
            for count, problem in [(4, ["lasso"]), (3, ["logistic", "--intercept"])]:
                with self.subTest(method=method, problem=problem):
                    words = ["solve", "data", "--method", method, "--problem", *problem, "--lambda", "2"]
                    words += ["--with", "agents=4", "--iterations", "25", "--tol", "1e-14"]
                    (found,) = self.spread(count, *words, status=1)["solutions"]
                    (wanted,) = self.document(*words, status=1)["solutions"]
                    self.assert_close(found["x"], wanted["x"])
                    self.assert_close(found["multipliers"], wanted["multipliers"])
                    self.assert_close(found["history"]["residual"], wanted["history"]["residual"])

    def test_the_answer_meets_the_conditions_of_the_whole_problem(self):
        for method in METHODS:
            for count, problem in [(2, ["lasso", "--intercept"]), (4, ["logistic"])]:
                with self.subTest(method=method, problem=problem):
                    words = ["data", "--problem", *problem]
                    self.ranks(count, "solve", *words, "--method", method, "--json", "answer.json")
                    (judged,) = self.document("kkt", *words, "--solution", "answer.json")["solutions"]
                    self.assertEqual(judged["status"], "optimal")

    def test_a_table_is_split_too(self):
        (self.folder / "t.csv").write_text(
            "a,b,y\n" + "".join(f"{i},{i * i % 7},{i % 3}\n" for i in range(9))
        )
        words = ["solve", "t.csv", "--target", "y", "--method", METHODS[0], "--with", "agents=2"]
        self.assert_close(*(d["solutions"][0]["x"] for d in (self.spread(2, *words), self.document(*words))))

    def test_a_time_limit_ends_all_at_one_iteration(self):
        words = ["solve", "data", "--method", METHODS[1], "--tol", "1e-300", "--time-limit", "0.2"]
        self.assertEqual(self.spread(2, *words, status=1)["solutions"][0]["status"], "time-limit")

    def test_an_error_on_one_rank_ends_all_with_one_message(self):
        for line, message in [(50, "firmly: rank 3: bad:51: "), (4, "firmly: bad:5: ")]:
            lines = samples(61).splitlines()
            lines[line] = "1 3:x"
            (self.folder / "bad").write_text("\n".join(lines))
            run = self.ranks(4, "solve", "bad", "--method", METHODS[0], "--json", "r.json", status=2)
            self.assert_one_message(run, message)
            self.assertFalse((self.folder / "r.json").exists())

    def test_an_error_on_all_ranks_is_told_once(self):
        for cause, words in [
            ("did you mean verify?", ["verfy"]),
            ("did you mean simplex?", ["verify", "simplx"]),
            ("no/such", ["verify", "--cases", "1e12", "--json", "no/such/r.json"]),
            ("too few for 3 ranks", ["solve", "data", "--method", METHODS[0], "--with", "agents=2"]),
        ]:
            self.assert_one_message(self.ranks(3, *words, status=2), cause)

    def interrupted(self, *words):
        """The document of a run on two ranks, of which the second gets a signal."""
        note_pid = 'echo $$ > "pid$OMPI_COMM_WORLD_RANK"; exec "$@"'
        command = [*MPIRUN, "-n", "2", "sh", "-c", note_pid, "sh", PROGRAM, *words]
        with subprocess.Popen(
            [*command, "--seed", "random", "--json", "r.json"],
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        ) as run:
            self.assertIn("--seed", run.stderr.readline())
            time.sleep(2)
            os.kill(int((self.folder / "pid1").read_text()), signal.SIGTERM)
            try:
                run.wait(timeout=60)
            finally:
                run.terminate()
        return json.loads((self.folder / "r.json").read_text())

    def test_an_interrupt_on_one_rank_ends_all_and_writes_what_is_finished(self):
        cut = self.interrupted("verify", "--cases", "3000")
        self.assertTrue(cut["interrupted"])
        self.assertGreater(len({check["subject"] for check in cut["checks"] if check["cases"]}), 1)
        (row,) = self.interrupted("solve", "data", "--method", METHODS[1], *ENDLESS)["solutions"]
        self.assertEqual(row["status"], "interrupted")


if __name__ == "__main__":
    unittest.main()
