"""Exact worst cases of plain NumPy code. Run it by `pytest examples/test_worst_case.py`."""

import firmly
import numpy as np


def accelerated(x, gradient, prox, n):
    y = x
    for k in range(n):
        new = prox(y - gradient(y), 1.0)
        x, y = new, new + k / (k + 3) * (new - x)
    return x


def test_my_rate():
    firmly.worst_case(
        accelerated,
        iterations=5,
        measure="function-gap",
        assume="gradient.smooth=1 prox.convex",
        claimed=2 / (5**2 + 5 * 5 + 2),
    ).assert_holds()


def heavy_ball(x, gradient, n, momentum):
    move = np.zeros_like(x)
    for _ in range(n):
        move = momentum * move - gradient(x)
        x += move
    return x


def test_momentum_beats_gradient_descent():
    tuned = firmly.worst_case(
        heavy_ball, iterations=3, measure="function-gap", assume="gradient.smooth=1", sweep=("momentum", 0, 1)
    )
    assert 0 < tuned.best < 1 and tuned.bound < 1 / (4 * 3 + 2)
