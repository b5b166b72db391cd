"""Runs clang-tidy on the unity batches of a build, in parallel, and skips those that passed as they are."""

from __future__ import annotations

import argparse
import hashlib
import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
PROGRAM = Path(sys.executable).with_name("clang-tidy")  # From the same virtual environment.
TIDY = [str(PROGRAM), "--quiet", f"--config-file={CONFIG}", "--extra-arg=-Wno-unknown-warning-option"]


@dataclass(frozen=True)
class Unit:
    """One row of compile_commands.json."""

    directory: str
    command: str
    file: Path

    def sources(self) -> list[Path]:
        """The files that a batch includes, or the file itself."""
        batched = re.findall(r'^#include "(.+\.cpp)"', self.file.read_text(encoding="utf-8"), re.MULTILINE)
        return [Path(name).resolve() for name in batched or [self.file]]

    def flags(self) -> list[str]:
        """The compiler and its flags, less the files and what only g++ reads."""
        words = [word for word in shlex.split(self.command) if not word.startswith("--param=")]
        for flag in ("-o", "-c", "-include"):
            if flag in words:
                del words[words.index(flag) : words.index(flag) + 2]
        return words

    def fingerprint(self, tool: bytes) -> str:
        """A hash of the tool, the flags and every file that the compiler reads, comments included."""
        listing = [*self.flags(), "-M", str(self.file)]
        rule = subprocess.run(listing, cwd=self.directory, capture_output=True, text=True).stdout
        digest = hashlib.sha256(tool + self.command.encode())
        for name in shlex.split(rule.replace("\\\n", " "))[1:]:
            digest.update(Path(self.directory, name).read_bytes())
        return digest.hexdigest()


def units_in(build: Path, folders: list[Path]) -> list[Unit]:
    """The batches with a source in one of the folders, the largest first so that the cores end together."""
    rows = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    units = [Unit(row["directory"], row["command"], Path(row["file"])) for row in rows]
    units = [unit for unit in units if not unit.sources()[0].is_relative_to(build.resolve())]
    chosen = [
        unit
        for unit in units
        if any(source.is_relative_to(folder.resolve()) for source in unit.sources() for folder in folders)
    ]
    return sorted(chosen, key=lambda unit: -sum(source.stat().st_size for source in unit.sources()))


def is_clean(unit: Unit, build: Path, tool: bytes) -> bool:
    passed = build / "tidy-cache" / unit.fingerprint(tool)
    if passed.exists():
        return True
    command = [*TIDY, str(unit.file), "--", *unit.flags()[1:]]
    run = subprocess.run(command, cwd=unit.directory, capture_output=True, text=True)
    if run.returncode != 0:
        # A header is reached through a link in the build folder; name the file that one would edit.
        print((run.stdout or run.stderr).replace(f"{build}/include/firmly/", ""), end="", flush=True)
        return False
    passed.parent.mkdir(exist_ok=True)
    passed.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("folders", type=Path, nargs="+")
    options = parser.parse_args()

    tool = subprocess.check_output([TIDY[0], "--version"]) + shlex.join(TIDY).encode() + CONFIG.read_bytes()
    units = units_in(options.build, options.folders)
    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(lambda unit: is_clean(unit, options.build, tool), units))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
