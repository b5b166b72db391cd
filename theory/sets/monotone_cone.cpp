#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions/isotonic.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;

Set monotone_cone() {
  // Each test repairs its point in one pass, and accepts it if the repairs are small.
  return make_set({
      .name = "monotone-cone",
      .project = [scratch = IsotonicScratch()](
                     ConstVectorRef x, VectorRef out) mutable { isotonic_regression(x, out, scratch); },
      .contains =
          [](ConstVectorRef x) {
            double highest = x[0];
            double raised = 0;
            for (const double entry : x) {
              highest = std::max(highest, entry);
              if (entry != highest) raised = std::hypot(raised, highest - entry);
            }
            return raised <= membership_slack(safe_norm(x));
          },
      .support =
          [](ConstVectorRef y) {
            // In the polar cone no partial sum is negative, and the whole sum is zero.
            double sum = 0;
            double raised = 0;
            for (const double entry : y) {
              sum += entry;
              if (sum < 0) raised = std::hypot(raised, std::exchange(sum, 0));
            }
            return zero_if(raised + sum <= membership_slack(safe_norm(y)));
          },
      .claims = {.cone = true},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry monotone_cone_entry() {
  return {.name = "monotone-cone",
          .kind = Kind::set,
          .formula = "{x : x₁ ≤ x₂ ≤ … ≤ xₙ}",
          .make = [](const Arguments& /*given*/) -> Subject { return monotone_cone(); }};
}
}  // namespace detail

}  // namespace firmly
