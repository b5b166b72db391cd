"""How fast firmly reads a large LIBSVM file, in how much memory, and how an iteration's cost grows.

usage: python3 benchmarks/reading.py [FIRMLY] [--megabytes 100] [--features 20000] [--repeats 3]

Reading is timed as a whole run of the program that ends right after it: the labels are many, so a logistic
model refuses them once the matrix is built. Times are the least of the repeats, but the large file is solved
once. No peak of memory reads below the 30 MB of this interpreter, so it means little for a small file.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ENTRIES_PER_SAMPLE = 50
DISTINCT_SAMPLES = 20_000


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    status: int
    output: str


def run(*command: str) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(time.perf_counter() - start, peak, child.returncode, output)


def draw_samples(features: int) -> list[str]:
    """Seeded rows without their labels: six digits a value, at indices that are spread evenly."""
    draw = random.Random(1)
    return [
        " ".join(
            f"{index}:{draw.uniform(-1, 1):.6g}"
            for index in sorted(draw.sample(range(1, features + 1), ENTRIES_PER_SAMPLE))
        )
        for _ in range(DISTINCT_SAMPLES)
    ]


def write_file(path: Path, samples: list[str], size: float) -> int:
    """Repeats the samples under fresh labels up to this many bytes. Returns the number of entries."""
    draw = random.Random(2)
    written = rows = 0
    with path.open("w", encoding="ascii") as file:
        while written < size:
            written += file.write(f"{draw.gauss(0, 1):.4f} {samples[rows % len(samples)]}\n")
            rows += 1
    return rows * ENTRIES_PER_SAMPLE


def plain_read_seconds(path: Path) -> float:
    piece = bytearray(1 << 18)
    start = time.perf_counter()
    with path.open("rb", buffering=0) as file:
        while file.readinto(piece):
            pass
    return time.perf_counter() - start


def read_only(firmly: str, path: Path) -> Run:
    result = run(firmly, "solve", str(path), "--problem", "logistic")
    if result.status != 2 or "two" not in result.output:
        sys.exit(f"the run was to end at the labels, but it said: {result.output}")
    return result


def solve(firmly: str, path: Path, iterations: int) -> tuple[float, int, int]:
    """The seconds after reading, the iterations that were taken, and the peak memory."""
    saved = path.with_suffix(".json")
    flags = f"--problem lasso --lambda 1e-3 --method fista --tol 1e-15 --iterations {iterations}".split()
    result = run(firmly, "solve", str(path), *flags, "--json", str(saved))
    if result.status not in (0, 1):
        sys.exit(f"firmly solve failed: {result.output}")
    solution = json.loads(saved.read_text(encoding="utf-8"))["solutions"][0]
    return solution["seconds"], solution["iterations"], result.peak_bytes


def iteration_cost(firmly: str, path: Path, iterations: int, repeats: int) -> tuple[float, int]:
    """Seconds an iteration, from a long and a short run so that set-up cancels; and the peak memory."""
    short, long = (min(solve(firmly, path, count) for _ in range(repeats)) for count in (1, iterations))
    return (long[0] - short[0]) / (long[1] - short[1]), long[2]


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the reading of a large LIBSVM file.")
    parser.add_argument("firmly", nargs="?", default=str(Path(__file__).parents[1] / "build" / "firmly"))
    parser.add_argument("--megabytes", type=float, default=100)
    parser.add_argument("--features", type=int, default=20_000)
    parser.add_argument("--iterations", type=int, default=200)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if options.features < ENTRIES_PER_SAMPLE or options.iterations < 2:
        parser.error(f"it takes at least {ENTRIES_PER_SAMPLE} features and 2 iterations")
    if min(options.repeats, options.megabytes) < 1:
        parser.error("it takes at least 1 repeat and 1 megabyte")

    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.libsvm"), Path(folder, "small.libsvm")
        samples = draw_samples(options.features)
        entries = write_file(large, samples, options.megabytes * 1e6)
        fewer = write_file(small, samples, options.megabytes * 1e5)
        megabytes = large.stat().st_size / 1e6
        matrix_bytes = 12 * entries + 4 * (options.features + 1)
        print(f"file: {megabytes:.0f} MB, {entries} entries in {options.features} columns")

        plain = min(plain_read_seconds(large) for _ in range(options.repeats))
        reads = [read_only(options.firmly, large) for _ in range(options.repeats)]
        seconds = min(read.seconds for read in reads)
        print(f"reading: {megabytes / seconds:.0f} MB/s; a plain read: {megabytes / plain:.0f} MB/s")
        peak = max(read.peak_bytes for read in reads)
        print(f"peak memory of reading: {peak / matrix_bytes:.2f} times the matrix", flush=True)

        fast, _ = iteration_cost(options.firmly, small, options.iterations, options.repeats)
        slow, peak = iteration_cost(options.firmly, large, options.iterations, 1)
        print(f"peak memory of solving: {peak / matrix_bytes:.2f} times the matrix")
        print(
            f"an iteration of fista: {1e3 * fast:.2f} ms, and {1e3 * slow:.2f} ms "
            f"for {entries / fewer:.1f} times the entries, which is {slow / fast:.1f} times as long"
        )


if __name__ == "__main__":
    main()
