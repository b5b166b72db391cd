"""0.9 times a rotation of the plane by a right angle, served over firmly's protocol.

firmly rates --exec "python3 examples/damped_rotation.py"
"""

import json
import sys

DESCRIPTION = {
    "protocol": 1,
    "kind": "map",
    "name": "damped-rotation",
    "dimension": 2,
    "oracles": ["apply"],
    "claims": {"lipschitz": 0.9},
}

for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "describe":
        print(json.dumps(DESCRIPTION), flush=True)
    else:
        x, y = request["x"]
        print(json.dumps({"result": [-0.9 * y, 0.9 * x]}), flush=True)
