// The functions of a set C with projection P and support function σ. The prox of σ is y − tP(y/t).

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>
#include <firmly/theory/function_rules/range_routes.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

namespace firmly {
using namespace detail;
namespace {

bool has_convex_projection(const Set& set) { return set.claims().convex && set.has(Oracle::project); }

/// σ, also at a point that rounding has pushed out of its domain.
class SettledSupport {
 public:
  explicit SettledSupport(Set set) : set_(std::move(set)) {}

  double operator()(ConstVectorRef y) {
    const double value = set_.support(y);
    if (value < infinity || !has_convex_projection(set_)) return value;
    const double length = safe_norm(y);
    const double slack = std::max(set_.accuracy().relative, 64 * ulp) * (moreau_shift + length);
    if (length <= slack) return 0;
    // Every w − Pw is in the domain. It is nearly Ky for w = P(Ky) + Ky and a large K, if y nearly is too.
    const double far = set_.accuracy().max_abs / (4 * length);
    normal_ = far * y;
    nearest_.resize(y.size());
    set_.project(normal_, nearest_);
    normal_ += nearest_;
    set_.project(normal_, nearest_);
    normal_ = (normal_ - nearest_) / far;
    if (!(safe_norm(normal_ - y) <= slack)) return value;
    if (const double at_normal = set_.support(normal_); at_normal < infinity) return at_normal;
    // The set rejects even that, by rounding. But σ(y) = ⟨y, Pw⟩, with Pw freed of the rounding of the long
    // w.
    normal_ = nearest_ + y;
    set_.project(normal_, nearest_);
    return y.dot(nearest_);
  }

