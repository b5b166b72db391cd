// Rules that combine values at one point. They keep values and subgradients, and lose prox and conjugate.

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>

#include <algorithm>

namespace firmly {
using namespace detail;
namespace {

bool all_have(const std::vector<Function>& parts, Oracle oracle) {
  return std::ranges::all_of(parts, [&](const Function& part) { return part.has(oracle); });
}

/// The errors of the parts add at worst, and each goes by its own slope, which the whole may hide. Terms may
/// cancel, for which the floor of 1 allows. There is no prox, so the steps are of no account.
FunctionSpec pointwise_spec(const std::string& name, const std::vector<Function>& parts) {
  require(!parts.empty(), "{} needs at least one part", name);
  Accuracy joint = joint_accuracy(parts);
  joint.max_step = std::max(joint.min_step, joint.max_step);
  FunctionSpec spec{.name = name,
                    .claims = {.convex = std::ranges::all_of(parts, claims_convexity)},
                    .accuracy = transfer_accuracy(
                        joint, {.gain = hidden_slope * static_cast<double>(parts.size()), .shift = 1})};
  for (const Function& part : parts)
    spec.dimension = common_dimension(name, spec.dimension, part.dimension());
  return spec;
}

VectorOracle summed_derivative(const std::vector<Function>& parts, Oracle oracle) {
  return [parts, oracle, term = Vector()](ConstVectorRef x, VectorRef out) mutable {
    term.resize(x.size());
    out.setZero();
    for (const Function& part : parts) {
      part.call(oracle == Oracle::gradient ? oracle : subgradient_oracle(part), x, 0, term);
      out += term;
    }
  };
}

/// The first part with the greatest value, and that value. A NaN is passed on, lest a fault be hidden.
std::pair<const Function*, double> active_part(const std::vector<Function>& parts, ConstVectorRef x) {
  std::pair<const Function*, double> active{&parts.front(), -infinity};
  for (const Function& part : parts) {
    const double value = part.value(x);
    if (value > active.second || std::isnan(value)) active = {&part, value};
  }
  return active;
}

Recipe draw_differentiable(const PartSource& parts, Index n, bool finite) {
  return draw_rule_part(parts, Kind::function, n, {Oracle::value}, [=](const Subject& f) {
    return claims_convexity(f) && has_derivative(f) && (!finite || is_finite_all_round(f, n));
  });
}

/// Only the first may have a small domain, so that the domains meet.
Ingredients several_differentiable(Source& source, Index n, const PartSource& parts) {
  Ingredients drawn{{draw_differentiable(parts, n, source.chance(0.5)), draw_differentiable(parts, n, true)}};
  if (source.chance(0.25)) drawn.parts.push_back(draw_differentiable(parts, n, true));
  return drawn;
}

}  // namespace

Function sum(const std::vector<Function>& parts) {
  FunctionSpec spec = pointwise_spec("sum", parts);
  std::optional<double> smooth = 0;
  double modulus = 0;
  for (const Function& part : parts) {
    const Claims& own = part.claims();
    smooth = smooth && own.smooth ? std::optional(*smooth + *own.smooth) : std::nullopt;
    modulus += own.strongly_convex.value_or(0);
  }
  spec.claims.smooth = smooth;
  if (spec.claims.convex && modulus > 0) spec.claims.strongly_convex = modulus;
  if (all_have(parts, Oracle::gradient)) {
    spec.gradient = summed_derivative(parts, Oracle::gradient);
  } else if (spec.claims.convex && std::ranges::all_of(parts, has_derivative)) {
    spec.subgradient = summed_derivative(parts, Oracle::subgradient);
  }
  SideOracles own;
  if (all_have(parts, Oracle::value)) {
    own.value = [parts](ConstVectorRef x) {
      double total = 0;
      for (const Function& part : parts) total += part.value(x);
      return total;
    };
  }
  return assemble_function(std::move(spec), std::move(own));
}

Function pointwise_maximum(const std::vector<Function>& parts) {
  FunctionSpec spec = pointwise_spec("pointwise-maximum", parts);
  require(all_have(parts, Oracle::value), "pointwise-maximum: every part must have a value");
  spec.claims.strongly_convex = parts.front().claims().strongly_convex;
  for (const Function& part : parts)  // An absent one is least.
    spec.claims.strongly_convex = std::min(spec.claims.strongly_convex, part.claims().strongly_convex);
  if (spec.claims.convex && std::ranges::all_of(parts, has_derivative)) {
    spec.subgradient = [parts](ConstVectorRef x, VectorRef out) {
      const Function& active = *active_part(parts, x).first;
      active.call(subgradient_oracle(active), x, 0, out);
    };
  }
  return assemble_function(std::move(spec),
                           {.value = [parts](ConstVectorRef x) { return active_part(parts, x).second; }});
}

Function nondecreasing_composition(const OuterFunction& outer, const Function& f) {
  require(static_cast<bool>(outer.value), "{}: the outer function must have a value", outer.name);
  require(f.has(Oracle::value), "{}: {} must have a value", outer.name, f.name());
  FunctionSpec spec = pointwise_spec(outer.name, {f});
  const auto chained = [&](Oracle oracle) -> VectorOracle {
    return [f, oracle, slope = outer.slope](ConstVectorRef x, VectorRef out) {
      const double factor = slope(f.value(x));
      out.setZero();
      if (factor == 0) return;  // f need have no subgradient there.
      f.call(oracle, x, 0, out);
      out *= factor;
    };
  };
  if (outer.slope && outer.differentiable && f.has(Oracle::gradient)) {
    spec.gradient = chained(Oracle::gradient);
  } else if (outer.slope && f.claims().convex && has_derivative(f)) {
    spec.subgradient = chained(subgradient_oracle(f));
  }
  return assemble_function(std::move(spec), {.value = [f, h = outer.value](ConstVectorRef x) {
                             const double inner = f.value(x);
                             return std::isfinite(inner) ? h(inner) : inner;
                           }});
}

Function squared_positive_part(const Function& f) {
  return nondecreasing_composition({.name = "squared-positive-part",
                                    .value = [](double s) { return s > 0 ? s * s : 0; },
                                    .slope = [](double s) { return s > 0 ? 2 * s : 0; },
                                    .differentiable = true},
                                   f);
}

namespace detail {

Entry sum_entry() {
  return {.name = "sum",
          .formula = "Σ fᵢ(x)",
          .make = [](const Arguments& given) -> Subject { return sum(function_parts(given)); },
          .parts = "one function or more",
          .compose = several_differentiable};
}

Entry pointwise_maximum_entry() {
  return {.name = "pointwise-maximum",
          .formula = "the greatest fᵢ(x)",
          .make = [](const Arguments& given) -> Subject { return pointwise_maximum(function_parts(given)); },
          .parts = "one function or more, with values",
          .compose = several_differentiable};
}

Entry squared_positive_part_entry() {
  return {.name = "squared-positive-part",
          .formula = "max(f(x), 0)²",
          .make = [](const Arguments& given) -> Subject {
            return squared_positive_part(Function(given.only_part()));
          },
          .parts = "a function f with a value",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return Ingredients{{draw_differentiable(parts, n, source.chance(0.5))}};
              }};
}

}  // namespace detail
}  // namespace firmly
