"""The adapters, against the real libraries in the versions of test-requirements.txt."""

import subprocess
import sys
import unittest
import warnings
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import firmly
import numpy as np
from firmly._adapters import adapt

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
V = np.array([1.0, -2.0, 0.5])
W = np.array([0.5, 1.0, 2.0])
TALL = np.array([[1.0, 2, 0], [0, 1, -1], [2, 0, 1], [1, 1, 1]])


def need(*libraries):
    missing = [name for name in libraries if find_spec(name) is None]
    if missing:
        print(f"skipped: not installed: {', '.join(missing)}", file=sys.stderr)
        raise unittest.SkipTest(f"not installed: {', '.join(missing)}")
    return import_module(libraries[0])


class Adapted(unittest.TestCase):
    cases = 60

    def verify(self, obj, **keywords):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return firmly.verify(obj, **{"seed": 1, "cases": self.cases, **keywords})

    def assert_passes(self, obj, *laws, **keywords):
        """Nothing is violated, and each of `laws` was really decided."""
        result = self.verify(obj, **keywords)
        self.assertFalse(result.violations, str(result))
        self.assertLessEqual(set(laws), {check.law for check in result.checks if check.verdict == "holds"})

    def assert_violates(self, obj, law, **keywords):
        self.assertIn(law, [check.law for check in self.verify(obj, **keywords).violations])

    def verdict(self, obj, law, **keywords):
        (check,) = self.verify(obj, laws=[law], **keywords).checks
        return check.verdict


class Choice(Adapted):
    def test_an_unknown_object_has_no_adapter(self):
        self.assertIsNone(adapt(object(), {}))
        self.assertIsNone(adapt(np.float64(1), {}))

    def test_no_library_is_imported_for_an_array(self):
        program = (
            "import sys, numpy, firmly; firmly.verify(numpy.eye(2), cases=5);"
            "sys.exit(bool({'pyproximal', 'pylops', 'odl', 'skglm', 'numba'} & set(sys.modules)))"
        )
        subprocess.run([sys.executable, "-B", "-c", program], check=True)


class Linear(Adapted):
    def test_an_array_is_a_linear_map_whose_norm_can_be_claimed(self):
        norm = np.linalg.norm(TALL, 2)
        self.assert_passes(TALL, "adjoint", "norm-bound", norm=norm)
        self.assert_violates(TALL, "norm-bound", norm=0.98 * norm)
        for dtype in (int, np.float32, np.complex64):
            self.assert_passes(TALL.astype(dtype), "adjoint")
        self.assert_passes(TALL * (1 + 2j), "adjoint")

    def test_a_square_array_can_be_read_as_an_operator(self):
        self.assert_passes(np.array([[0.0, 1], [-1, 0]]), "monotonicity", kind="operator")
        self.assert_violates(np.diag(V), "monotonicity", kind="operator")

    def test_what_does_not_fit_is_refused(self):
        for array, keywords, message in (
            (V, {}, "two axes"),
            (TALL, {"dimension": 4}, "dimension=4 does not fit"),
            (TALL, {"output_dimension": 3}, "output_dimension=3 does not fit"),
            (TALL, {"kind": "map"}, "square"),
        ):
            with self.assertRaisesRegex(ValueError, message):
                firmly.verify(array, **keywords)

    def test_scipy(self):
        need("scipy")
        from scipy.sparse import coo_array
        from scipy.sparse.linalg import LinearOperator

        self.assert_passes(coo_array(TALL * 1j), "adjoint")
        forward_only = LinearOperator((4, 3), TALL.dot)
        self.assert_passes(forward_only, "linearity")
        self.assertEqual(self.verdict(forward_only, "adjoint"), "skipped")
        unconjugated = LinearOperator((4, 3), (1j * TALL).dot, (1j * TALL).T.dot, dtype=complex)
        self.assert_violates(unconjugated, "adjoint")
        self.assert_violates(LinearOperator((3, 3), lambda x: np.multiply(x, 2, out=x)), "input-untouched")

    def test_pylops(self):
        pylops = need("pylops")
        self.assert_passes(pylops.Gradient((2, 3)), "adjoint", dimension=(2, 3))
        self.assert_passes(pylops.signalprocessing.FFT(6, real=True), "adjoint")
        self.assert_passes(pylops.Real(3), "adjoint")
        self.assert_violates(pylops.FunctionOperator(np.cumsum, np.cumsum, 3), "adjoint")


