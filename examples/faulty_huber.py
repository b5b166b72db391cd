"""The Huber function, with a prox that changes branch in the wrong place.

firmly verify --exec "python3 examples/faulty_huber.py"
"""

import json
import math
import sys

DELTA = 1.0
DESCRIPTION = {
    "protocol": 1,
    "kind": "function",
    "name": "my-huber",
    "dimension": None,
    "oracles": ["value", "gradient", "prox"],
    "claims": {"smooth": 1 / DELTA},
}


def value(x: list[float]) -> float:
    return sum(s * s / (2 * DELTA) if abs(s) <= DELTA else abs(s) - DELTA / 2 for s in x)


def gradient(x: list[float]) -> list[float]:
    return [min(max(s / DELTA, -1.0), 1.0) for s in x]


def prox(x: list[float], step: float) -> list[float]:
    edge = DELTA  # The fault: the quadratic branch reaches to DELTA + step.
    return [s / (1 + step / DELTA) if abs(s) <= edge else math.copysign(max(abs(s) - step, 0.0), s) for s in x]


for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "describe":
        print(json.dumps(DESCRIPTION), flush=True)
    elif request["call"] == "prox":
        print(json.dumps({"result": prox(request["x"], request["step"])}), flush=True)
    else:
        oracle = value if request["call"] == "value" else gradient
        print(json.dumps({"result": oracle(request["x"])}), flush=True)
