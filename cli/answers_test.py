"""The flags of solve, the files that it writes, and kkt on anyone's answer."""

import struct
import unittest

from harness_test import ROOT, InFolder

# A is the identity and b is (3, -2, 0.25), so the solution is the soft threshold (2.5, -1.5, 0).
LASSO = (ROOT / "examples/tiny.libsvm", "--problem", "lasso", "--lambda", "0.5")

# min -2·apples - pears with apples + pears ≤ 4 and apples ≤ 3: (3, 1), with the multiplier 1 on the row.
FRUIT = """NAME fruit
ROWS
 N cost
 L crate
COLUMNS
 apples cost -2 crate 1
 pears cost -1 crate 1
RHS
 rhs crate 4
BOUNDS
 UP bound apples 3
ENDATA
"""


class WithFiles(InFolder):
    def write(self, name, text):
        (self.folder / name).write_bytes(text.encode())
        return name

    def solution(self, *words, status=0):
        (only,) = self.document(*words, status=status)["solutions"]
        return only


class Solve(WithFiles):
    def test_the_table_flags_and_the_intercept_reach_the_problem(self):
        self.write("line.csv", "id,t,y\n7,0,1\n3,1,3\n9,2,5\n")
        words = ("--problem", "nonnegative-least-squares", "--target", "y", "--drop", "id", "--intercept")
        found = self.solution("solve", "line.csv", *words, "--tol", "1e-10")["x"]
        self.assertEqual([round(entry, 4) for entry in found], [2, 1])

    def test_settings_reach_a_plain_method(self):
        words = ("solve", *LASSO, "--method", "forward-backward")
        self.assertEqual(self.solution(*words, "--step", "0.5")["settings"], {"step": 0.5})
        self.refused("needs a step in", *words, "--set", "step=100")
        self.refused("both --step and --set", *words, "--step", "1", "--set", "step=1")
        self.refused("--with takes NAME=VALUE", *words, "--with", "weight")
        self.refused('unknown parameter "weight"', *words, "--with", "weight=1,2")

    def test_an_unfit_output_is_refused(self):
        self.refused("is no image", "solve", *LASSO, "--output", "x.png")
        self.refused("--output writes text", "solve", *LASSO, "--output", "x.jpg")
        self.refused("no/such", "solve", *LASSO, "--output", "no/such/x.txt")

    def test_an_array_holds_the_solution_exactly(self):
        x = self.solution("solve", *LASSO, "--output", "x.npy")["x"]
        written = (self.folder / "x.npy").read_bytes()
        self.assertIn(b"'shape': (3,)", written)
        self.assertEqual(list(struct.unpack("<3d", written[128:])), x)

    def test_a_denoised_image_is_written_as_an_image(self):
        self.write("flat.pgm", "P2\n3 2\n255\n51 51 51\n51 51 51\n")
        words = ("solve", "flat.pgm", "--problem", "total-variation", "--lambda", "0.1", "--tol", "1e-9")
        self.firmly(*words, "--output", "out.pgm")
        self.assertTrue((self.folder / "out.pgm").read_bytes().endswith(bytes([51] * 6)))
        for name in ("out.png", "out.csv", "out.npy"):
            self.firmly(*words, "--output", name)
            self.firmly("kkt", *words[1:-2], "--solution", name)

    def test_infeasible_is_an_answer_with_a_certificate_and_no_objective(self):
        self.write("none.mps", FRUIT.replace("crate 4", "crate -4"))
        found = self.solution("solve", "none.mps", "--output", "x.txt")
        self.assertEqual((found["status"], found["objective"]), ("infeasible", "nan"))
        self.assertGreater(found["certificate"][0], 0)
        self.assertFalse((self.folder / "x.txt").exists())
        self.firmly("solve", "none.mps", "--json", "none.json")
        self.assertEqual(self.solution("kkt", "none.mps", "--solution", "none.json")["status"], "infeasible")
        self.firmly("kkt", self.write("fruit.mps", FRUIT), "--solution", "none.json", status=1)

    def test_rates_refuses_a_problem_file_with_advice(self):
        self.refused("firmly compare FILE", "rates", LASSO[0])


class Kkt(WithFiles):
    def test_a_row_and_a_column_are_read_alike(self):
        for text in ("2.5\n-1.5\n0\n", "2.5, -1.5, 0\n", "\ufeffx\r\n2.5\r\n-1.5\r\n0\r\n"):
            found = self.solution("kkt", *LASSO, "--solution", self.write("x.txt", text))
            self.assertEqual((found["status"], found["objective"]), ("optimal", 2.28125))

    def test_a_wrong_answer_is_a_finding_that_names_its_residual(self):
        run = self.firmly("kkt", *LASSO, "--solution", self.write("x.txt", "3\n-2\n0\n"), status=1)
        self.assertIn("not-optimal", run.stdout)
        self.assertRegex(run.stdout, r"the gap is .* times the tolerance")
        self.assertNotIn("the primal residual is", run.stdout)

    def test_a_wrong_length_is_bad_input(self):
        self.refused("x.txt: found 2 numbers", "kkt", *LASSO, "--solution", self.write("x.txt", "1\n2\n"))

    def test_what_solve_writes_passes(self):
        self.write("fruit.mps", FRUIT)
        for name in ("x.txt", "x.csv", "x.npy"):
            self.firmly("solve", "fruit.mps", "--tol", "1e-9", "--output", name, "--json", "x.json")
            self.firmly("kkt", "fruit.mps", "--solution", name)
        self.firmly("kkt", "fruit.mps", "--solution", "x.json")
        self.assertTrue((self.folder / "x.csv").read_text().startswith("apples,"))

    def test_values_are_matched_by_name(self):
        words = ("kkt", self.write("fruit.mps", FRUIT), "--solution", "x.sol")
        for text in (
            "# best\npears 1\napples 3\n",
            "name;value\npears;1,0\napples;3\n",
            "pears = 1\napples = 3",
        ):
            self.write("x.sol", text)
            self.assertEqual(self.solution(*words)["x"], [3, 1])
        for cause, text in (
            ("did you mean pears?", "apples 3\npeers 1\n"),
            ('"pears" has no value', "apples 3\n"),
            ('x.sol:2: "apples" is given twice', "apples 3\napples 1\n"),
        ):
            self.write("x.sol", text)
            self.refused(cause, *words)

    def test_multipliers_of_the_other_sign_are_named_and_not_turned(self):
        words = ("kkt", self.write("fruit.mps", FRUIT), "--solution", self.write("x.txt", "3\n1\n"))
        self.firmly(*words, "--multipliers", self.write("v.txt", "1\n"))
        run = self.firmly(*words, "--multipliers", self.write("v.txt", "-1\n"), status=1)
        self.assertIn("opposite sign", run.stdout)


if __name__ == "__main__":
    unittest.main()
