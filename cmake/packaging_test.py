"""Each way of getting firmly, from a project outside the checkout."""

import json
import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parent.parent
BUILD = pathlib.Path(os.environ.get("FIRMLY_BUILD", ROOT / "build")).resolve()
LAYERS = ["reports", "theory", "problems", "algorithms", "solvers", "properties", "benchmarks", "cli"]
ONLY_FOR_BUILDING = ["Boost", "nlohmann_json", "FastFloat", "CLI11"]


def without(*packages):
    return [f"-DCMAKE_DISABLE_FIND_PACKAGE_{package}=ON" for package in packages]


class WithConsumer(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.project = shutil.copytree(ROOT / "examples/consumer", self.folder / "project")
        self.out = self.folder / "out"

    def run_words(self, *words, status=0):
        run = subprocess.run(
            words, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
        )
        self.assertEqual(run.returncode, status, run.stdout)
        return run.stdout

    def configure(self, *settings, status=0):
        words = ["-S", self.project, "-B", self.out, "-G", "Ninja", "-DCMAKE_CXX_STANDARD=17", *settings]
        return self.run_words("cmake", *words, status=status)

    def add_to_project(self, lines):
        with (self.project / "CMakeLists.txt").open("a") as file:
            file.write(lines)

    def commands(self, target):
        return self.run_words("ninja", "-C", self.out, "-t", "commands", target)


class Installed(WithConsumer):
    def setUp(self):
        super().setUp()
        self.run_words("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved here")
        self.found = f"-DCMAKE_PREFIX_PATH={self.prefix}"

    def test_a_project_builds_and_passes_without_what_only_the_build_needs(self):
        shutil.copy(ROOT / "examples/own_benchmark.cpp", self.project)
        self.add_to_project(
            "add_executable(my_bench own_benchmark.cpp)\n"
            "target_link_libraries(my_bench PRIVATE firmly::bench_main)\n"
            "add_test(NAME program COMMAND firmly::program verify huber)\n"
            "add_test(NAME bench COMMAND my_bench --sizes 100 --shape uniform)\n"
            "add_library(every_layer INTERFACE)\n"
            f"target_link_libraries(every_layer INTERFACE {' '.join('firmly::' + name for name in LAYERS)})\n"
        )
        self.configure(self.found, *without(*ONLY_FOR_BUILDING))
        self.run_words("cmake", "--build", self.out, "--parallel", "1")
        self.assertIn("0 tests failed out of 3", self.run_words("ctest", "--test-dir", self.out, "-V"))
        self.assertNotIn("--wrap", self.commands("shrinkage_test"))
        self.assertIn("--wrap=malloc", self.commands("my_bench"))
        self.assertNotIn(f"{ROOT}/", self.commands("all"))

    def test_the_headers_are_complete_and_hold_no_tests(self):
        include = self.prefix / "include"
        self.assertEqual(list(include.rglob("*_test.*")), [])
        for header in [*include.rglob("*.hpp"), *include.rglob("*.inc")]:
            for name in re.findall(r"#include <(firmly/.*)>", header.read_text(encoding="utf-8")):
                self.assertTrue((include / name).exists(), f"{header} includes {name}")

    @unittest.skipUnless((BUILD / "build.ninja").exists(), "needs a build by Ninja")
    def test_the_program_alone_builds_all_that_is_installed(self):
        built = self.run_words("ninja", "-C", BUILD, "-t", "commands", "firmly")
        libraries = [path.name for path in self.prefix.rglob("*.a")]
        self.assertEqual(len(libraries), len(LAYERS) + 1)
        for library in libraries:
            self.assertIn(library, built)

    def test_missing_dependencies_are_named_with_their_packages(self):
        text = " ".join(self.configure(self.found, *without("hwy", "fmt"), status=1).split())
        self.assertIn("hwy, which Debian ships as libhwy-dev", text)
        self.assertIn("apt-get install libfmt-dev libhwy-dev", text)


@unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev and file")
class DebianPackage(WithConsumer):
    def test_it_names_its_needs_and_serves_a_project_once_unpacked(self):
        self.run_words("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("firmly_*.deb")
        depends = self.run_words("dpkg-deb", "--field", package, "Depends")
        for needed in ("libeigen3-dev", "librapidcheck-dev", "libstb-dev", "libhwy-dev", "libstdc++6"):
            self.assertIn(needed, depends)
        self.assertNotRegex(depends, "boost|json|cli11|fast-float|gmock")

        self.run_words("dpkg-deb", "--extract", package, "root")
        self.assertIn("No findings", self.run_words(self.folder / "root/usr/bin/firmly", "verify", "huber"))
        self.configure(f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr", *without(*ONLY_FOR_BUILDING))
        self.assertRegex(self.commands("shrinkage_test"), r"/root/usr/lib\S*/libfirmly_properties\.a")


@unittest.skipUnless(shutil.which("git"), "needs git")
class Fetched(WithConsumer):
    """Only configured, since the build takes minutes."""

    def setUp(self):
        super().setUp()
        source = self.folder / "source"
        for name in [*LAYERS, "cmake"]:
            shutil.copytree(ROOT / name, source / name)
        for name in ("CMakeLists.txt", "firmly.hpp"):
            shutil.copy(ROOT / name, source)
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        self.run_words(*git, "init", "--initial-branch=main")
        self.run_words(*git, "add", ".")
        self.run_words(*git, "commit", "--no-gpg-sign", "--message=Copy the checkout")
        self.url = f"-DFIRMLY_GIT_URL={source.as_uri()}"

    def test_it_builds_only_what_is_linked_and_optimises_that_without_a_build_type(self):
        self.configure(self.url, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        self.assertNotRegex(self.commands("all"), r"_tests\b|firmly_cli|firmly_benchmarks|--wrap")
        self.assertIn("main.cpp", self.commands("firmly"))
        self.assertIn("Total Tests: 1\n", self.run_words("ctest", "--test-dir", self.out, "--show-only"))
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (self.out / "CMakeCache.txt").read_text())
        for unit in json.loads((self.out / "compile_commands.json").read_text()):
            self.assertRegex(unit["command"], r"-std=\w+\+\+2[0a]")
            is_fetched = "_deps" in unit["directory"] + unit["file"]
            self.assertEqual("-DNDEBUG" in unit["command"], is_fetched, unit["command"])

        self.run_words("cmake", "--install", self.out, "--prefix", "prefix")
        self.assertFalse((self.folder / "prefix").exists())

    def test_a_missing_dependency_is_named_with_its_package(self):
        text = " ".join(self.configure(self.url, *without("CLI11"), status=1).split())
        self.assertIn("CLI11, which Debian ships as libcli11-dev", text)


if __name__ == "__main__":
    unittest.main()
