"""firmly.verify on Python code."""

import json
import os
import pickle
import signal
import tempfile
import threading
import time
import unittest
from pathlib import Path

import firmly
import numpy as np


def l1(x):
    return np.abs(x).sum()


def shrink(x, step):
    size = np.abs(x)
    return x * np.where(size > step, 1 - step / size, 0).astype(size.dtype)


def stepless(x, step):
    return shrink(x, 1)


def broken_laws(result):
    return [check.law for check in result.violations]


class Subjects(unittest.TestCase):
    def test_every_shape_and_type_passes_when_right_and_fails_when_wrong(self):
        for dimension, dtype in [
            (None, None),
            (4, np.float32),
            ((2, 3), float),
            ((), float),
            ((2, 1, 2), np.complex64),
            (3, complex),
        ]:
            with self.subTest(dimension=dimension, dtype=dtype):
                seen = set()

                def prox(x, step, seen=seen):
                    seen.add(x.dtype)
                    return shrink(x, step)

                firmly.verify(value=l1, prox=prox, dimension=dimension, dtype=dtype).assert_holds()
                self.assertEqual(seen, {np.dtype(dtype)})
                wrong = firmly.verify(value=l1, prox=stepless, dimension=dimension, dtype=dtype)
                self.assertEqual(broken_laws(wrong)[0], "prox-optimality")
                x = wrong.violations[0].counterexample["x"]
                self.assertEqual(x.dtype, np.dtype(dtype))
                self.assertEqual(x.shape, x.shape if dimension is None else np.empty(dimension).shape)

    def test_a_complex_prox_that_shrinks_the_parts_apart_is_caught(self):
        def apart(x, step):
            return shrink(x.real, step) + 1j * shrink(x.imag, step)

        self.assertFalse(firmly.verify(value=l1, prox=apart, dimension=2, dtype=complex).ok)

    def test_an_object_gives_its_methods_and_claims(self):
        class Ridge:
            smooth = 1

            def __call__(self, x):
                return x @ x / 2

            def gradient(self, x):
                return 1.0 * x

        verdicts = {check["law"]: check.verdict for check in firmly.verify(Ridge(), dimension=3).checks}
        self.assertEqual(verdicts["descent-lemma"], "holds")
        self.assertFalse(firmly.verify(Ridge(), dimension=3, smooth=0.9))
        self.assertEqual(firmly.verify(shrink).checks[0].subject, "shrink")

    def test_the_kind_follows_from_oracles_and_claims(self):
        firmly.verify(apply=np.negative, lipschitz=1).assert_holds()
        self.assertIn("monotonicity", broken_laws(firmly.verify(apply=np.negative, monotone=True)))
        firmly.verify(
            project=lambda x: x.clip(0), contains=lambda x: (x >= 0).all(), cone=True
        ).assert_holds()
        firmly.verify(value=lambda x: (x >= 0).all(), prox=lambda x, step: x.clip(0)).assert_holds()

    def test_a_linear_map_may_lead_into_another_space(self):
        matrix = np.arange(6).reshape(2, 3) * (1 + 2j)
        forward = {"apply": lambda x: matrix @ x, "dimension": 3}
        for dtype in (float, complex):
            firmly.verify(**forward, adjoint=lambda v: matrix.conj().T @ v, dtype=dtype).assert_holds()
            self.assertFalse(firmly.verify(**forward, adjoint=lambda v: matrix.T @ v, dtype=dtype).ok)

    def test_answers_in_single_precision_are_trusted_as_such(self):
        narrow = {"value": l1, "prox": lambda x, step: shrink(x, step).astype(np.float32), "dimension": 3}
        self.assertIn("single precision", repr(firmly.verify(**narrow)))
        self.assertTrue(firmly.verify(**narrow).ok)
        self.assertFalse(firmly.verify(**narrow, accuracy=1e-12).ok)

    def test_a_tolerant_membership_test_is_pointed_to(self):
        plane = {"project": lambda x: x - (x.sum() - 1) / 3, "contains": lambda x: np.isclose(x.sum(), 1)}
        self.assertIn("np.isclose", repr(firmly.verify(**plane, dimension=3)))
        firmly.verify(**plane, dimension=3, accuracy=1e-4).assert_holds()

    def test_a_reference_and_mutants(self):
        self.assertTrue(firmly.verify(shrink, against="l1-norm").ok)
        result = firmly.verify(shrink, against=firmly.entry("l1-norm", weight=2))
        self.assertEqual(broken_laws(result), ["matches-reference"])
        mutations = firmly.verify(value=l1, prox=shrink, dimension=3, mutate=True).mutations
        self.assertTrue(mutations and all(row["killed"] for row in mutations))

    def test_bad_usage_is_an_error_and_no_finding(self):
        for error, words, keywords in [
            (TypeError, "did you mean prox", {"proxx": shrink}),
            (TypeError, r"prox\(x, step\)", {"prox": l1}),
            (TypeError, "nothing to check", {"dimension": 3}),
            (TypeError, "cases", {"prox": shrink, "cases": "many"}),
            (ValueError, "dimension", {"prox": shrink, "dimension": 0}),
            (ValueError, "dtype", {"prox": shrink, "dtype": int}),
            (ValueError, "no one kind", {"prox": shrink, "project": np.abs}),
            (ValueError, "prox-optimality", {"prox": shrink, "laws": "prox-optimalty"}),
            (ValueError, "constant", {"prox": shrink, "smooth": True}),
            (ValueError, "seed", {"prox": shrink, "seed": -1}),
            (ValueError, "excludes time_budget", {"prox": shrink, "mutate": True, "time_budget": 1}),
            (OSError, "absent", {"prox": shrink, "save": "/absent/failures.json"}),
        ]:
            with self.subTest(words), self.assertRaisesRegex(error, words):
                firmly.verify(**keywords)
        with self.assertRaisesRegex(TypeError, "by a keyword"):
            firmly.verify(l1)


