"""The examples in the README and the manual."""

import os
import re
import subprocess
import sys
import unittest

from harness_test import FIRMLY, ROOT, InFolder

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


class Docs(InFolder):
    def test_console_examples_run_and_print_what_they_show(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        environment = {**os.environ, "PATH": f"{FIRMLY.parent}:/usr/bin:/bin"}
        for page in PAGES:
            for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
                command, *shown = example.splitlines()
                with self.subTest(command):
                    run = subprocess.run(
                        command, shell=True, cwd=self.folder, env=environment, capture_output=True, text=True
                    )
                    status = re.search(r"# exit (\d)", command)
                    self.assertEqual(run.returncode, int(status[1]) if status else 0, run.stderr)
                    for line in shown:
                        self.assertIn(squeezed(line.strip("…")), squeezed(run.stdout + run.stderr))

    def test_code_examples_are_taken_from_files_that_are_built_or_run(self):
        sources = [
            squeezed(path.read_text())
            for folder in ("examples", "theory", "properties", "algorithms")
            for path in (ROOT / folder).rglob("*")
            if path.suffix in (".cpp", ".hpp", ".inc", ".py")
        ]
        for page in PAGES:
            for block in blocks(page, "cpp") + blocks(page, "python"):
                self.assertTrue(
                    any(squeezed(block) in source for source in sources), f"{page.name}:\n{block}"
                )

    def test_the_reference_pages_are_current(self):
        subprocess.run([sys.executable, ROOT / "scripts/reference.py", FIRMLY, "--check"], check=True)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]*)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


if __name__ == "__main__":
    unittest.main()
