"""scikit-learn's coordinate descent for the lasso, on the Gram matrix where the data are tall."""

# mypy: disable-error-code="import-not-found, import-untyped"

import time

from serving import Message, Solve, lasso, serve
from sklearn.linear_model import Lasso

MOST_DENSE_ENTRIES = 50_000_000


def load(message: Message) -> Solve:
    features, targets, weight = lasso(message)
    rows, columns = features.shape
    tall = rows > columns and rows * columns <= MOST_DENSE_ENTRIES
    if tall:
        features = features.toarray(order="F")

    def solve(tolerance: float, _time_limit: float) -> Message:
        began = time.perf_counter()
        model = Lasso(
            alpha=weight / rows, fit_intercept=False, precompute=tall, tol=tolerance, max_iter=10**6
        )
        model.fit(features, targets)
        return {"x": model.coef_, "seconds": time.perf_counter() - began, "iterations": model.n_iter_}

    return solve


if __name__ == "__main__":
    serve("linear-model", load)