class Arrays(unittest.TestCase):
    def test_an_overwritten_input_breaks_that_law_alone(self):
        def overwriting(x, step):
            x[...] = shrink(x, step)
            return x.copy()

        for dtype in (float, np.float32, complex):
            result = firmly.verify(value=l1, prox=overwriting, dimension=(2, 2), dtype=dtype)
            self.assertEqual(broken_laws(result), ["input-untouched"])

    def test_a_reused_buffer_breaks_that_law_alone(self):
        buffer = np.empty(3)

        def reusing(x, step):
            buffer[:] = shrink(x, step)
            return buffer

        self.assertEqual(broken_laws(firmly.verify(value=l1, prox=reusing, dimension=3)), ["output-unshared"])

    def test_a_shared_answer_is_noted_or_on_request_found(self):
        centre = np.ones(2)
        for project, words in [(lambda x: x, "its argument"), (lambda x: centre, "an array that it keeps")]:
            result = firmly.verify(project=project, dimension=2)
            self.assertTrue(result.ok)
            self.assertIn(words, result.notes[0])
            strict = firmly.verify(project=project, dimension=2, fresh_outputs=True)
            self.assertIn(words, strict.violations[0].message)
        self.assertTrue(firmly.verify(shrink, fresh_outputs=True).ok)

    def test_an_in_place_form_must_agree(self):
        def careless(x, step):
            np.maximum(np.abs(x) - step, 0, out=x)
            return np.multiply(x, np.sign(x), out=x)

        self.assertTrue(firmly.verify(shrink, in_place={"prox": shrink}).ok)
        self.assertEqual(broken_laws(firmly.verify(shrink, in_place={"prox": careless})), ["in-place-agrees"])

    def test_an_unfit_answer_is_a_finding_that_says_why(self):
        for prox, words in [
            (lambda x, step: None, "returned None"),
            (lambda x, step: x.T, "shape (3, 2)"),
            (lambda x, step: x + 1j, "complex"),
        ]:
            self.assertIn(words, firmly.verify(prox=prox, dimension=(2, 3)).violations[0].message)


