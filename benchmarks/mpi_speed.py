"""Times firmly-mpi on one rank and on several of this machine, and shows the peak memory of a rank."""

import argparse
import json
import os
import pathlib
import random
import subprocess
import tempfile
import time

MPIRUN = ["mpirun", "--quiet", "--allow-run-as-root", "--oversubscribe"]
MPIRUN += ["--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]


def write_samples(path: pathlib.Path, rows: int, columns: int) -> None:
    """Twenty entries a row."""
    source = random.Random(1)
    with path.open("w") as file:
        for _ in range(rows):
            entries = [(j, source.random() - 0.5) for j in sorted(source.sample(range(1, columns + 1), 20))]
            label = 1 if sum(value for j, value in entries if j % 10 == 0) > 0 else -1
            file.write(f"{label} " + " ".join(f"{j}:{value:.3f}" for j, value in entries) + "\n")


def measure(program: str, ranks: int, words: list[str]) -> tuple[float, float, float]:
    """The seconds of the command and of its solve alone, and the megabytes of its largest process."""
    with tempfile.TemporaryDirectory() as folder:
        result = pathlib.Path(folder) / "result.json"
        command = [*MPIRUN, "-n", str(ranks), program, *words, "--json", str(result)]
        began = time.perf_counter()
        run = subprocess.Popen(command, stdout=subprocess.DEVNULL, env={**os.environ, "FIRMLY_THREADS": "1"})
        usage = os.wait4(run.pid, 0)[2]
        seconds = time.perf_counter() - began
        solving = sum(row["seconds"] for row in json.loads(result.read_text())["solutions"])
    return seconds, solving, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/firmly-mpi")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=3, help="of which the fastest counts")
    options = parser.parse_args()
    print(f"load before: {os.getloadavg()[0]:.2f}; each pair is 1 rank, then {options.ranks}")
    with tempfile.TemporaryDirectory() as folder:
        data = pathlib.Path(folder) / "samples"
        write_samples(data, options.rows, 2000)
        # With as many agents in both runs, both take the same steps.
        solve = ["solve", str(data), "--with", f"agents={options.ranks}", "--tol", "1e-300", "--method"]
        jobs = {
            "logistic": [
                *solve,
                "generalized-forward-backward",
                "--problem",
                "logistic",
                "--iterations",
                "300",
            ],
            "lasso": [*solve, "consensus-douglas-rachford", "--problem", "lasso", "--iterations", "30"],
            "verify": ["verify", "--cases", "40"],
        }
        for name, words in jobs.items():
            one, many = (
                min(measure(options.program, ranks, words) for _ in range(options.repeats))
                for ranks in (1, options.ranks)
            )
            line = f"{name:9} {one[0]:.2f} s, {many[0]:.2f} s: {one[0] / many[0]:.2f} times as fast"
            if one[1] > 0:
                line += f"; solve alone {one[1]:.2f} s, {many[1]:.2f} s: {one[1] / many[1]:.2f}"
            print(f"{line}; {one[2]:.0f} MB, {many[2]:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
