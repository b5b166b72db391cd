#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/settle.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// {x : low ≤ ⟨unit, x⟩ ≤ high}.
struct UnitSlab {
  Vector unit;
  double low;
  double high;

  double excess(ConstVectorRef x) const {
    const double along = kernels::dot(as_span(unit), as_span(x));
    return along - std::clamp(along, low, high);
  }

  bool contains(ConstVectorRef x) const {
    const double beyond = excess(x);
    if (beyond == 0) return true;
    const double level = std::abs(beyond > 0 ? high : low);
    // The first test often spares the norm.
    return std::abs(beyond) <= membership_slack(level) ||
           std::abs(beyond) <= membership_slack(level + safe_norm(x));
  }

  void project(ConstVectorRef x, VectorRef out) const {
    const double beyond = excess(x);
    kernels::add_multiple(as_span(x), -beyond, as_span(unit), as_output_span(out));
    if (beyond == 0) return;
    const auto inside = [this](ConstVectorRef p) { return contains(p); };
    if (!settle(out, inside, [this](VectorRef p) { p -= excess(p) * unit; }))
      out = std::clamp(0.0, low, high) * unit;
  }

  double support(ConstVectorRef y) const {
    const double along = unit.dot(y);
    if (safe_norm(y - along * unit) > membership_slack(std::abs(along))) return infinity;
    return along == 0 ? 0 : along * (along > 0 ? high : low);
  }
};

Set slab_named(std::string name, const Vector& normal, double lower, double upper) {
  require_finite(name, "normal", normal);
  const double length = safe_norm(normal);
  require(length > 0, "{}: normal must not be zero", name);
  const UnitSlab shape{normal / length, lower / length, upper / length};
  const auto size_of = [](double level) { return std::isinf(level) ? 0 : std::abs(level); };
  const double size = std::max(size_of(shape.low), size_of(shape.high));
  return make_set({
      .name = std::move(name),
      .dimension = normal.size(),
      .project = [shape](ConstVectorRef x, VectorRef out) { shape.project(x, out); },
      .contains = [shape](ConstVectorRef x) { return shape.contains(x); },
      .support = [shape](ConstVectorRef y) { return shape.support(y); },
      .claims = {.cone = size == 0},
      .accuracy = closed_form(size),
  });
}

Parameters draw_normal_and_offset(Source& source, Index n) {
  return {{"normal", source.nonzero_vector(n)}, {"offset", source.real()}};
}

Parameters draw_slab(Source& source, Index n) {
  const double lower = source.real();
  const double width = source.chance(0.1) ? infinity : source.positive();
  return {{"normal", source.nonzero_vector(n)}, {"lower", lower}, {"upper", lower + width}};
}

}  // namespace

Set halfspace(const Vector& normal, double offset) {
  require(std::isfinite(offset), "halfspace: offset must be finite; got {}", offset);
  return slab_named("halfspace", normal, -infinity, offset);
}

Set hyperplane(const Vector& normal, double offset) {
  require(std::isfinite(offset), "hyperplane: offset must be finite; got {}", offset);
  return slab_named("hyperplane", normal, offset, offset);
}

Set slab(const Vector& normal, double lower, double upper) {
  require(lower <= upper && lower < infinity && upper > -infinity,
          "slab: lower ≤ upper must hold, with a number between them; got {} and {}", lower, upper);
  return slab_named("slab", normal, lower, upper);
}

namespace detail {
Entry halfspace_entry() {
  return {.name = "halfspace",
          .kind = Kind::set,
          .formula = "{x : ⟨a, x⟩ ≤ b}",
          .parameters = {{"normal", "a ≠ 0, a vector"}, {"offset", "b", 0}},
          .draw = draw_normal_and_offset,
          .make = [](const Arguments& given) -> Subject {
            return halfspace(given.vector("normal"), given.number("offset"));
          }};
}

Entry hyperplane_entry() {
  return {.name = "hyperplane",
          .kind = Kind::set,
          .formula = "{x : ⟨a, x⟩ = b}",
          .parameters = {{"normal", "a ≠ 0, a vector"}, {"offset", "b", 0}},
          .draw = draw_normal_and_offset,
          .make = [](const Arguments& given) -> Subject {
            return hyperplane(given.vector("normal"), given.number("offset"));
          }};
}

Entry slab_entry() {
  return {.name = "slab",
          .kind = Kind::set,
          .formula = "{x : l ≤ ⟨a, x⟩ ≤ u}",
          .parameters = {{"normal", "a ≠ 0, a vector"},
                         {"lower", "l; may be -inf", -1},
                         {"upper", "u ≥ l; may be inf", 1}},
          .draw = draw_slab,
          .make = [](const Arguments& given) -> Subject {
            return slab(given.vector("normal"), given.number("lower"), given.number("upper"));
          }};
}
}  // namespace detail

}  // namespace firmly
