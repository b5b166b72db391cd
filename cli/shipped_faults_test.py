"""Bugs from public libraries, where a folder of them lies beside the checkout."""

import subprocess
import sys
import unittest

from harness_test import FIRMLY, ROOT

SCORE = ROOT.parent / "shared" / "faults" / "score.py"


class ShippedFaults(unittest.TestCase):
    @unittest.skipUnless(SCORE.exists(), "../shared/faults is not here")
    def test_all_are_caught_and_their_corrections_pass(self):
        run = subprocess.run([sys.executable, "-B", SCORE, FIRMLY, "1"], capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)


if __name__ == "__main__":
    unittest.main()
