#pragma once

// The generators behind firmly's laws, for RapidCheck properties of your own.

#include <firmly/theory/vector.hpp>

#include <rapidcheck/Gen.h>

namespace firmly::gen {

/// Vectors of length n, rich in zeros, ties, round numbers and mixed scales.
/// They shrink to few nonzero entries and round numbers.
rc::Gen<Vector> vector(Index n, double max_abs = 1e6);

/// Steps in [least, greatest], which shrink toward 1.
rc::Gen<double> step(double least = 1e-3, double greatest = 1e3);

}  // namespace firmly::gen
