"""Worst cases of plain NumPy code, against closed forms."""

import math
import unittest

import firmly
import numpy as np

SMOOTH = {"measure": "function-gap", "assume": "grad.smooth=1"}
COMPOSITE = {"measure": "function-gap", "assume": {"grad": {"smooth": 1}, "prox": {"convex": True}}}


def accelerated(x, grad, prox, steps, restarts=False):
    y, k = x, 0
    for _ in range(steps):
        new = prox(y - grad(y), 1)
        k = 0 if restarts and (y - new) @ (new - x) > 0 else k
        x, y, k = new, new + k / (k + 3) * (new - x), k + 1
    return x


def optimised(x, grad, n):
    y, theta = x, 1.0
    for k in range(1, n + 1):
        new_y = x - grad(x)
        new = (1 + math.sqrt(1 + (8 if k == n else 4) * theta**2)) / 2
        x = new_y + (theta - 1) / new * (new_y - y) + theta / new * (new_y - x)
        y, theta = new_y, new
    return x


def descent(x, grad, n, step=1.0, keep=1.0):
    for _ in range(n):
        x *= keep
        x -= step * grad(x / keep)
        yield x


class WorstCases(unittest.TestCase):
    def assert_exact(self, result, value):
        self.assertEqual(result.status, "exact")
        np.testing.assert_allclose([result.bound, result.replayed], value, rtol=1e-5)

    def test_momentum_and_the_optimised_gradient_method(self):
        for n, value in [(1, 0.125), (5, 0.0185881367), (10, 0.0062864787)]:
            self.assert_exact(firmly.worst_case(optimised, iterations=n, **SMOOTH), value)
            self.assert_exact(
                firmly.worst_case(accelerated, iterations=n, **COMPOSITE), 2 / (n * n + 5 * n + 2)
            )

    def test_a_named_method_and_its_best_step(self):
        self.assert_exact(
            firmly.worst_case("gradient-descent", iterations=2, measure="function-gap", step=1), 0.1
        )
        for method, sweep in [("gradient-descent", "step"), (descent, ("step", 0, 2))]:
            tuned = firmly.worst_case(
                method, iterations=1, measure="function-gap", assume="A.smooth=1", sweep=sweep
            )
            self.assertAlmostEqual(tuned.best, 1.5, 4)

    def test_a_state_that_is_not_the_solution_is_found(self):
        def douglas_rachford(z, a, b):
            iterates = [z]
            for _ in range(5):
                x = b.resolvent(iterates[-1], 3)
                iterates.append(iterates[-1] + a(2 * x - iterates[-1], 3) - x)
            return iterates

        result = firmly.worst_case(douglas_rachford, measure="step", assume="a.monotone b.monotone")
        self.assert_exact(result, 0.8**4 / 5)
        self.assertEqual(result.worst_case.iterations, 5)

    def test_a_matrix_can_be_multiplied_by(self):
        def step(x, v, f, g, a):
            return x - a.T @ (g(a @ x) - v) - f(x) - a.T @ v, v

        result = firmly.worst_case(step, measure="error", assume="f.smooth=1 g.smooth=1 A.norm=2")
        self.assert_exact(result, (1 - 1 - 4) ** 2)

    def test_chambolle_and_pock_as_published(self):
        def primal_dual(x, y, f, g, a, n=1):
            new = f(x - 0.5 * (a.T @ y), 0.5)
            return new, g(y + 0.5 * (a @ (2 * new - x)), 0.5)

        result = firmly.worst_case(primal_dual, measure="distance", assume="f.convex g.conjugate A.norm=1")
        self.assertEqual(result.status, "exact")
        self.assertGreaterEqual(result.bound, 1)

    def test_iterations_reach_the_count_and_nothing_else(self):
        def late_start(grad, x0, lr, num_iterations=20):
            return list(descent(x0, grad, num_iterations, lr))[-1]

        self.assert_exact(firmly.worst_case(late_start, iterations=2, lr=1, **SMOOTH), 0.1)
        for method, words in [(late_start, "needs lr"), (lambda x, grad, rounds=3: x, "could be for rounds")]:
            with self.assertRaisesRegex(TypeError, words):
                firmly.worst_case(method, iterations=2, **SMOOTH)

    def test_a_false_claim_gives_its_counterexample(self):
        with self.assertRaisesRegex(AssertionError, "(?s)claim.*0.0714285"):
            firmly.worst_case(descent, iterations=3, claimed=1 / 15, **SMOOTH).assert_holds()

    def test_leaving_a_solution_is_a_finding(self):
        result = firmly.worst_case(descent, iterations=3, keep=0.9, **SMOOTH)
        self.assertEqual((result.ok, result.status), (False, "moves-solution"))
        self.assertTrue(math.isnan(result.bound))

    def test_adaptive_and_nonlinear_code_is_refused(self):
        def searching(x, f, grad):
            step = 1.0
            while f(x - step * grad(x)) > f(x):
                step /= 2
            return x - step * grad(x)

        def until_small(x, grad):
            while np.linalg.norm(grad(x)) > 1e-9:
                x = x - grad(x)
            return x

        for method, options in [
            (accelerated, {"iterations": 6, "restarts": True, **COMPOSITE}),
            (searching, SMOOTH),
            (lambda x, grad: x - grad(x) / np.linalg.norm(grad(x)), SMOOTH),
            (lambda x, grad: x - grad(x).clip(-1e6, 1e6), SMOOTH),
            (lambda x, grad: x - grad(x) + 1e-12, SMOOTH),
            (lambda x, grad: x - np.random.uniform(0.5, 1) * grad(x), SMOOTH),
            (until_small, SMOOTH),
            (lambda x, grad: (y := x - grad(x)) * (abs(y) >= np.sort(abs(y))[-20:][0]), SMOOTH),
        ]:
            with self.assertRaisesRegex(ValueError, "adapts to its data"):
                firmly.worst_case(method, **options)

    def test_the_users_own_errors_come_through(self):
        with self.assertRaises(ZeroDivisionError):
            firmly.worst_case(lambda x, grad: x * (1 // 0), **SMOOTH)
        with self.assertRaisesRegex(TypeError, "needs n"):
            firmly.worst_case(optimised, **SMOOTH)


if __name__ == "__main__":
    unittest.main()
