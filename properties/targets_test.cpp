#include <firmly/properties/sampling/runner.hpp>
#include <firmly/properties/suites.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/kernels/targets_test.hpp>

namespace firmly::detail {
namespace {

class TheCatalogue : public kernels::OnATarget {};

TEST_P(TheCatalogue, ObeysItsLaws) {
  std::vector<Property> properties;
  for (const Entry& entry : registry()) {
    if (entry.is_rule() || (entry.kind != Kind::function && entry.kind != Kind::set)) continue;
    std::ranges::move(properties_of(target_of(entry)), std::back_inserter(properties));
  }
  int held = 0;
  for (const Check& check : run_properties(properties, {.seed = 6, .cases = 100})) {
    EXPECT_NE(check.verdict, Verdict::violated) << check.subject << ": " << check.law;
    held += check.verdict == Verdict::holds ? 1 : 0;
  }
  EXPECT_GT(held, 500);
}

FIRMLY_ON_EVERY_TARGET(TheCatalogue);

}  // namespace
}  // namespace firmly::detail
