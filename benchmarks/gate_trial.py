"""Tries the regression gate beside busy processes: on unchanged code, and on a planted slowdown of 30%."""

import argparse
import os
import pathlib
import subprocess
import sys
import tempfile

SELECTION = ["my-barrier", "l1-norm", "simplex", "fista", "--shape", "uniform", "--sizes", "1e3,1e5"]


def bench(program: str, flags: list[str], waste: float) -> bool:
    """Whether the run reports a slowdown."""
    environment = {**os.environ, "WASTE": str(waste)}
    words = [program, *SELECTION, *flags]
    run = subprocess.run(words, env=environment, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(run.stderr)
    verdicts = [line for line in run.stdout.splitlines() if "saved run" in line or "become slower" in line]
    print(f"waste {waste}:", *verdicts or ["saved"], flush=True)
    return run.returncode == 1


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/examples/own_benchmark")
    parser.add_argument("--reruns", type=int, default=20, help="of unchanged code")
    parser.add_argument("--planted", type=int, default=3, help="runs with the slowdown")
    parser.add_argument("--busy", type=int, default=os.cpu_count(), help="processes that load the machine")
    options = parser.parse_args()
    churn = "block = bytearray(8_000_000)\nwhile True: bytes(block)"
    busy = [subprocess.Popen([sys.executable, "-c", churn]) for _ in range(options.busy)]
    try:
        with tempfile.TemporaryDirectory() as folder:
            saved = str(pathlib.Path(folder) / "old.json")
            bench(options.program, ["--json", saved], 0)
            caught = sum(bench(options.program, ["--baseline", saved], 0.3) for _ in range(options.planted))
            alarms = sum(bench(options.program, ["--baseline", saved], 0) for _ in range(options.reruns))
    finally:
        for process in busy:
            process.kill()
            process.wait()
    print(f"Flagged {caught} of {options.planted} slowdowns and {alarms} of {options.reruns} reruns.")
    return 0 if caught == options.planted and alarms == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
