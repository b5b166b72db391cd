"""Rates of anyone's solver: logged iterates, and maps that a program serves."""

import cmath
import random
import struct
import unittest
from collections.abc import Callable
from typing import Any

from harness_test import InFolder

Rows = list[list[float]]
LAWS = ["averagedness", "residual-monotonicity", "fejer-monotonicity", "residual-summability", "km-rate"]
CENTRE = [10 / 3, -20 / 7]
FORMATS = ["%.1f", "%.3f", "%.6f", "%.2g", "%g", "%.9g", "%.3e", "%.18e", "%r"]

MAP_SERVER = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "describe":
        reply = {"protocol": 1, "kind": "map", "dimension": 2, "oracles": ["apply"], "claims": %s}
    else:
        x, y = request["x"]
        reply = {"result": %s}
    print(json.dumps(reply), flush=True)
"""


def single(value: float) -> float:
    return float(struct.unpack("f", struct.pack("f", value))[0])


def spiral(theta: float, count: int, angle: float = 1.0, held: Callable[[float], float] = float) -> Rows:
    """(1 − θ)I + θ·(a rotation about CENTRE). Every pair meets the inequality of θ with equality."""
    factor, centre = 1 - theta + theta * cmath.exp(1j * angle), complex(*CENTRE)
    rows = [[20.0, 5.0]]
    while len(rows) < count:
        z = centre + factor * (complex(*rows[-1]) - centre)
        rows.append([held(z.real), held(z.imag)])
    return rows


def verdicts(document: Any) -> dict[str, str]:
    return {check["law"]: check["verdict"] for check in document["checks"]}


def least_theta(document: Any) -> float:
    return float(document["profiles"][0]["constants"][0]["best"])


class Traces(InFolder):
    def save(self, rows: Rows, form: str = "%r", header: str = "", name: str = "z.csv") -> str:
        lines = [",".join(form % value for value in row) + "\n" for row in rows]
        (self.folder / name).write_text(header + "".join(lines))
        return name

    def audit(self, name: str, theta: float, *words: str, status: int = 0) -> Any:
        return self.document("rates", "--trace", name, "--averaged", str(theta), *words, status=status)

    def test_a_tight_run_holds_down_to_its_noise_at_every_precision(self) -> None:
        for form in FORMATS:
            for held in (float, single):
                with self.subTest(form=form, held=held):
                    solution = self.save([CENTRE], form, name="solution.csv")
                    name = self.save(spiral(0.7, 500, held=held), form)
                    found = self.audit(name, 0.7, "--solution", solution)
                    self.assertEqual([rate["law"] for rate in found["rates"]], LAWS)
                    if form not in ("%.1f", "%.2g"):
                        self.assertEqual(set(verdicts(found).values()), {"holds"})
                        self.assertAlmostEqual(least_theta(found), 0.7, delta=0.005)

    def test_random_proximal_gradient_runs_raise_no_alarm(self) -> None:
        draw = random.Random(1)
        for _ in range(60):
            scale, form = 10 ** draw.uniform(-6, 6), draw.choice(FORMATS)
            held = draw.choice([float, single])
            terms = [(draw.uniform(0.1, 1), scale * draw.gauss(0, 1)) for _ in range(draw.randint(1, 6))]
            rows = [[scale * draw.gauss(0, 3) for _ in terms]]
            for _ in range(400):
                moved = [held(x - held(a * held(x - b))) for x, (a, b) in zip(rows[-1], terms)]
                rows.append([held(x - max(-scale / 4, min(scale / 4, x))) for x in moved])
            with self.subTest(scale=scale, form=form, held=held):
                solution = self.save([[x] for x in rows[-1]], draw.choice(FORMATS), name="solution.csv")
                self.audit(self.save(rows, form), 2 / 3, "--solution", solution)

    def test_a_claim_that_is_slightly_too_strong_is_caught(self) -> None:
        for form in ("%.6f", "%g", "%.18e", "%r"):
            found = self.audit(self.save(spiral(0.7, 50), form), 0.699, status=1)
            self.assertEqual(found["checks"][0]["law"], "averagedness")
            self.assertEqual(found["checks"][0]["counterexample"]["iteration"], 2)
            self.assertAlmostEqual(least_theta(found), 0.7, places=4)

    def test_the_first_bad_iteration_and_the_least_theta_are_on_the_terminal(self) -> None:
        rows = spiral(0.5, 60)
        rows[37][1] += 1e-6
        run = self.firmly("rates", "--trace", self.save(rows, header="x,y\n"), "--averaged", "0.5", status=1)
        self.assertIn("first broken at iteration 37 (line 39); the least θ that fits is 0.5000", run.stdout)

    def test_each_law_catches_a_run_that_never_slows(self) -> None:
        rows = [[1.01**k * x for x in row] for k, row in enumerate(spiral(1, 50))]
        found = self.audit(self.save(rows), 0.5, "--solution", self.save([CENTRE], name="s.csv"), status=1)
        self.assertEqual({verdicts(found)[law] for law in LAWS}, {"violated"})
        self.assertTrue(all(rate["tightness"] > 1 for rate in found["rates"]))
        self.assertGreater(least_theta(found), 1)

    def test_a_rotation_is_nonexpansive_and_has_no_rate(self) -> None:
        found = self.audit(self.save(spiral(1, 50)), 1, "--solution", self.save([CENTRE], name="s.csv"))
        self.assertEqual([verdicts(found)[law] for law in LAWS], 3 * ["holds"] + 2 * ["skipped"])

    def test_the_worst_rotation_reaches_its_share_of_the_km_bound(self) -> None:
        # At θ = 1/2 and cos²(angle/2) = k/(k + 1), step k + 1 reaches (k/(k + 1))ᵏ of the bound.
        rows = spiral(0.5, 11, angle=2 * cmath.acos(0.9**0.5).real)
        rate = self.audit(self.save(rows), 0.5, "--solution", self.save([CENTRE], name="s.csv"))["rates"][-1]
        self.assertAlmostEqual(rate["observed"][9] / rate["bound"][9], 0.9**9, places=6)

    def test_the_linear_factor_of_the_steps_is_fitted(self) -> None:
        rate = self.audit(self.save(spiral(0.5, 400), "%g"), 0.5)["rates"][1]
        self.assertAlmostEqual(rate["fitted"], cmath.cos(0.5).real, places=3)

    def test_digits_that_cannot_decide_are_inconclusive(self) -> None:
        name = self.save([[1, 0], [0, 1], [-1, 0], [0, -1]], "%g")
        self.assertEqual(verdicts(self.audit(name, 0.5))["averagedness"], "inconclusive")
        self.assertAlmostEqual(least_theta(self.audit(name, 0.5, "--digits", "17", status=1)), 1)

    def test_inexact_steps_are_excused_by_a_declared_accuracy(self) -> None:
        draw = random.Random(1)
        name = self.save(spiral(0.5, 200, held=lambda x: x + draw.uniform(-1e-6, 1e-6)))
        self.audit(name, 0.5, status=1)
        self.audit(name, 0.5, "--accuracy", "1e-6")

    def test_a_counter_is_no_coordinate(self) -> None:
        rows = [[k + 1, *row] for k, row in enumerate(spiral(0.7, 30))]
        for header in ("Iter,x,y\n", "# k x y\n", ",0,1\n", ""):
            found = self.audit(self.save(rows, header=header), 0.6, status=1)
            self.assertAlmostEqual(least_theta(found), 0.7)
            self.assertIn("left out", found["profiles"][0]["instance"])
        self.assertIn("column 1 counts", self.firmly("rates", "--trace", "z.csv", "--averaged", "1").stderr)
        self.assertIn("length 3", self.audit("z.csv", 1, "--column", "*")["profiles"][0]["instance"])

    def test_every_tenth_iterate_is_held_to_the_claim_on_ten_steps(self) -> None:
        rows = [[k, *row] for k, row in enumerate(spiral(0.5, 200, angle=0.2))][::10]
        name = self.save(rows, header="k,x,y\n")
        self.assertLessEqual(least_theta(self.audit(name, 0.5)), 0.5)
        self.assertEqual(self.audit(name, 0.3, status=1)["checks"][0]["counterexample"]["iteration"], 20)

    def test_a_row_that_is_not_finite_is_a_finding(self) -> None:
        found = self.audit(self.save([*spiral(0.5, 9), [1, float("nan")]]), 0.5, status=1)
        self.assertEqual(found["checks"][0]["law"], "finite-output")
        self.assertEqual(found["checks"][0]["counterexample"]["iteration"], 9)
        self.assertEqual(verdicts(found)["averagedness"], "holds")

    def test_single_precision_arrays_are_read_at_their_precision(self) -> None:
        header = b"{'descr': '<f4', 'fortran_order': False, 'shape': (300, 2), }\n"
        data = b"".join(struct.pack("<2f", *row) for row in spiral(0.7, 300, held=single))
        (self.folder / "z.npy").write_bytes(b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + data)
        self.assertAlmostEqual(least_theta(self.audit("z.npy", 0.7)), 0.7, places=4)
        self.audit("z.npy", 0.699, status=1)

    def test_a_late_fault_in_a_long_trace_is_found_and_the_series_are_thinned(self) -> None:
        rows = spiral(0.5, 100_000, angle=0.01)
        rows[90_001][0] += 1e-5
        found = self.audit(self.save(rows), 0.5, status=1)
        self.assertEqual(found["checks"][0]["counterexample"]["iteration"], 90_001)
        self.assertLess(len(found["rates"][0]["observed"]), 500)

    def test_bad_input_is_refused_with_what_would_do(self) -> None:
        words = ("rates", "--averaged", "0.5", "--trace")
        self.refused("needs three, or two and --solution", *words, self.save(spiral(0.5, 2)))
        self.audit("z.csv", 0.5, "--solution", self.save([CENTRE], name="s.csv"))
        self.refused("has 3 entries", *words, "z.csv", "--solution", self.save([[1, 2, 3]], name="s.csv"))
        self.refused("--drop", *words, self.save(spiral(0.5, 5), header="x,loss\n"))
        self.audit("z.csv", 1, "--drop", "LOSS", status=1)
        self.refused("z.csv:4:", *words, self.save([[0, 1.5], [1, 2.5], [0, 1.5]], header="iter,x\n"))
        self.refused("would be overwritten", *words, "z.csv", "--csv", "z.csv")
        self.refused("needs --averaged", "rates", "--trace", "z.csv")
        self.refused("(0, 1]", "rates", "--trace", "z.csv", "--averaged", "1.5")
        self.refused("need --trace", "rates", "--averaged", "0.5")


class Maps(InFolder):
    def serve(self, claims: str, image: str) -> str:
        (self.folder / "map.py").write_text(MAP_SERVER % (claims, image))
        (self.folder / "origin.txt").write_text("0\n0\n")
        return "/usr/bin/python3 map.py"

    def test_a_contraction_gets_its_linear_rate_with_and_without_a_solution(self) -> None:
        for words in ((), ("--solution", "origin.txt")):
            command = self.serve('{"lipschitz": 0.9}', "[-0.9*y, 0.9*x]")
            found = self.document("rates", "--exec", command, *words)
            self.assertEqual(found["rates"][-1]["law"], "linear-rate")
            self.assertAlmostEqual(found["rates"][-1]["tightness"], 1, places=4)
            command = self.serve('{"lipschitz": 0.89}', "[-0.9*y, 0.9*x]")
            found = self.document("rates", "--exec", command, *words, status=1)
            self.assertEqual(verdicts(found)["linear-rate"], "violated")

    def test_a_map_that_is_only_nonexpansive_is_relaxed(self) -> None:
        command = self.serve('{"lipschitz": 1}', "[-y, x]")
        found = self.document("rates", "--exec", command, "--solution", "origin.txt")
        self.assertEqual({verdicts(found)[law] for law in LAWS}, {"holds"})
        self.assertAlmostEqual(least_theta(found), 1, places=5)
        self.document("rates", "--exec", command, "--averaged", "0.9", status=1)

    def test_a_run_ends_where_the_map_is_no_longer_trusted(self) -> None:
        command = self.serve('{"averaged": 0.5}', "[x + 1e5, y] if x <= 1e6 else [0, 0]")
        self.assertEqual(verdicts(self.document("rates", "--exec", command))["averagedness"], "holds")

    def test_a_failed_call_is_a_finding_and_a_missing_claim_is_bad_input(self) -> None:
        command = self.serve('{"averaged": 0.5}', "[x/2, y/2 if abs(x) > 1e-3 else None]")
        found = self.document("rates", "--exec", command, status=1)
        self.assertEqual(found["checks"][0]["law"], "finite-output")
        self.refused("must claim averaged", "rates", "--exec", self.serve("{}", "[x, y]"))

    def test_verify_follows_short_runs(self) -> None:
        words = ("--law", "residual-monotonicity")
        self.document("verify", "--exec", self.serve('{"lipschitz": 1}', "[-y, x]"), *words)
        self.document("verify", "--exec", self.serve('{"lipschitz": 1}', "[-1.001*y, x]"), *words, status=1)


if __name__ == "__main__":
    unittest.main()
