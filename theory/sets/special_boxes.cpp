#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/sets.hpp>

namespace firmly {
using namespace detail;
namespace {

Set box_named(std::string name, const Coefficients& lower, const Coefficients& upper) {
  const Set set = box(lower, upper);
  Description description = set.description();
  description.name = std::move(name);
  return Set(set.described_as(std::move(description)));
}

}  // namespace

Set nonnegative_orthant() { return box_named("nonnegative-orthant", 0.0, infinity); }

Set linf_ball(double radius) {
  require_nonnegative("linf-ball", "radius", radius);
  return box_named("linf-ball", -radius, radius);
}

Set point(const Coefficients& location) {
  require_finite("point", "location", location.values());
  return box_named("point", location, location);
}

namespace detail {
Entry nonnegative_orthant_entry() {
  return {.name = "nonnegative-orthant",
          .kind = Kind::set,
          .formula = "{x : x ≥ 0}",
          .make = [](const Arguments& /*given*/) -> Subject { return nonnegative_orthant(); }};
}

Entry linf_ball_entry() {
  return {.name = "linf-ball",
          .kind = Kind::set,
          .formula = "{x : ‖x‖∞ ≤ r}",
          .parameters = {{"radius", "r ≥ 0", 1}},
          .draw =
              [](Source& source, Index) {
                return Parameters{{"radius", source.chance(0.05) ? 0 : source.positive()}};
              },
          .make = [](const Arguments& given) -> Subject { return linf_ball(given.number("radius")); }};
}

Entry point_entry() {
  return {.name = "point",
          .kind = Kind::set,
          .formula = "{c}",
          .parameters = {{"location", "c, a number or a vector", 0}},
          .draw =
              [](Source& source, Index n) {
                return Parameters{{"location", source.offsets(n)}};
              },
          .make = [](const Arguments& given) -> Subject { return point(given.coefficients("location")); }};
}
}  // namespace detail

}  // namespace firmly
