"""What a CI job needs: time budgets, known failures, fresh seeds, stored cases, and the recipes."""

import json
import os
import re
import shlex
import shutil
import subprocess
import time
import unittest
from xml.etree import ElementTree

from harness_test import FIRMLY, ROOT, InFolder

RECIPES = ROOT / "examples" / "ci"
FAULTY = (ROOT / "examples" / "faulty_huber.py").read_text()
REPAIRED = FAULTY.replace("edge = DELTA ", "edge = DELTA + step ")
VERIFY = ("verify", "--exec", "/usr/bin/python3 subject.py")
QUICK = (*VERIFY, "--cases", "60")


def violated(document):
    return [check for check in document["checks"] if check["verdict"] == "violated"]


class WithSubject(InFolder):
    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    def junit(self, name):
        return ElementTree.parse(self.folder / name).getroot()


class TimeBudget(WithSubject):
    def test_a_budget_is_used_up_and_is_no_interruption(self):
        self.write("subject.py", REPAIRED)
        start = time.monotonic()
        document = self.document(*VERIFY, "--cases", "1e12", "--time-budget", "2")
        self.assertTrue(2 <= time.monotonic() - start < 10)
        self.assertFalse(document["interrupted"])
        self.assertTrue(all(c["attempted"] > 0 for c in document["checks"] if c["verdict"] != "skipped"))

    def test_a_budget_that_suffices_changes_nothing(self):
        words = ("verify", "huber", "fista", "--cases", "80")
        self.assertEqual(self.document(*words, "--time-budget", "inf"), self.document(*words))

    def test_the_replay_command_needs_no_budget_and_ends_after_a_repair(self):
        self.write("subject.py", FAULTY)
        words = (*VERIFY, "--law", "prox-optimality", "--cases", "1e12", "--time-budget", "100")
        (found,) = violated(self.document(*words, "--seed", "random", status=1))
        replay = shlex.split(found["replay"])[1:]
        self.assertNotIn("--time-budget", replay)
        (again,) = violated(self.document(*replay, status=1))
        self.assertEqual(again["counterexample"], found["counterexample"])
        self.write("subject.py", REPAIRED)
        self.firmly(*replay)

    def test_a_budget_in_which_nothing_is_decided_is_not_success(self):
        self.refused("within the time budget", "verify", "huber", "--time-budget", "1e-9")

    def test_a_lack_of_time_lets_no_false_claim_escape(self):
        self.firmly("verify", "--false-claims", "--time-budget", "1e-9")

    def test_bad_budgets_are_refused(self):
        self.refused("--time-budget must be positive", "verify", "--time-budget", "0")
        self.refused("--time-budget takes a number", "verify", "--time-budget", "5m")
        self.refused("excludes", "verify", "--time-budget", "5", "--mutate")
        self.refused("excludes", "report", "saved.json", "--time-budget", "5")


class KnownFailures(WithSubject):
    def test_a_listed_violation_is_no_finding_in_any_view(self):
        self.write("subject.py", FAULTY)
        self.write("known.txt", "my-huber *")
        shown = self.firmly(*QUICK, "--known-failures", "known.txt", "--json", "r.json").stdout
        self.assertIn("known failure: my-huber violates prox-optimality (and", shown)
        merged = self.firmly("report", "r.json", "r.json", "--junit", "r.xml", "--html", "r.html").stdout
        self.assertIn("No findings", merged)
        self.assertEqual(self.junit("r.xml").get("failures"), "0")
        skipped = self.junit("r.xml").find(".//testcase[@name='prox-optimality']/skipped")
        self.assertIn("known failure", skipped.get("message"))
        self.assertIn("x = ", skipped.text)
        page = (self.folder / "r.html").read_text()
        self.assertIn("Known failures", page)
        self.assertNotIn("False claims", page)

    def test_a_repair_is_one_finding_that_names_the_line(self):
        self.write("subject.py", REPAIRED)
        self.write("known.txt", "my-huber *")
        words = ("--known-failures", "known.txt", "--json", "r.json", "--junit", "r.xml")
        self.assertIn('remove the line "my-huber *"', self.firmly(*QUICK, *words, status=1).stdout)
        self.assertEqual(self.junit("r.xml").get("failures"), "1")
        self.assertIn("remove the line", self.firmly("report", "r.json", status=1).stdout)

    def test_the_file_is_read_as_editors_save_it(self):
        self.write("subject.py", FAULTY.replace('"my-huber"', '"my huber#2"'))
        for encoding, end in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")):
            lines = ["  my huber#2\tprox-optimality  # à faire", "", "# A comment.", "other *"]
            self.write("known.txt", end.join(lines).encode(encoding))
            self.firmly(*QUICK, "--law", "prox-optimality", "--known-failures", "known.txt")

    def test_a_bad_file_is_refused_with_its_place(self):
        self.write("known.txt", "# A comment.\r\n\r\nhuber prox-optimalty\r\n")
        self.refused("known.txt:3: ", "verify", "huber", "--known-failures", "known.txt")
        self.refused("did you mean prox-optimality?", "verify", "huber", "--known-failures", "known.txt")
        self.refused("cannot read lost.txt", "verify", "huber", "--known-failures", "lost.txt")
        self.refused("would be overwritten", "verify", "--known-failures", "known.txt", "--csv", "known.txt")


