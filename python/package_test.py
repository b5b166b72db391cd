"""The files of the wheel, installed far from the build, and the examples."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
RUN_TIME = ("linux-vdso", "ld-", "libc.", "libm.", "libgcc_s", "libstdc++", "libpthread", "libdl", "librt")


class Package(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.site = Path(folder.name).resolve()
        install = [
            "cmake",
            "--install",
            os.environ["FIRMLY_BUILD"],
            "--component",
            "wheel",
            "--prefix",
            cls.site,
        ]
        subprocess.run(install, check=True, capture_output=True)

    def python(self, *words):
        environment = {**os.environ, "PYTHONPATH": str(self.site), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        command = [sys.executable, "-B", *words]
        return subprocess.run(command, cwd=self.site, env=environment, capture_output=True, text=True)

    def test_it_carries_its_libraries_and_its_types(self):
        package = self.site / "firmly"
        for binary in (package / "bin/firmly", *package.glob("_core*.so")):
            for line in subprocess.check_output(["ldd", binary], text=True).splitlines():
                self.assertTrue(Path(line.split()[0]).name.startswith(RUN_TIME) or str(package) in line, line)
        self.assertTrue((package / "py.typed").exists() and (package / "_core.pyi").exists())

    def test_the_command_runs_and_gives_its_status(self):
        self.assertEqual(self.python("-m", "firmly", "verify", "l1-norm", "--cases", "30").returncode, 0)
        self.assertEqual(self.python("-m", "firmly", "verify", "no-such-entry").returncode, 2)

    def test_importing_it_loads_no_other_library(self):
        run = self.python("-c", "import sys, firmly; print(*sys.modules)")
        self.assertIn("firmly", run.stdout.split())
        self.assertFalse({"scipy", "pyproximal", "pylops", "odl", "skglm"} & set(run.stdout.split()))

    def test_the_examples_pass_under_pytest(self):
        run = self.python(
            "-m", "pytest", "-p", "no:cacheprovider", "-W", "error", *EXAMPLES.glob("test_*.py")
        )
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)

    def test_pytest_shows_a_finding_at_the_line_of_the_test(self):
        (self.site / "test_wrong.py").write_text(
            "import firmly\ndef test():\n"
            "    firmly.verify(prox=lambda x, t: 2 * x, name='mine').assert_holds()\n"
        )
        report = self.python("-m", "pytest", "test_wrong.py").stdout
        self.assertIn("AssertionError: mine violates", report)
        self.assertNotIn("_result.py", report)


if __name__ == "__main__":
    unittest.main()
