#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>

#include <cmath>

namespace firmly {
using namespace detail;

Set halfspace(const Vector& normal, double offset) {
  require_finite("halfspace", "normal", normal);
  const double length = safe_norm(normal);
  require(length > 0, "halfspace: normal must not be zero");
  require(std::isfinite(offset), "halfspace: offset must be finite; got {}", offset);
  const Vector unit = normal / length;
  const double level = offset / length;
  const auto contains = [unit, level](ConstVectorRef x) {
    return unit.dot(x) - level <= membership_slack(std::abs(level) + safe_norm(x));
  };
  return make_set({
      .name = "halfspace",
      .dimension = normal.size(),
      .project =
          [unit, level, contains](ConstVectorRef x, VectorRef out) {
            out = x - std::max(unit.dot(x) - level, 0.0) * unit;
            // A result much shorter than x carries the rounding of x. A second pass removes that, unless
            // the result is nothing but rounding.
            if (contains(out)) return;
            out -= (unit.dot(out) - level) * unit;
            if (!contains(out) && out.allFinite()) out = level * unit;
          },
      .contains = contains,
      .support =
          [unit, level](ConstVectorRef y) {
            const double along = std::max(unit.dot(y), 0.0);
            return along * level + zero_if(safe_norm(y - along * unit) <= membership_slack(along));
          },
      .claims = {.cone = offset == 0},
      .accuracy = closed_form(std::abs(level)),
  });
}

namespace detail {
Entry halfspace_entry() {
  return {.name = "halfspace",
          .kind = Kind::set,
          .formula = "{x : ⟨a, x⟩ ≤ b}",
          .parameters = {{"normal", "a ≠ 0, a vector"}, {"offset", "b", 0}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"normal", source.nonzero_vector(n)}, {"offset", source.real()}};
              },
          .make = [](const Arguments& given) -> Subject {
            return halfspace(given.vector("normal"), given.number("offset"));
          }};
}
}  // namespace detail

}  // namespace firmly