 private:
  Set set_;
  Vector normal_, nearest_;
};

/// σ + h for a function h of ‖y‖, whose prox multiplies that of σ by `shrink` of its length and the step.
SideOracles support_plus_radial(const Set& set, double (*radial)(double length),
                                double (*shrink)(double length, double step)) {
  SideOracles made;
  if (set.has(Oracle::support)) {
    made.value = [radial, sigma = SettledSupport(set)](ConstVectorRef y) mutable {
      const double added = radial(safe_norm(y));
      return added == infinity ? added : added + sigma(y);
    };
  }
  if (has_convex_projection(set)) {
    made.prox = [set, shrink, w = Vector()](ConstVectorRef y, double step, VectorRef out) mutable {
      w = y / step;
      set.project(w, out);
      out = step * (w - out);
      out *= shrink(safe_norm(out), step);
    };
  }
  return made;
}

SideOracles support_side(const Set& set) {
  return support_plus_radial(
      set, [](double) { return 0.0; }, [](double, double) { return 1.0; });
}

SideOracles indicator_side(const Set& set) {
  SideOracles made;
  if (set.has(Oracle::contains)) made.value = [set](ConstVectorRef x) { return zero_if(set.contains(x)); };
  if (set.has(Oracle::project))
    made.prox = [set](ConstVectorRef x, double, VectorRef out) { set.project(x, out); };
  return made;
}

/// h(‖x − Px‖), whose prox leaves the share `left` of the way from x to Px untravelled.
SideOracles of_distance(const Set& set, double (*outer)(double distance),
                        double (*left)(double distance, double step)) {
  return {.value =
              [set, outer, nearest = Vector()](ConstVectorRef x) mutable {
                nearest.resize(x.size());
                set.project(x, nearest);
                return outer(safe_norm(x - nearest));
              },
          .prox =
              [set, left](ConstVectorRef x, double step, VectorRef out) {
                set.project(x, out);
                const double share = left(safe_norm(x - out), step);
                // From the nearer end, so that a distant Px does not round a short move away.
                if (share < 0.5) {
                  out += share * (x - out);
                } else {
                  out = x + (1 - share) * (out - x);
                }
              }};
}

/// Each oracle is one projection, whose error passes on undiminished at worst; ‖Px‖ may exceed the sizes of a
/// short move by the distance of the set, for which the floor allows. Both proxes come from that projection,
/// so Moreau's identity cannot test them.
FunctionSpec spec_of_set(std::string name, const Set& set) {
  Accuracy accuracy = set.accuracy();
  accuracy.floor_per_step = 0;
  accuracy.stiffness = 0;
  return {.name = std::move(name),
          .dimension = set.dimension(),
          .claims = {.convex = set.claims().convex},
          .accuracy = accuracy_by_moreau(accuracy),
          .derived = {Oracle::conjugate_prox}};
}

double half_square(double length) { return length * length / 2; }
double share_after_square(double /*length*/, double step) { return 1 / (1 + step); }

Ingredients one_set_to_project_on(Source& /*source*/, Index n, const PartSource& parts) {
  return {{draw_rule_part(parts, Kind::set, n, {Oracle::project})}};
}

}  // namespace

Function indicator(const Set& set) {
  FunctionSpec spec = spec_of_set("indicator", set);
  if (set.claims().convex && set.has(Oracle::contains))
    spec.subgradient = [](ConstVectorRef, VectorRef out) { out.setZero(); };
  const Function made = assemble_function(std::move(spec), indicator_side(set), support_side(set));
  return Function(with_ranges_of(made, set,
                                 {{Oracle::prox, Oracle::project},
                                  {Oracle::conjugate_prox, Oracle::project, RangeRoute::Way::moreau},
                                  {Oracle::subgradient, Oracle::project, RangeRoute::Way::zero}}));
}

Function support(const Set& set) {
  FunctionSpec spec = spec_of_set("support", set);
  spec.claims.convex = true;
  // The conjugate is the indicator of the convex hull.
  const Function made = assemble_function(std::move(spec), support_side(set),
                                          set.claims().convex ? indicator_side(set) : SideOracles{});
  return Function(with_ranges_of(
      made, set,
      {{Oracle::prox, Oracle::project, RangeRoute::Way::moreau}, {Oracle::conjugate_prox, Oracle::project}}));
}

Function distance(const Set& set) {
  require(set.has(Oracle::project), "distance: {} must have a projection", set.name());
  return assemble_function(spec_of_set("distance", set),
                           of_distance(
                               set, [](double gap) { return gap; },
                               [](double gap, double step) { return gap > step ? 1 - step / gap : 0; }),
                           support_plus_radial(
                               set, [](double length) { return zero_if(length <= 1 + membership_slack(1)); },
                               [](double length, double) { return 1 / std::max(length, 1.0); }));
}

Function squared_distance(const Set& set) {
  require(set.has(Oracle::project), "squared-distance: {} must have a projection", set.name());
  FunctionSpec spec = spec_of_set("squared-distance", set);
  SideOracles own = of_distance(set, half_square, share_after_square);
  if (!set.claims().convex) return assemble_function(std::move(spec), std::move(own));
  spec.claims.smooth = 1;
  spec.gradient = [set](ConstVectorRef x, VectorRef out) {
    set.project(x, out);
    out = x - out;
  };
  return assemble_function(std::move(spec), std::move(own),
                           support_plus_radial(set, half_square, share_after_square));
}

namespace detail {

Entry indicator_entry() {
  return {.name = "indicator",
          .formula = "0 on C and +∞ elsewhere",
          .make = [](const Arguments& given) -> Subject { return indicator(Set(given.only_part())); },
          .parts = "a set C",
          .compose = one_set_to_project_on};
}

Entry support_entry() {
  return {.name = "support",
          .formula = "σ(x) = sup ⟨x, z⟩ over z in C",
          .make = [](const Arguments& given) -> Subject { return support(Set(given.only_part())); },
          .parts = "a set C",
          .compose =
              [](Source&, Index n, const PartSource& parts) {
                return Ingredients{{draw_rule_part(parts, Kind::set, n, {Oracle::project, Oracle::support},
                                                   claims_convexity)}};
              }};
}

Entry distance_entry() {
  return {.name = "distance",
          .formula = "‖x − Px‖, the distance from C",
          .make = [](const Arguments& given) -> Subject { return distance(Set(given.only_part())); },
          .parts = "a set C with a projection P",
          .compose = one_set_to_project_on};
}

Entry squared_distance_entry() {
  return {.name = "squared-distance",
          .formula = "½‖x − Px‖², half the squared distance from C",
          .make = [](const Arguments& given) -> Subject { return squared_distance(Set(given.only_part())); },
          .parts = "a set C with a projection P",
          .compose = one_set_to_project_on};
}

}  // namespace detail
}  // namespace firmly
