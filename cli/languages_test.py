"""The protocol examples in other languages than Python."""

import shutil
import unittest

from harness_test import ROOT, InFolder


class Languages(InFolder):
    def violated(self, interpreter, example, right="", wrong=""):
        if shutil.which(interpreter) is None:
            self.skipTest(f"{interpreter} is not installed")
        source = (ROOT / "examples" / example).read_text()
        self.assertIn(right, source)
        (self.folder / example).write_text(source.replace(right, wrong))
        words = ("verify", "--exec", f"{interpreter} {example}", "--cases", "100")
        checks = self.document(*words, status=1 if wrong else 0)["checks"]
        self.assertGreater(sum(check["verdict"] == "holds" for check in checks), 3)
        return {check["law"] for check in checks if check["verdict"] == "violated"}

    def test_perl_serves_a_set(self):
        self.assertEqual(self.violated("perl", "unit_ball.pl"), set())

    def test_a_projection_onto_the_sphere_is_caught_in_perl(self):
        self.assertIn(
            "firm-nonexpansiveness",
            self.violated("perl", "unit_ball.pl", "max(1, norm(@_))", "norm(@_) || 1"),
        )

    def test_javascript_serves_a_function(self):
        self.assertEqual(self.violated("node", "elastic_net.js"), set())

    def test_a_threshold_that_ignores_the_step_is_caught_in_javascript(self):
        self.assertIn("prox-optimality", self.violated("node", "elastic_net.js", "- step, 0", "- 1, 0"))


if __name__ == "__main__":
    unittest.main()
