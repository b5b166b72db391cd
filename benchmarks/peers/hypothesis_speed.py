"""The time for one case of a law on a NumPy prox, under firmly and under Hypothesis, by turns."""

# mypy: disable-error-code="import-not-found, import-untyped, misc"

import statistics
import time
from typing import Any

import firmly
import numpy as np
from hypothesis import HealthCheck, Phase, given, settings, strategies
from hypothesis.extra.numpy import arrays

DIMENSION = 8
ROUNDS = 7
VECTORS = arrays(np.float64, DIMENSION, elements=strategies.floats(-1e6, 1e6))


def prox(x: Any, step: float) -> Any:
    return np.sign(x) * np.maximum(np.abs(x) - step, 0)


def seconds_under_firmly() -> float:
    start = time.perf_counter()
    result = firmly.verify(prox=prox, dimension=DIMENSION, laws="firm-nonexpansiveness", cases=20_000)
    seconds = time.perf_counter() - start
    result.assert_holds()
    return float(seconds / result.checks[0].attempted)


def seconds_under_hypothesis() -> float:
    cases = 0

    # Without its database, deadline, health checks and other phases, which is the quickest that it runs.
    @settings(
        max_examples=500,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(VECTORS, VECTORS, strategies.floats(1e-3, 1e3))
    def firm_nonexpansiveness(x: Any, y: Any, step: float) -> None:
        nonlocal cases
        cases += 1
        moved = prox(x, step) - prox(y, step)
        assert moved @ moved <= moved @ (x - y) + 1e-8 * (1 + x @ x + y @ y)

    start = time.perf_counter()
    firm_nonexpansiveness()
    return (time.perf_counter() - start) / cases


def main() -> None:
    rounds = [(seconds_under_firmly(), seconds_under_hypothesis()) for _ in range(ROUNDS)]
    ours, theirs = (statistics.median(times) for times in zip(*rounds))
    ratios = sorted(slow / quick for quick, slow in rounds)
    print(f"firm-nonexpansiveness in dimension {DIMENSION}, the median of {ROUNDS} rounds")
    print(f"firmly {1e6 * ours:.1f} µs a case, Hypothesis {1e6 * theirs:.0f} µs")
    print(f"ratio {statistics.median(ratios):.0f} ({ratios[0]:.0f} to {ratios[-1]:.0f})")


if __name__ == "__main__":
    main()
