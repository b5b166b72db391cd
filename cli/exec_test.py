"""Programs that misbehave."""

import json
import pathlib
import signal
import subprocess
import time
import unittest

from harness_test import FIRMLY, InFolder

SERVER = """
import json, os, subprocess, sys, time
print(os.getpid(), file=open("pids", "a"), flush=True)
def start_a_child():
    print(subprocess.Popen(["sleep", "600"]).pid, file=open("pids", "a"), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "describe":
        print('{"protocol": 1, "kind": "set", "dimension": 2, "oracles": ["project"]}', flush=True)
        continue
    x = request["x"]
    reply = {"result": [max(s, 0) for s in x]}
    %s
    print(json.dumps(reply), flush=True)
"""


def is_running(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


class Misbehaviour(InFolder):
    def serve(self, mischief):
        (self.folder / "subject.py").write_text(SERVER % mischief)
        return ("verify", "--exec", "/usr/bin/python3 subject.py", "--cases", "40")

    def started(self):
        return (self.folder / "pids").read_text().split()

    def assert_none_left(self):
        for _ in range(100):  # A killed process takes a moment to go.
            if not any(map(is_running, self.started())):
                return
            time.sleep(0.05)
        self.fail("a process was left running")

    def violation(self, mischief, *more):
        checks = self.document(*self.serve(mischief), *more, status=1)["checks"]
        (violated,) = (check for check in checks if check["verdict"] == "violated")
        self.assertEqual(violated["law"], "finite-output")
        self.assert_none_left()
        return violated

    def test_chatter_on_both_streams_is_harmless(self):
        self.firmly(
            *self.serve(
                "print('at', x); print('.', end=''); sys.stderr.write('note\\n' * 20000 * (x[0] == 0))"
            )
        )
        self.assert_none_left()

    def test_a_crash_comes_with_its_input_and_standard_error(self):
        found = self.violation("if x[1] > 1: raise RuntimeError('out of range')")
        self.assertGreater(found["counterexample"]["x"][1], 1)
        self.assertIn("RuntimeError: out of range", found["message"])

    def test_a_fatal_signal_is_named_though_a_child_holds_the_pipe(self):
        self.assertIn("signal 9", self.violation("start_a_child(); os.kill(os.getpid(), 9)")["message"])

    def test_a_hang_costs_one_time_out(self):
        found = self.violation("start_a_child(); time.sleep(600)", "--timeout", "1")
        self.assertIn("no reply within 1 s", found["message"])
        self.assertEqual(len(self.started()), 2)

    def test_endless_chatter_is_a_hang(self):
        self.assertIn("no reply", self.violation("while True: print('busy')", "--timeout", "1")["message"])

    def test_an_endless_line_meets_the_limit(self):
        self.assertIn("64 MB", self.violation("while True: sys.stdout.write('1' * 65536)")["message"])

    def test_nan_a_wrong_length_and_an_error_are_violations(self):
        self.assertIn(
            "nan in entry 1", self.violation("if x[0] == 0: reply['result'][0] = float('nan')")["message"]
        )
        self.assertIn("1 entries, not 2", self.violation("reply['result'].pop()")["message"])
        self.assertIn("singular", self.violation("reply = {'error': 'singular'}")["message"])

    def test_a_program_that_does_not_start_is_bad_input(self):
        self.refused("not found", "verify", "--exec", "./no-such-program")
        self.refused("did not describe itself", "verify", "--exec", "echo hello")

    def test_nothing_to_check_is_not_success(self):
        self.refused("nothing could be checked", *self.serve("pass"), "--law", "moreau-identity")

    def test_an_interrupt_writes_the_result_and_ends_the_program(self):
        words = self.serve("start_a_child(); open('stuck', 'w'); time.sleep(600)")
        with subprocess.Popen(
            [FIRMLY, *words, "--timeout", "100", "--json", "r.json"],
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
        ) as run:
            while not (self.folder / "stuck").exists() and run.poll() is None:
                time.sleep(0.02)
            run.send_signal(signal.SIGINT)
        self.assertEqual(run.returncode, 130)
        self.assertTrue(json.loads((self.folder / "r.json").read_text())["interrupted"])
        self.assert_none_left()


if __name__ == "__main__":
    unittest.main()
