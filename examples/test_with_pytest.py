"""firmly in a Python test suite. Run it by `pytest examples/test_with_pytest.py`."""

import firmly
import numpy as np


def my_value(x):
    return np.abs(x).sum()


def my_prox(x, step):
    return np.sign(x) * np.maximum(np.abs(x) - step, 0)


def test_my_prox_obeys_its_laws():
    firmly.verify(value=my_value, prox=my_prox, dimension=4).assert_holds()


def test_my_fourier_transform_is_unitary():
    firmly.verify(
        apply=lambda x: np.fft.fft2(x, norm="ortho"),
        adjoint=lambda v: np.fft.ifft2(v, norm="ortho"),
        norm=1,
        dimension=(4, 6),
        dtype=np.complex64,
    ).assert_holds()


def test_my_iteration_keeps_its_rates():
    huber = firmly.entry("huber", delta=2)
    firmly.rates(lambda z: z - 2 * huber.gradient(z), averaged=0.5, solution=np.zeros(3)).assert_holds()


def test_my_prox_solves_a_lasso():
    a, b = np.eye(3), np.array([3, -0.5, 1])
    answer = firmly.solve("lasso", a, b, lam=1, tol=1e-9)
    assert np.allclose(answer.x, my_prox(b, 1))
    firmly.kkt("lasso", a, b, lam=1, x=my_prox(b, 1)).assert_holds()
