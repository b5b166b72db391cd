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


def descent(held: Callable[[float], float], start: list[float] | None = None) -> Rows:
    """A gradient step toward CENTRE, whose least θ is 0.25, so that it has room to spare at 0.5."""
    rows = [start or [20.0, 5.0]]
    while len(rows) < 200:
        rows.append([held(x - a * (x - c)) for x, a, c in zip(rows[-1], (0.5, 0.3), CENTRE)])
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

    def save_array(self, rows: Rows, code: str) -> str:
        """As .npy, of the type that has this code in `struct`."""
        size, shape = struct.calcsize(code), (len(rows), len(rows[0]))
        header = f"{{'descr': '<f{size}', 'fortran_order': False, 'shape': {shape}, }}\n".encode()
        data = b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)
        name = f"z{size}.npy"
        (self.folder / name).write_bytes(b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + data)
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

    def test_steps_that_fall_by_equal_amounts_get_no_factor(self) -> None:
        for end in (400, 600, 1000, 10_000):
            straight = [[k - k * k / (2 * end)] for k in range(301)]
            self.assertIsNone(self.audit(self.save(straight), 0.5)["rates"][1].get("fitted"))
            geometric = [[(1 - 1 / end) ** k] for k in range(301)]
            self.assertAlmostEqual(self.audit(self.save(geometric), 0.5)["rates"][1]["fitted"], 1 - 1 / end)

    def test_digits_that_cannot_decide_are_inconclusive(self) -> None:
        name = self.save([[1, 0], [0, 1], [-1, 0], [0, -1]], "%g")
        self.assertEqual(verdicts(self.audit(name, 0.5))["averagedness"], "inconclusive")
        self.assertAlmostEqual(least_theta(self.audit(name, 0.5, "--digits", "17", status=1)), 1)

    def test_inexact_steps_are_excused_by_a_declared_accuracy(self) -> None:
        draw = random.Random(1)
        name = self.save(spiral(0.5, 200, held=lambda x: x + draw.uniform(-1e-6, 1e-6)))
        self.audit(name, 0.5, status=1)
        self.audit(name, 0.5, "--accuracy", "1e-6")

    def test_a_violation_names_the_least_accuracy_that_excuses_it(self) -> None:
        rows = spiral(0.5, 60)
        rows[37][1] += 1e-4
        solution = self.save([[CENTRE[0] + 0.01, CENTRE[1]]], name="s.csv")
        for words in ((), ("--solution", solution)):
            message = self.audit(self.save(rows), 0.5, *words, status=1)["checks"][0]["message"]
            self.assertIn("--digits", message)
            least = message.split("--accuracy ")[1]
            self.audit("z.csv", 0.5, *words, "--accuracy", least)
            self.audit("z.csv", 0.5, *words, "--accuracy", str(0.9 * float(least)), status=1)

    def test_numbers_that_were_rounded_and_then_saved_in_full_are_read_as_rounded(self) -> None:
        rows = [[round(x, 4) for x in row] for row in spiral(0.7, 200)]
        names = [self.save(rows, form, name=f"z{form[-1]}.csv") for form in ("%.18e", "%.17g", "%.8f")]
        for name in (*names, self.save_array(rows, "d"), self.save_array(rows, "f")):
            with self.subTest(name=name):
                found = self.audit(name, 0.7)
                self.assertIn("have been rounded", found["profiles"][0]["instance"])
                self.assertAlmostEqual(least_theta(found), 0.7, places=3)
                self.audit(name, 0.699, status=1)
                self.audit(name, 0.7, "--digits", "17", status=1)
        solution = self.save([[round(x, 4) for x in CENTRE]], "%.18e", name="s.csv")
        self.audit(self.save(spiral(0.7, 200)), 0.7, "--solution", solution)
        self.audit(self.save_array([[1, 0], [0, 1], [-1, 0], [0, -1]], "d"), 0.5, status=1)

    def test_noise_of_single_precision_at_the_end_of_a_run_is_excused(self) -> None:
        draw = random.Random(1)
        mixed = descent(lambda x: x + draw.uniform(-1e-7, 1e-7))
        cancelling = descent(lambda x: single(x + draw.uniform(-3e-5, 3e-5)))
        for rows in (mixed, cancelling):
            name = self.save(rows)
            found = self.audit(name, 0.5)
            self.assertIn("lost in noise", found["profiles"][0]["instance"])
            self.audit(name, 0.5, "--accuracy", "1e-10", status=1)
            self.audit(name, 0.2, status=1)

    def test_a_late_fault_is_not_taken_for_noise(self) -> None:
        draw = random.Random(1)
        self.audit(self.save(descent(lambda x: x + draw.uniform(-3e-3, 3e-3))), 0.5, status=1)
        kicked = descent(float)[:50]
        kicked += descent(float, start=[kicked[-1][0] + 1e-6, kicked[-1][1]])
        self.audit(self.save(kicked), 0.5, status=1)
        unstable = [[1 + 0.5**k, 1e-8 * 1.1**k] for k in range(80)]
        self.audit(self.save(unstable), 0.5, status=1)

    def test_a_transposed_log_gets_a_hint(self) -> None:
        rows = spiral(0.5, 40)
        columns = [[*column] for column in zip(*[[x, y, -2 * y, 2 * x] for x, y in rows])]
        self.assertIn("transposed", self.audit(self.save(columns), 0.5, status=1)["checks"][0]["message"])
        self.assertNotIn("transposed", self.audit(self.save(rows), 0.4, status=1)["checks"][0]["message"])

    def test_a_start_logged_twice_and_an_early_last_row_are_left_out(self) -> None:
        rows = spiral(0.5, 95, angle=0.2)
        counted = [[k, *row] for k, row in enumerate(rows)]
        for note, logged in (
            ("logged twice", [rows[0], *rows]),
            ("logged twice", [counted[0], *counted]),
            ("logged twice", [[k, *row] for k, row in enumerate([rows[0], *rows])]),
            ("last row", [*counted[::10], counted[-1]]),
        ):
            for header in ("", "k,x,y\n"[-2 * len(logged[0]) :]):
                name = self.save(logged, header=header)
                self.assertIn(note, self.audit(name, 0.5)["profiles"][0]["instance"])
                self.audit(name, 0.3, status=1)

    def test_printed_arrays_are_refused_with_what_to_write(self) -> None:
        for row in ("[-0.61 3.12\n 1.83]\n", "0 [-0.61  3.12]\n", "tensor([0.61, 3.12])\n"):
            (self.folder / "z.txt").write_text(5 * row)
            self.refused("print(*x.tolist())", "rates", "--trace", "z.txt", "--averaged", "1")

    def test_a_claim_may_be_a_fraction(self) -> None:
        words = ("rates", "--trace", self.save(spiral(2 / 3, 30)), "--averaged")
        self.assertEqual(self.document(*words, "2/3")["profiles"][0]["constants"][0]["claimed"], 2 / 3)
        for bad in ("1/0", "0/0", "1/", "1/2/3"):
            self.refused("--averaged", *words, bad)

    def test_no_constant_is_given_where_none_fits(self) -> None:
        name = self.save([[1.1**k] for k in range(20)])
        text = self.firmly("rates", "--trace", name, "--averaged", "1", status=1).stdout
        self.assertIn("no θ fits", text)
        self.assertNotIn("≥ inf", text)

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
        name = self.save_array(spiral(0.7, 300, held=single), "f")
        self.assertAlmostEqual(least_theta(self.audit(name, 0.7)), 0.7, places=4)
        self.audit(name, 0.699, status=1)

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

    def test_a_lipschitz_claim_is_held_to_each_pair_of_iterates(self) -> None:
        # The first step is the longest by far, so the later ones stay below Lᵏ times it.
        image = "[0.95*x, 0.1*y]"
        words = ("rates", "--iterations", "8", "--exec")
        found = self.document(*words, self.serve('{"lipschitz": 0.9}', image), status=1)
        self.assertEqual(verdicts(found)["lipschitz"], "violated")
        self.assertAlmostEqual(found["profiles"][0]["constants"][1]["best"], 0.95, places=4)
        found = self.document(*words, self.serve('{"lipschitz": 0.95}', image))
        self.assertEqual(verdicts(found)["lipschitz"], "holds")

    def test_runs_that_leave_the_trusted_range_at_once_are_inconclusive(self) -> None:
        command = self.serve('{"lipschitz": 0.1}', "[x/2 + 1e9, y/2]")
        self.assertEqual(verdicts(self.document("rates", "--exec", command))["linear-rate"], "inconclusive")
        text = self.firmly("rates", "--exec", command).stdout
        self.assertIn("leave max_abs", text)
        self.assertNotIn("✓", text)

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


class Instances(InFolder):
    def test_a_step_outside_the_declared_accuracy_is_named_as_the_cause(self) -> None:
        run = self.firmly("rates", "--method", "douglas-rachford", "--problem", "lasso", "--step", "1e5")
        self.assertIn("the step 100000 is outside [", run.stdout)

    def test_an_unknown_instance_gets_the_list(self) -> None:
        self.refused("huber-slope", "rates", "--problem", "foo")

    def test_a_gap_that_falls_by_equal_amounts_gets_no_factor(self) -> None:
        self.assertNotIn("factor", self.firmly("rates", "--problem", "huber-slope").stdout)


if __name__ == "__main__":
    unittest.main()
