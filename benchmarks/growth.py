"""Whether time and memory grow faster than the job: each job is run at its usual size and at ten times that.

usage: python3 benchmarks/growth.py [FIRMLY] [--only WORD] [--repeats 3]

Time is that of the processor, so that a busy machine matters little, and is the least of the repeats. Time
and memory include those of a subject's program, and no peak reads below that of this interpreter. The exit
status is 1 if either grew more than 20 times: sorting and caches explain some growth beyond 10, while work
that is quadratic gives 100.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

MOST_GROWTH = 20
SUBJECT = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "describe":
        reply = {"protocol": 1, "kind": "set", "dimension": int(sys.argv[1]), "oracles": ["project"]}
    else:
        reply = {"result": [max(s, 0) for s in request["x"]]}
    print(json.dumps(reply), flush=True)
"""
VIEWS = ["--json", "out.json", "--html", "out.html", "--junit", "out.xml", "--csv", "out.csv"]


@dataclass(frozen=True)
class Job:
    name: str
    size: int
    words: Callable[[int], list[str]]  # Writes the files for a size in the working folder.


def verify_program(dimension: int) -> list[str]:
    Path("subject.py").write_text(SUBJECT, encoding="ascii")
    command = shlex.join([sys.executable, "subject.py", str(dimension)])
    return ["verify", "--exec", command, "--law", "firm-nonexpansiveness", "--cases", "40"]


