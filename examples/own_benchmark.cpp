#include <firmly/benchmarks/own_kernel.hpp>
#include <firmly/theory/function.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace {

/// The prox of f(x) = −Σ log xᵢ.
void barrier_prox(firmly::ConstVectorRef x, double step, firmly::VectorRef out, firmly::Index count) {
  for (firmly::Index i = 0; i < count; ++i) out[i] = (x[i] + std::sqrt(x[i] * x[i] + 4 * step)) / 2;
}

/// With WASTE=0.3 in the environment it does 30% of its work twice: a slowdown for --baseline to find.
firmly::Function my_barrier() {
  const char* setting = std::getenv("WASTE");
  const double waste = setting == nullptr ? 0 : std::clamp(std::strtod(setting, nullptr), 0.0, 1.0);
  return firmly::make_function({
      .name = "my-barrier",
      .prox =
          [waste](firmly::ConstVectorRef x, double step, firmly::VectorRef out) {
            barrier_prox(x, step, out, std::lround(waste * static_cast<double>(x.size())));
            barrier_prox(x, step, out, x.size());
          },
  });
}

}  // namespace

FIRMLY_BENCHMARK(my_barrier);
