"""firmly bench: selection, Google Benchmark's flags, and the gate on doctored results."""

import json
import os
import unittest
import unittest.mock

from harness_test import InFolder

SMALL = ("bench", "l2-ball", "--sizes", "100")


class Selection(InFolder):
    def test_patterns_sizes_and_shapes_select(self) -> None:
        words = ("bench", "simplex", "l1-b*", "--sizes", "1e3,8", "--shape", "ties", "--brief")
        rows = self.document(*words)["timings"]
        kernels = ("l1-ball", "simplex")
        self.assertEqual(
            sorted((row["kernel"], row["shape"], row["size"], row["baseline"]) for row in rows),
            [(k, "ties", n, b) for k in kernels for n in (8, 1000) for b in ("condat", "memcpy")],
        )

    def test_every_entry_and_method_is_timed(self) -> None:
        rows = self.document("bench", "*", "--sizes", "8", "--brief")["timings"]
        for kind in ("functions", "sets", "operators", "maps", "linear-maps", "methods"):
            listed = {item["name"] for item in self.document("list", kind)["catalogue"]}
            self.assertEqual(listed - {row["kernel"] for row in rows}, set())

    def test_bad_flags_are_named(self) -> None:
        self.refused("--sizes takes whole numbers", "bench", "--sizes", "0")
        self.refused("did you mean sorted?", "bench", "--shape", "sortd")
        self.refused("--baseline", "bench", "--least-effect", "0.2")
        with unittest.mock.patch.dict(os.environ, FIRMLY_THREADS="two"):
            self.refused("FIRMLY_THREADS must be a whole number", *SMALL)


class GoogleFlags(InFolder):
    def test_the_filter_selects_from_the_list(self) -> None:
        run = self.firmly("bench", "--benchmark_list_tests", "--benchmark_filter=^simplex/dense/10?0$")
        self.assertEqual(run.stdout.split(), ["simplex/dense/100"])

    def test_json_has_repetitions_and_ratios(self) -> None:
        flags = ("format=json", "out=out.json", "repetitions=2", "min_time=0.001")
        run = self.firmly(*SMALL, *(f"--benchmark_{flag}" for flag in flags))
        for text in (run.stdout, (self.folder / "out.json").read_text()):
            rows = [row for row in json.loads(text)["benchmarks"] if row["run_type"] == "iteration"]
            self.assertEqual([row["name"] for row in rows], ["l2-ball/uniform/100"] * 2)
            self.assertGreater(rows[0]["ratio_to_eigen"], 0)

    def test_bad_ones_are_usage_errors(self) -> None:
        self.refused("--benchmark_fitler", *SMALL, "--benchmark_fitler=x")
        self.refused("console, json or csv", *SMALL, "--benchmark_format=xml")
        self.refused("selects nothing", *SMALL, "--benchmark_filter=nothing")
        self.refused("no/such", *SMALL, "--benchmark_out=no/such/out.json")


class Gate(InFolder):
    def save(self, factor: float) -> None:
        document = self.document(*SMALL, "--brief")
        for row in document["timings"]:
            row["ratio"] *= factor
            row["seconds"] *= factor
            row["ratios"] = [row["ratio"]] * 10
        (self.folder / "old.json").write_text(json.dumps(document))

    def test_a_far_better_baseline_is_a_finding(self) -> None:
        self.save(1e-3)
        run = self.firmly(*SMALL, "--baseline", "old.json", "--junit", "gate.xml", status=1)
        self.assertIn("l2-ball has become slower", run.stdout)
        self.assertIn("<failure", (self.folder / "gate.xml").read_text())

    def test_a_far_worse_one_is_none_and_an_unrelated_one_is_refused(self) -> None:
        self.save(1e3)
        self.assertIn("Against the saved run", self.firmly(*SMALL, "--baseline", "old.json").stdout)
        self.refused("in common", "bench", "box", "--sizes", "8", "--brief", "--baseline", "old.json")
        self.refused("would be overwritten", *SMALL, "--baseline", "old.json", "--json", "old.json")


if __name__ == "__main__":
    unittest.main()