class Running(unittest.TestCase):
    def test_an_exception_is_a_finding_with_its_traceback(self):
        def dividing(x, step):
            return x / (1 + step) + 0 / float(x[0])

        result = firmly.verify(dividing, dimension=2)
        self.assertEqual(broken_laws(result), ["finite-output"])
        for words in ("ZeroDivisionError", "in dividing", "0 / float(x[0])"):
            self.assertIn(words, result.violations[0].message)
        self.assertNotIn("_oracle.py", result.violations[0].message)

    def test_ctrl_c_ends_a_run_in_python_or_in_the_core(self):
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        for subject in (shrink, "l1-norm"):
            # The timer's thread can send the signal only if the run lets go of the interpreter's lock.
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            with self.assertRaises(KeyboardInterrupt):
                firmly.verify(subject, cases=10**11)

    def test_callbacks_stay_on_the_calling_thread(self):
        threads = set()

        def prox(x, step):
            threads.add(threading.get_ident())
            return shrink(x, step)

        firmly.verify(value=l1, prox=prox, mutate=True)
        self.assertEqual(threads, {threading.get_ident()})

    def test_a_seed_gives_one_result(self):
        first = firmly.verify(value=l1, prox=stepless, seed="random")
        self.assertEqual(first.checks, firmly.verify(value=l1, prox=stepless, seed=first.seed).checks)

    def test_a_time_budget_ends_a_run_that_would_not(self):
        def slow(x, step):
            time.sleep(1e-4)
            return shrink(x, step)

        self.assertEqual(firmly.verify(slow, cases=1e9, time_budget=0.5).violations, [])

    def test_known_failures_pass_until_they_hold(self):
        self.assertTrue(firmly.verify(value=l1, prox=stepless, known_failures="*").ok)
        self.assertFalse(firmly.verify(value=l1, prox=shrink, known_failures=["prox-optimality"]).ok)


class Results(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_assert_holds_leads_with_the_finding(self):
        with self.assertRaisesRegex(AssertionError, r"\Amine violates prox-optimality.*\n.*f\(z\) ≥"):
            firmly.verify(value=l1, prox=stepless, name="mine").assert_holds()

    def test_a_run_that_decides_nothing_is_not_ok(self):
        for options in ({"laws": "moreau-identity"}, {"cases": 0}):
            with self.assertRaisesRegex(AssertionError, "nothing could be checked"):
                firmly.verify(shrink, **options).assert_holds()

    def test_saved_cases_are_replayed(self):
        path = self.folder / "failures.json"
        firmly.verify(value=l1, prox=stepless, save=path, replay=path)
        self.assertFalse(firmly.verify(value=l1, prox=stepless, replay=path, cases=0).ok)
        self.assertTrue(firmly.verify(value=l1, prox=shrink, replay=path, cases=0).ok)

    def test_known_failures_are_read_from_a_file(self):
        path = self.folder / "known.txt"
        path.write_bytes(b"\xef\xbb\xbf# for now\r\n*\r\n")
        for given in (path, str(path)):
            self.assertTrue(firmly.verify(lambda x, t=1: 2 * x, known_failures=given).ok)

    def test_views_are_saved_shown_and_read_back(self):
        result = firmly.verify(value=l1, prox=stepless, name="<b>mine")
        for name in ("r.html", "r.json", "r.xml", "r.csv"):
            result.save(self.folder / name)
        self.assertEqual((self.folder / "r.html").read_text(), result.to_html())
        self.assertEqual(json.loads((self.folder / "r.json").read_text())["format"], 1)
        self.assertNotIn("<b>", result._repr_html_())
        for copy in (firmly.load(self.folder / "r.json"), pickle.loads(pickle.dumps(result))):
            self.assertEqual(copy.to_json(), result.to_json())
        self.assertEqual(len(firmly.merge([result, result]).checks), 2 * len(result.checks))


if __name__ == "__main__":
    unittest.main()
