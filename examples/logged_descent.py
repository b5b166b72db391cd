"""Gradient descent on (x - 1)²/2 + 2(y - 2)², logged as a solver might log it.

python3 examples/logged_descent.py STEP > descent.csv

The gradient is 4-Lipschitz, so a step t < 1/2 gives a 2t-averaged map. Its fixed point is (1, 2).
"""

import sys

step = float(sys.argv[1])
x, y = 9.0, 2.001
print("iteration,x,y")
for k in range(40):
    print(f"{k},{x:.8g},{y:.8g}")
    x, y = x - step * (x - 1), y - step * 4 * (y - 2)
