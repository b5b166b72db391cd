"""The l1 norm and its prox, served over firmly's protocol.

firmly verify --exec "python3 examples/soft_threshold.py"
"""

import json
import math
import sys

DESCRIPTION = {
    "protocol": 1,
    "kind": "function",
    "name": "my-l1",
    "dimension": None,
    "oracles": ["value", "prox"],
}


def value(x: list[float]) -> float:
    return sum(abs(s) for s in x)


def prox(x: list[float], step: float) -> list[float]:
    return [math.copysign(max(abs(s) - step, 0.0), s) for s in x]


for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "describe":
        print(json.dumps(DESCRIPTION), flush=True)
    elif request["call"] == "value":
        print(json.dumps({"result": value(request["x"])}), flush=True)
    else:
        print(json.dumps({"result": prox(request["x"], request["step"])}), flush=True)
