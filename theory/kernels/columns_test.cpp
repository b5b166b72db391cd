#include <firmly/theory/kernels/columns.hpp>
#include <firmly/theory/kernels/targets_test.hpp>

namespace firmly::detail::kernels {
namespace {

class Columns : public OnATarget {};
FIRMLY_ON_EVERY_TARGET(Columns);

TEST_P(Columns, AreCombinedToTheSameBitsAsByAPlainLoop) {
  std::mt19937_64 random(1);
  for (std::size_t n = 0; n <= 4 * widest; ++n) {
    // The first and the last entry lie outside the spans, and must stay.
    const std::vector<double> x = awkward_numbers(random, n + 2);
    const std::vector<double> y = awkward_numbers(random, n + 2);
    std::vector<double> sum = y;
    std::vector<double> first = x;
    std::vector<double> second = y;
    add_multiple_of_column(0.3, std::span(x).subspan(1, n), std::span(sum).subspan(1, n));
    rotate_columns(0.6, 0.8, std::span(first).subspan(1, n), std::span(second).subspan(1, n));
    const auto holds = [&](const std::vector<double>& found, std::size_t i, double before, double after) {
      return same_bits(found[i], i >= 1 && i <= n ? after : before);
    };
    for (std::size_t i = 0; i < n + 2; ++i) {
      EXPECT_TRUE(holds(sum, i, y[i], y[i] + 0.3 * x[i]) && holds(first, i, x[i], 0.6 * x[i] + 0.8 * y[i]) &&
                  holds(second, i, y[i], 0.6 * y[i] - 0.8 * x[i]))
          << i << " of " << n;
    }
  }
}

}  // namespace
}  // namespace firmly::detail::kernels
