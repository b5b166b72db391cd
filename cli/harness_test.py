"""How the other scripts run the program, and the tests of its usage."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parent.parent
FIRMLY = pathlib.Path(os.environ.get("FIRMLY", ROOT / "build" / "firmly")).resolve()
PATIENCE = 2500 if "FIRMLY_SANITIZED" in os.environ else 200  # Seconds for one command.


class InFolder(unittest.TestCase):
    """Each test has an empty working folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def firmly(self, *words, status=0):
        run = subprocess.run(
            [FIRMLY, *words], cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE
        )
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def document(self, *words, status=0):
        return json.loads(self.firmly(*words, "--json", "-", status=status).stdout)

    def refused(self, cause, *words):
        run = self.firmly(*words, status=2)
        self.assertIn(cause, run.stderr)


class Usage(InFolder):
    def test_an_unknown_name_gets_the_nearest(self):
        self.refused("did you mean verify?", "verfy")
        self.refused("did you mean --cases?", "verify", "--case", "3")
        self.refused("takes METHOD without a flag", "worst-case", "--method", "fista")
        self.refused("did you mean simplex?", "verify", "simplx")
        self.refused("did you mean fista?", "rates", "--method", "fsta")
        self.refused("did you mean lasso?", "solve", "--problem", "laso")
        self.refused("did you mean l1-norm?", "bench", "l1norm")
        self.refused("did you mean laws?", "list", "lwas")

    def test_a_file_in_place_of_a_subject_points_to_exec(self):
        (self.folder / "mine.py").write_text("")
        self.refused("--exec", "verify", "mine.py")

    def test_a_bad_number_names_its_flag(self):
        self.refused("--cases must be a whole number", "verify", "--cases", "-1")
        self.refused("--seed takes a number", "verify", "--seed", "x")

    def test_outputs_are_checked_before_the_run(self):
        self.refused("no/such", "verify", "--cases", "1e12", "--json", "no/such/folder.json")
        self.refused("two outputs", "verify", "--json", "-", "--csv", "-")
        (self.folder / "notes.json").write_text("{}")
        self.refused("not a replay file", "verify", "--cases", "1e12", "--save", "notes.json")

    def test_figures_are_saved_in_a_folder_that_is_checked_first(self):
        self.firmly("rates", "--method", "fista", "--iterations", "20", "--figures", "new/folder")
        self.assertEqual({path.suffix for path in (self.folder / "new/folder").iterdir()}, {".svg", ".csv"})
        (self.folder / "file").write_text("")
        self.refused("--figures needs a folder", "verify", "--cases", "1e12", "--figures", "file/below")

    def test_a_step_and_a_relaxation_reach_the_method(self):
        words = ("rates", "--method", "douglas-rachford", "--iterations", "20")
        rate = self.document(*words, "--step", "0.25", "--relaxation", "0.75")["rates"][0]
        self.assertIn("0.25", str(rate["settings"]))
        self.assertIn("0.75", str(rate["settings"]))
        self.refused("relaxation", *words, "--relaxation", "3")

    def test_help_names_every_command(self):
        text = self.firmly("--help").stdout
        for command in (
            "report",
            "list",
            "verify",
            "rates",
            "worst-case",
            "solve",
            "kkt",
            "compare",
            "bench",
        ):
            self.assertIn(command, text)


if __name__ == "__main__":
    unittest.main()
