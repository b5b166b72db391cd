#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/functions.hpp>

namespace firmly::detail {
namespace {

TEST(LogSumExp, ItsProxesUndoAStepAlongTheSoftmax) {
  const Vector shares{{0.125, 0.25, 0.625, 1e-30}};
  for (const double offset : {0.0, -800.0, 1e7}) {
    const Vector p = shares.array().log() + offset;
    EXPECT_TRUE(answers(log_sum_exp(), Oracle::value, p, 0, Vector{{offset}}));
    for (const double step : {1e-4, 1.0, 1e4}) {
      EXPECT_TRUE(answers(log_sum_exp(), Oracle::prox, p + step * shares, step, p));
      EXPECT_TRUE(answers(log_sum_exp(), Oracle::conjugate_prox, shares + step * p, step, shares));
    }
  }
}

}  // namespace
}  // namespace firmly::detail