class PyProximal(Adapted):
    @classmethod
    def setUpClass(cls):
        cls.lib = need("pyproximal")

    def test_three_known_faults_are_found_from_the_dimension_alone(self):
        for op, law in (
            (self.lib.L1Ball(3, 1), "prox-optimality"),
            (self.lib.Huber(1), "prox-optimality"),
            (self.lib.L2(q=V), "input-untouched"),
        ):
            self.assertIn(law, [check.law for check in firmly.verify(op, dimension=3).violations])

    def test_sound_operators_pass(self):
        for op in (self.lib.L1(), self.lib.L2(), self.lib.Box(-1, 2)):
            for n in (1, 9):
                self.assert_passes(op, "prox-optimality", dimension=n, seed=n)

    def test_an_inherited_proxdual_proves_nothing(self):
        self.assertEqual(self.verdict(self.lib.L1(), "moreau-identity"), "holds")
        for op in (self.lib.L2(), self.lib.L1(g=V), self.lib.L2().H):
            self.assertEqual(self.verdict(op, "moreau-identity"), "skipped")

    def test_only_a_true_gradient_is_offered(self):
        lib = self.lib
        self.assertIn("gradient", adapt(lib.L2() + V, {}))
        for op in (lib.TV((3,)), lib.VStack([lib.L1(), lib.L2()], nn=[1, 2]), lib.L2(q=V, qgrad=False)):
            self.assertNotIn("gradient", adapt(op, {}))

    def test_nonconvexity_and_the_step_limit_pass_through_the_calculus(self):
        op = self.lib.SCAD(1.0).precomposition(2.0, 0.5).postcomposition(3.0) + V
        self.assert_passes(op, "prox-minimises")
        self.assert_violates(op, "prox-minimises", steps=(0.3, 10))
        self.assert_violates(op, "convexity", convex=True)

    def test_the_call_of_an_adjoint_is_the_conjugate_value(self):
        self.assert_passes(self.lib.L1(2.0).H, "prox-optimality", dimension=3)

    def test_a_subclass_is_adapted_and_its_fault_found(self):
        class Careless(self.lib.L1):
            def prox(self, x, tau):
                return super().prox(x, 1.0)

        class DualOnly(self.lib.ProxOperator):
            def proxdual(self, x, tau):
                return np.clip(x, -1, 1)

        self.assert_violates(Careless(), "prox-optimality")
        self.assert_passes(DualOnly(), "firm-nonexpansiveness")

    def test_the_dimension_comes_from_the_parameters_or_is_asked_for(self):
        lib = self.lib
        self.assert_passes(lib.Box(-W, W), "prox-optimality", dimension=(2, 3))
        self.assert_passes(lib.Box(-np.ones((2, 2)), 1), "prox-optimality", dimension=4)
        self.assert_passes(lib.L21(2), "prox-optimality", dimension=(2, 3))
        for op, keywords, message in (
            (lib.L1Ball(3, 1), {"dimension": 4}, "has 3 entries"),
            (lib.L21(2), {}, "multiple of 2"),
            (lib.L21(2), {"dimension": 5}, "multiple of 2"),
            (lib.L1(lambda count: 1 / (1 + count)), {}, "changes with each call"),
        ):
            with self.assertRaisesRegex(ValueError, message):
                firmly.verify(op, **keywords)


class Odl(Adapted):
    cases = 20

    @classmethod
    def setUpClass(cls):
        cls.odl = need("odl")
        cls.functionals = cls.odl.functionals

    def test_weights_are_those_of_the_space(self):
        odl = self.odl
        for space in (
            odl.uniform_discr(0, 1, 3),
            odl.uniform_discr(0, 1, 3, nodes_on_bdry=True),
            odl.ProductSpace(odl.rn(1), odl.rn(2, weighting=3.0), weighting=2.0),
            odl.cn(2),
        ):
            laws = ["prox-optimality", "gradient-consistency", "fenchel-young", "descent-lemma"]
            self.assert_passes(self.functionals.L2NormSquared(space), *laws, laws=laws)

    def test_scaling_does_not_round_a_projection_out_of_its_set(self):
        box = self.functionals.IndicatorBox(self.odl.rn(5, weighting=np.arange(3.0, 8)), -0.7, 0.9)
        self.assert_passes(box, "prox-in-domain", laws=["prox-in-domain"], cases=200)

    def test_an_adjoint_is_held_to_the_weighted_inner_products(self):
        odl = self.odl
        self.assert_passes(odl.SamplingOperator(odl.uniform_discr(0, 1, 4), [0, 2]), "adjoint")
        self.assert_passes(odl.InnerProductOperator(odl.rn(3, weighting=W).one()), "adjoint")
        self.assert_violates(odl.MatrixOperator(TALL, odl.rn(3, weighting=W), odl.rn(4)), "adjoint")

    def test_a_prox_is_called_with_its_input_as_output(self):
        space = self.odl.rn(2) ** 2

        def prox(step):
            class Shrink(self.odl.Operator):
                def _call(self, x, out):
                    out.set_zero()
                    out += x / (1 + step)

            return Shrink(space, space)

        f = self.functionals.simple_functional(space, lambda x: x.inner(x) / 2, prox=prox)
        self.assertEqual(self.verdict(f, "in-place-agrees"), "violated")
        self.assertEqual(self.verdict(self.functionals.L2NormSquared(space), "in-place-agrees"), "holds")

    def test_an_overwritten_argument_shows_in_every_kind_of_space(self):
        class Doubling(self.odl.Operator):
            def _call(self, x):
                x *= 2
                return x.copy()

        for space in (self.odl.rn(3), self.odl.rn(3, weighting=W), self.odl.rn(2) ** 2):
            self.assertEqual(self.verdict(Doubling(space, space, linear=True), "input-untouched"), "violated")

    def test_what_is_derived_missing_or_not_convex(self):
        space, functionals = self.odl.rn(3), self.functionals
        self.assertEqual(self.verdict(functionals.KullbackLeibler(space), "moreau-identity"), "skipped")
        self.assertEqual(self.verdict(functionals.L1Norm(space), "moreau-identity"), "holds")
        self.assertNotIn("value", adapt(2.0 * functionals.MoreauEnvelope(functionals.L1Norm(space)), {}))
        square = functionals.L2NormSquared(space)
        self.assertTrue(adapt(square * (self.odl.IdentityOperator(space) - space.one()), {})["convex"])
        for f in (
            -1 * square,
            square + functionals.LpNorm(space, 0.5),
            functionals.QuadraticForm(self.odl.MatrixOperator(np.diag(V))),
        ):
            self.assertFalse(adapt(f, {})["convex"])

    def test_a_declared_constant_is_checked(self):
        f = self.functionals.L2NormSquared(self.odl.rn(3))
        f.grad_lipschitz = 1.9
        self.assertEqual(self.verdict(f, "descent-lemma"), "violated")

    def test_what_does_not_fit_is_refused(self):
        odl, norm = self.odl, self.functionals.L1Norm
        for op, keywords, message in (
            (norm(odl.rn(3)), {"dimension": 4}, "has 3 entries"),
            (norm(odl.rn(3)), {"dtype": complex}, "does not fit"),
            (norm(odl.rn(3, exponent=1)), {}, "inner product"),
            (odl.ComplexModulus(odl.cn(2)), {}, "derivative"),
        ):
            with self.assertRaisesRegex(ValueError, message):
                firmly.verify(op, **keywords)