def solve_libsvm(rows: int, iterations: int) -> list[str]:
    """Twenty entries a row, in a tenth as many columns as rows."""
    draw = random.Random(1)
    with Path("samples").open("w", encoding="ascii") as file:
        for _ in range(rows):
            entries = " ".join(f"{j + 1}:{draw.random():.4f}" for j in draw.sample(range(rows // 10), 20))
            file.write(f"{draw.gauss(0, 1):.4f} {entries}\n")
    flags = f"--problem lasso --lambda 1e-6 --method fista --tol 1e-15 --iterations {iterations}"
    return ["solve", "samples", *flags.split()]


def judge_table(rows: int) -> list[str]:
    draw = random.Random(1)
    with Path("table").open("w", encoding="ascii") as file:
        file.writelines(",".join(f"{draw.random():.4f}" for _ in range(21)) + "\n" for _ in range(rows))
    Path("zeros").write_text("0\n" * 20, encoding="ascii")
    return ["kkt", "table", "--problem", "lasso", "--target", "1", "--solution", "zeros"]


def judge_mps(columns: int) -> list[str]:
    with Path("program").open("w", encoding="ascii") as file:
        file.write("NAME chain\nROWS\n N cost\n")
        file.writelines(f" L r{i}\n" for i in range(columns + 1))
        file.write("COLUMNS\n")
        file.writelines(f" x{j} cost 1 r{j} 1\n x{j} r{j + 1} -1\n" for j in range(columns))
        file.write("ENDATA\n")
    with Path("zeros").open("w", encoding="ascii") as file:
        file.writelines(f"x{j} 0\n" for j in range(columns))
    Path("multipliers").write_text("0\n" * (columns + 1), encoding="ascii")
    return ["kkt", "program", "--solution", "zeros", "--multipliers", "multipliers"]


def check_trace(rows: int) -> list[str]:
    with Path("trace").open("w", encoding="ascii") as file:
        file.writelines(f"{(1 - 10 / rows) ** k!r} {2 * (1 - 5 / rows) ** k!r}\n" for k in range(rows))
    return ["rates", "--trace", "trace", "--averaged", "0.5"]


def merged(array: str, row: Callable[[int], dict[str, object]]) -> Callable[[int], list[str]]:
    """Every view of ten saved documents, which have so many rows between them."""

    def words(rows: int) -> list[str]:
        names = [f"part-{part}.json" for part in range(10)]
        for part, name in enumerate(names):
            document = {"format": 1, array: [row(i) for i in range(part, rows, 10)]}
            Path(name).write_text(json.dumps(document), encoding="ascii")
        return ["report", *names, *VIEWS]

    return words


def check_row(i: int) -> dict[str, object]:
    row: dict[str, object] = {"subject": f"s{i // 10}", "law": f"l{i % 10}", "verdict": "holds", "cases": 100}
    return row | {"verdict": "violated", "counterexample": {"x": [1, 2]}} if i % 21 == 0 else row


def rate_row(i: int) -> dict[str, object]:
    bound = [1 / k for k in range(1, 21)]
    names = {"method": f"m{i % 10}", "problem": f"p{i // 10}", "law": "rate", "verdict": "holds"}
    return {**names, "observed": [b / 2 for b in bound], "bound": bound, "tightness": 0.5}


def solution_row(i: int) -> dict[str, object]:
    names = {"method": f"m{i % 10}", "problem": f"p{i // 10}", "status": "optimal"}
    return {**names, "compared": True, "seconds": 0.01 + i * 7919 % 10007 / 1e4, "time_limit": 5}


def timing_row(i: int) -> dict[str, object]:
    size = 10 ** (1 + i % 5)
    return {"kernel": f"k{i // 5}", "size": size, "seconds": size * 2e-9, "baseline": "memcpy", "ratio": 2}


JOBS = [
    Job("verify, cases", 2000, lambda n: ["verify", "simplex", "--jobs", "1", "--cases", str(n)]),
    Job("verify, dimension of a program", 500, verify_program),
    Job("rates, iterations", 2000, lambda n: ["rates", "--method", "fista", "--iterations", str(n)]),
    Job("rates, rows of a trace", 20_000, check_trace),
    Job("solve, rows and columns", 10_000, lambda n: solve_libsvm(n, 100)),
    Job(
        "solve, iterations",
        2000,
        lambda n: ["solve", "--problem", "lp", "--method", "pdhg", "--tol", "1e-300", "--iterations", str(n)],
    ),
    Job("reading, rows of LIBSVM", 10_000, lambda n: solve_libsvm(n, 1)),
    Job("reading, rows of a table", 10_000, judge_table),
    Job("reading, columns of MPS", 20_000, judge_mps),
    Job("report, checks", 10_000, merged("checks", check_row)),
    Job("report, rates", 2000, merged("rates", rate_row)),
    Job("report, solutions", 5000, merged("solutions", solution_row)),
    Job("report, timings", 3000, merged("timings", timing_row)),
]


def cost(command: list[str]) -> tuple[float, float]:
    """Seconds of the processor, and the peak of memory in MB."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as child:
        assert child.stderr is not None
        complaint = child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1):
        sys.exit(f"{shlex.join(command)} failed: {complaint}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description="Run each job at its usual size and at ten times that.")
    parser.add_argument(
        "firmly", nargs="?", type=Path, default=Path(__file__).parents[1] / "build" / "firmly"
    )
    parser.add_argument("--only", metavar="WORD", default="", help="the jobs whose names have this word")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    jobs = [job for job in JOBS if options.only in job.name]
    if not jobs or options.repeats < 1:
        parser.error("it takes at least 1 job and 1 repeat")
    firmly = str(options.firmly.resolve())

    too_fast = []
    print("| Job, and what grows | From | Seconds | Growth | Peak MB | Growth |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for job in jobs:
            costs = []
            for size in (job.size, 10 * job.size):
                command = [firmly, *job.words(size)]
                costs.append(min(cost(command) for _ in range(options.repeats)))
            (seconds, peak), (later, higher) = costs
            print(
                f"| {job.name} | {job.size:,} | {seconds:.2f} | {later / seconds:.1f} "
                f"| {peak:.0f} | {higher / peak:.1f} |",
                flush=True,
            )
            if max(later / seconds, higher / peak) > MOST_GROWTH:
                too_fast.append(job.name)
    if too_fast:
        print("grew faster than the job:", "; ".join(too_fast), file=sys.stderr)
    return 1 if too_fast else 0


if __name__ == "__main__":
    sys.exit(main())