class SeedsAndStoredCases(WithSubject):
    def test_a_fresh_seed_is_printed_and_recorded_and_repeats_the_run(self):
        words = ("verify", "huber", "--cases", "30")
        run = self.firmly(*words, "--seed", "random", "--json", "-")
        (seed,) = re.findall(r"--seed (\d+)", run.stderr)
        self.assertEqual(json.loads(run.stdout), self.document(*words, "--seed", seed))
        self.assertNotEqual(self.document(*words, "--seed", "random")["seed"], int(seed))

    def test_only_the_file_that_is_saved_to_may_be_missing(self):
        self.write("subject.py", FAULTY)
        self.refused("cannot read cases.json", *QUICK, "--replay", "cases.json", "--save", "other.json")
        both = ("--replay", "cases.json", "--save", "./cases.json")
        self.firmly(*QUICK, *both, status=1)
        first = (self.folder / "cases.json").read_text()
        self.firmly(*VERIFY, *both, "--cases", "0", status=1)
        self.assertEqual((self.folder / "cases.json").read_text(), first)

    def test_a_folder_gives_each_subject_its_own_cases_whatever_the_budget(self):
        self.write("subject.py", FAULTY)
        case = (RECIPES / "replays" / "huber-branch.json").read_text()
        self.write("cases/a.json", case.replace("my-huber", "other"))
        self.write("cases/empty.json", "")
        self.write("cases/README", "Not a replay file.")
        self.refused("no stored case fits", *VERIFY, "--replay", "cases", "--cases", "0")
        self.write("cases/b.json", case)
        (found,) = violated(self.document(*VERIFY, "--replay", "cases", "--time-budget", "1e-9", status=1))
        self.assertEqual(found["counterexample"]["x"], [2])
        self.firmly(*shlex.split(found["replay"])[1:], status=1)

    def test_a_shared_file_may_hold_cases_that_do_not_fit_this_subject(self):
        self.write("subject.py", REPAIRED.replace('"dimension": None', '"dimension": 3').replace("my-", "3-"))
        self.firmly(*QUICK, "--replay", RECIPES / "replays" / "huber-branch.json")


class Recipes(WithSubject):
    def commands(self, recipe):
        text = (RECIPES / recipe).read_text().replace("\\\n", "")
        return [" ".join(line.split()) for line in re.findall(r"^ *firmly verify .*", text, re.MULTILINE)]

    def job(self, command, status):
        (subject,) = re.findall(r"SUBJECT: (.*?) +#", (RECIPES / "github.yml").read_text())
        environment = {"PATH": f"{FIRMLY.parent}:/usr/bin:/bin", "SUBJECT": subject, "NIGHTLY_SECONDS": "2"}
        run = subprocess.run(
            command,
            shell=True,
            cwd=self.folder,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
        )
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        self.assertEqual(self.junit("firmly.xml").get("failures") != "0", status == 1)
        for artifact in ("firmly.xml", "firmly.html", "firmly-failures.json"):
            (self.folder / artifact).unlink()
        return run.stdout

    def test_the_jobs_follow_a_fault_from_known_to_repaired_to_back_again(self):
        fixed, nightly = self.commands("github.yml")
        self.assertEqual(self.commands("gitlab.yml"), [fixed, nightly])
        shutil.copytree(RECIPES, self.folder / "tests" / "firmly")
        self.write("tests/serve_prox.py", FAULTY)
        self.job(fixed, 0)
        self.job(nightly, 0)
        self.write("tests/serve_prox.py", REPAIRED)
        self.assertIn("remove the line", self.job(fixed, 1))
        self.write("tests/firmly/known-failures.txt", "")
        self.job(fixed, 0)
        self.write("tests/serve_prox.py", FAULTY)
        self.assertIn("my-huber violates prox-optimality", self.job(nightly, 1))

    def test_the_recipes_install_what_the_build_needs(self):
        script = f"source {shlex.quote(str(ROOT / 'scripts/prepare.sh'))}; echo ${{build_packages[*]}}"
        packages = set(subprocess.check_output(["bash", "-c", script], text=True).split())
        self.assertIn("cmake", packages)
        for recipe in ("github.yml", "gitlab.yml"):
            self.assertEqual(packages - set((RECIPES / recipe).read_text().split()), set(), recipe)


if __name__ == "__main__":
    unittest.main()