class Skglm(Adapted):
    @classmethod
    def setUpClass(cls):
        need("skglm")
        cls.lib = import_module("skglm.penalties")
        cls.groups = np.array([0, 2, 3], np.int32), np.array([2, 0, 1], np.int32)

    def test_each_style_of_prox(self):
        self.assert_passes(self.lib.WeightedL1(2.0, W, positive=True), "prox-optimality")
        self.assert_passes(self.lib.SLOPE(np.array([2.0, 1.0, 1.0])), "prox-optimality")
        self.assert_passes(self.lib.WeightedGroupL2(2.0, W[:2], *self.groups), "prox-optimality")
        self.assert_passes(self.lib.L2_1(2.0), "prox-optimality", dimension=(3, 2))
        self.assert_passes(self.lib.L2(2.0), "gradient-consistency")

    def test_a_compiled_penalty_keeps_its_class(self):
        compiled = import_module("skglm.utils.jit_compilation").compiled_clone(self.lib.MCPenalty(1.0, 3.0))
        self.assert_passes(compiled, "prox-minimises")
        self.assert_violates(compiled, "prox-minimises", steps=(4, 100))

    def test_an_overwritten_group_shows(self):
        class Careless(self.lib.WeightedGroupL2):
            def prox_1group(self, value, stepsize, g):
                value[:] = super().prox_1group(value, stepsize, g)
                return value

        self.assertEqual(self.verdict(Careless(2.0, W[:2], *self.groups), "input-untouched"), "violated")

    def test_what_does_not_fit_is_refused(self):
        for obj, keywords, message in (
            (self.lib.L2_1(1.0), {"dimension": 4}, "n_tasks"),
            (self.lib.WeightedL1(1.0, W), {"dimension": 4}, "has 3 entries"),
            (import_module("skglm.datafits").Quadratic(), {}, "datafit"),
        ):
            with self.assertRaisesRegex(ValueError, message):
                firmly.verify(obj, **keywords)


class Audit(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        need("pyproximal", "odl", "skglm")
        sys.path.insert(0, str(EXAMPLES))
        cls.addClassCleanup(sys.path.remove, str(EXAMPLES))

    def test_every_class_is_audited_and_a_lacking_one_is_noticed(self):
        from dataclasses import replace

        import audit_libraries as audit

        for library in audit.LIBRARIES:
            subjects, lacking = audit.build(library)
            self.assertEqual(lacking, [])
            for name, subject, keywords in subjects:
                self.assertIsNotNone(adapt(subject, keywords), name)
        self.assertIn("Huber", audit.build(replace(audit.PYPROXIMAL, subjects="L1()"))[1])

    def test_the_findings_stand_without_firmly(self):
        import confirm_findings

        self.assertEqual(confirm_findings.unconfirmed(), [])


if __name__ == "__main__":
    unittest.main()
