#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>
#include <firmly/theory/sets/settle.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

namespace firmly {
using namespace detail;
namespace {

class DykstraPair {
 public:
  DykstraPair(Set first, Set second, double tolerance, double floor)
      : first_(std::move(first)), second_(std::move(second)), tolerance_(tolerance), floor_(floor) {}

  bool contains(ConstVectorRef x) {
    const double slack = 16 * tolerance_ * (floor_ + safe_norm(x));
    const auto holds = [&](const Set& set) {
      return (set.has(Oracle::contains) && set.contains(x)) ||
             distance_by_projection(set, x, moved_) <= slack;
    };
    return holds(first_) && holds(second_);
  }

  void project(ConstVectorRef x, VectorRef out) {
    const auto project_in_place = [this](VectorRef p) {
      if (!converges(p)) {
        throw std::runtime_error(fmt::format(
            "intersection: {} and {} must meet, and not merely touch; the projections stay {:.3g} apart",
            first_.name(), second_.name(), safe_norm(gap_)));
      }
    };
    out = x;
    if (!x.allFinite()) return;
    project_in_place(out);
    if (!settle(
            out, [this](ConstVectorRef p) { return contains(p); }, project_in_place))
      out.setZero();
  }

  /// Projects p in place. A sweep of Dykstra's method is a proximal gradient step on the normal to the second
  /// set, so it takes momentum, restarted when it points uphill. Plain sweeps stall between two corners that
  /// are δ apart for ‖x‖/δ rounds, and these for the square root of that.
  bool converges(VectorRef p) {
    constexpr int most_sweeps = 4'000'000;
    start_ = p;
    normal_.setZero(p.size());
    ahead_ = normal_;
    gap_.resize(p.size());
    const double size = floor_ + safe_norm(start_);
    double age = -1;  // The first sweep often finds the normal, which momentum would overshoot.
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      moved_ = start_ - ahead_;
      first_.project(moved_, gap_);
      moved_ = gap_ + ahead_;
      second_.project(moved_, p);
      gap_ -= p;
      if (!(safe_norm(gap_) > tolerance_ * (size + safe_norm(p)))) return true;
      moved_ = ahead_ + gap_ - normal_;
      normal_ += moved_;
      age = gap_.dot(moved_) < 0 ? 0 : age + 1;
      ahead_ = normal_ + age / (age + 3) * moved_;
    }
    return false;
  }

 private:
  Set first_;
  Set second_;
  double tolerance_;
  double floor_;
  Vector start_;
  Vector normal_;
  Vector ahead_;
  Vector moved_;
  Vector gap_;
};

/// The second set holds a ball round a member of the first, so they cross.
Ingredients compose_intersection(Source& source, Index n, const PartSource& /*parts*/) {
  n = std::min<Index>(n, 6);
  const Recipe first = draw_cheap_part(source, Kind::set, n, {Oracle::project});
  const Set set(build(first));
  Vector member(n);
  set.project(source.normal_vector(n), member);
  const double room = source.uniform(0.5, 2);
  const Vector direction = source.nonzero_vector(n).normalized();
  const Vector centre = member + room * direction;
  std::vector<Recipe> choices{
      {"l2-ball", {}, {{"radius", 2 * room}, {"centre", centre}}},
      {"box",
       {},
       {{"lower", Vector(centre.array() - 2 * room)}, {"upper", Vector(centre.array() + 2 * room)}}},
      {"halfspace", {}, {{"normal", direction}, {"offset", direction.dot(centre)}}}};
  // Two cones meet at the origin. A half-space with a round normal cuts at no small angle.
  if (set.claims().cone && first.parameters.empty())
    choices.push_back({"halfspace", {}, {{"normal", Vector(Vector::Unit(n, 0))}}});
  Ingredients drawn{{first, source.pick(choices)}};
  if (source.chance(0.5)) std::swap(drawn.parts[0], drawn.parts[1]);
  return drawn;
}

Subject make_intersection(const Arguments& given) {
  const std::vector<Set> sets = set_parts(given, 2, 2);
  return intersection(sets[0], sets[1]);
}

}  // namespace

Set intersection(const Set& first, const Set& second) {
  const std::vector sets{first, second};
  for (const Set& set : sets) {
    require(set.claims().convex && set.has(Oracle::project),
            "intersection needs convex sets with projections; {} is not one", set.name());
  }
  // Each sweep writes x − p as a sum of normals at two points that are δ apart. Then ‖p − p*‖² is at most δ
  // times the length of a normal plus κδ‖x − p*‖, where κδ bounds the distance from p to the intersection.
  // The factor 8 on √δ thus covers κ up to 32 for certain, and more in practice, where the error is about κδ.
  // The sweeps grow in number with the distance of x, hence the range.
  Accuracy accuracy = shared_set_accuracy(sets);
  const double tolerance = 2 * accuracy.relative + 128 * ulp;
  accuracy.relative = 8 * std::sqrt(tolerance);
  accuracy.max_abs = std::min(accuracy.max_abs, 100.0);
  const auto dimension = common_dimension("intersection", first.dimension(), second.dimension());
  const auto pair = std::make_shared<DykstraPair>(first, second, tolerance, accuracy.floor);
  if (dimension) {
    Vector origin = Vector::Zero(*dimension);
    require(pair->converges(origin), "intersection: {} and {} must meet, and not merely touch", first.name(),
            second.name());
  }
  return make_set({
      .name = "intersection",
      .dimension = dimension,
      .project = [pair](ConstVectorRef x, VectorRef out) { pair->project(x, out); },
      .contains = [pair](ConstVectorRef x) { return pair->contains(x); },
      .claims = shared_set_claims(sets),
      .accuracy = accuracy,
  });
}

namespace detail {
Entry intersection_entry() {
  return {.name = "intersection",
          .kind = Kind::set,
          .formula = "C ∩ D, projected by Dykstra's method",
          .make = make_intersection,
          .parts = "two convex sets that meet, with projections",
          .compose = compose_intersection};
}
}  // namespace detail

}  // namespace firmly
