"""The catalogue, solves, comparisons and rates, on arrays."""

import pickle
import unittest
from pathlib import Path

import firmly
import numpy as np
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"


class Catalogue(unittest.TestCase):
    def test_an_entry_answers_in_the_shape_of_its_argument(self):
        f = firmly.entry("l1-norm", weight=2)
        x = np.array([[3.0, -1], [0, -5]])
        self.assertEqual(f.value(x), 18)
        assert_array_equal(f.prox(x.T, 0.5), [[2, 0], [0, -4]])
        self.assertIs(f.prox(x, 0.5, out=x), x)
        assert_array_equal(x, [[2, 0], [0, -4]])

    def test_rules_take_parts_and_matrices_keep_their_orientation(self):
        f = firmly.entry("translated", "l1-norm", offset=[1, 2])
        self.assertEqual(pickle.loads(pickle.dumps(f)).value([0, 0]), 3)
        matrix = firmly.entry("dense-matrix", matrix=scipy.sparse.csr_array([[1, 2, 3], [4, 5, 6]]))
        assert_array_equal(matrix.apply([1, 0, 0]), [1, 4])
        assert_array_equal(matrix.adjoint([1, 0]), [1, 2, 3])

    def test_entries_are_listed_and_verified(self):
        self.assertIn("l1-norm", [row.name for row in firmly.catalogue("l1*", kind="function")])
        for subject in ("l1-*", "huber(delta=2)", firmly.entry("simplex")):
            firmly.verify(subject, cases=30).assert_holds()
        self.assertFalse(firmly.verify("huber(delta=2)", smooth=0.25).ok)

    def test_mistakes_are_named(self):
        f = firmly.entry("l1-norm")
        for error, words, call in [
            (ValueError, "did you mean huber", lambda: firmly.entry("hubre")),
            (ValueError, "delta", lambda: firmly.entry("huber", delta=-1)),
            (ValueError, "no project", lambda: f.project([1])),
            (ValueError, "out", lambda: f.prox([1, 2], 1, out=np.zeros(4)[::2])),
            (ValueError, "3", lambda: f.prox([1, 2], 1, out=np.zeros(3))),
            (TypeError, "real", lambda: f.value([1j])),
        ]:
            with self.subTest(words), self.assertRaisesRegex(error, words):
                call()


class Solving(unittest.TestCase):
    def test_ridge_matches_the_normal_equations_in_every_storage(self):
        random = np.random.default_rng(1)
        a, b = random.integers(-2, 3, (12, 5)), random.normal(size=12)
        expected = np.linalg.solve(a.T @ a + 3 * np.eye(5), a.T @ b)
        halves = scipy.sparse.coo_array(a / 2)
        doubled = (np.tile(halves.data, 2), (np.tile(halves.row, 2), np.tile(halves.col, 2)))
        for stored in (
            a,
            a.tolist(),
            np.asfortranarray(a, np.float32),
            scipy.sparse.csr_matrix(a),
            scipy.sparse.coo_array(doubled),
        ):
            answer = firmly.solve("ridge", stored, b, lam=3, tol=1e-10)
            self.assertEqual(answer.status, "optimal")
            assert_allclose(answer.x, expected, atol=1e-8)
        self.assertTrue(firmly.kkt("ridge", a, b, lam=3, x=expected).ok)
        self.assertEqual(firmly.kkt("ridge", a, b, lam=3, x=2 * expected).status, "not-optimal")

    def test_programs_are_given_by_name(self):
        # The point of x₁ + x₂ ≥ 2 that is nearest the origin.
        x = firmly.solve("qp", hessian=np.eye(2), matrix=[[1, 1]], row_lower=2).x
        assert_allclose(x, [1, 1], atol=1e-5)
        assert_allclose(firmly.solve("lp", cost=[1, -1], lower=0, upper=[1, 2]).x, [0, 2], atol=1e-5)
        self.assertEqual(firmly.solve("lp", cost=[1, 0], upper=1).status, "unbounded")

    def test_an_image_keeps_its_shape(self):
        image = np.array([[0.0, 0, 4], [0, 0, 4]])
        assert_allclose(firmly.solve("total-variation", image, lam=1).x, [[0.5, 0.5, 3]] * 2, atol=1e-3)
        self.assertEqual(firmly.solve("matrix-completion", [[1, np.nan], [2, 4]]).x.shape, (2, 2))

    def test_files_and_generated_problems_are_compared(self):
        self.assertTrue(firmly.solve(EXAMPLES / "tiny.libsvm", problem="ridge").ok)
        rows = firmly.compare("lasso", size=20, methods=["fista", "admm"], repeats=1).solutions
        self.assertEqual({row.method: row.status for row in rows}, {"fista": "optimal", "admm": "optimal"})
        self.assertAlmostEqual(rows[0].objective / rows[1].objective, 1, 4)

    def test_bad_data_are_named(self):
        a, b = np.eye(3), np.ones(3)
        for words, arguments, keywords in [
            ("3 samples and 2 targets", ("lasso", a, b[:2]), {}),
            (r"\[0, 1\].*nan", ("lasso", [[1, np.nan]], [1]), {}),
            ("two arrays", ("lasso", a), {}),
            ("did you mean lasso", ("laso", a, b), {}),
            ("empty", ("lasso", np.zeros((0, 3)), []), {}),
            ("parameter", ("lasso", a, b), {"alpha": 1}),
            ("symmetric", ("qp",), {"hessian": [[1, 1], [0, 1]]}),
            ("lower must be", ("lp",), {"cost": b, "lower": [0, 0]}),
        ]:
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                firmly.solve(*arguments, **keywords)


def turned(z, weight=0.5):
    """A quarter turn, averaged with the identity."""
    return (1 - weight) * z + weight * np.array([-z[1], z[0]], z.dtype)


def run_in_place(weight, dtype=float):
    z = np.ones(2, dtype)
    while True:
        yield z
        z[:] = turned(z, weight)


class Rates(unittest.TestCase):
    def test_a_method_keeps_its_bound(self):
        result = firmly.rates(methods="fista", iterations=30)
        self.assertTrue(result.ok and result.rates)
        self.assertEqual(result.rates[0].observed.shape, result.rates[0].bound.shape)

    def test_a_map_is_held_to_its_claim(self):
        firmly.rates(turned, averaged=0.5, solution=np.zeros(2)).assert_holds()
        self.assertFalse(firmly.rates(turned, averaged=0.3, dimension=2).ok)
        firmly.rates(lambda z: (1 + 1j) / 2 * z, averaged=0.5, solution=[0j]).assert_holds()

    def test_iterates_are_held_to_their_claim(self):
        for dtype in (float, np.float32):
            firmly.rates(run_in_place(0.5, dtype), averaged=0.5, solution=[0, 0]).assert_holds()
            self.assertFalse(firmly.rates(run_in_place(0.9, dtype), averaged=0.5).ok)
        with self.assertRaisesRegex(RuntimeError, "^solution: .* 3 entries"):
            firmly.rates(run_in_place(0.5), averaged=0.5, solution=[0, 0, 0])


if __name__ == "__main__":
    unittest.main()
