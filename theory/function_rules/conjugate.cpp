// The two sides of a function change places.

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>
#include <firmly/theory/function_rules/range_routes.hpp>

namespace firmly {
using namespace detail;
namespace {

/// A convex f with a prox, and with the conjugate's prox by Moreau's identity.
Function with_conjugate_prox(const Function& f) {
  FunctionSpec spec{.name = f.name(),
                    .dimension = f.dimension(),
                    .claims = f.claims(),
                    .accuracy = accuracy_by_moreau(f.accuracy()),
                    .derived = f.description().derived};
  spec.derived.insert(Oracle::conjugate_prox);
  spec.prox = [f](ConstVectorRef x, double step, VectorRef out) { f.prox(x, step, out); };
  spec.conjugate_prox = [f, z = Vector()](ConstVectorRef y, double step, VectorRef out) mutable {
    z = y / step;
    f.prox(z, 1 / step, out);
    out = step * (z - out);
  };
  if (f.has(Oracle::value)) spec.value = [f](ConstVectorRef x) { return f.value(x); };
  if (f.has(Oracle::conjugate_value))
    spec.conjugate_value = [f](ConstVectorRef y) { return f.conjugate_value(y); };
  return make_function(std::move(spec));
}

SideOracles side_as_it_is(FunctionSide side) {
  SideOracles same;
  if (side.has_value()) {
    same.value = [side, z = Vector()](ConstVectorRef x) mutable {
      z = x;
      return side.settle(z);
    };
  }
  if (side.has_prox())
    same.prox = [side = std::move(side)](ConstVectorRef x, double step, VectorRef out) {
      side.prox(x, step, out);
    };
  return same;
}

/// The stiffness now multiplies the step where it was divided by it. No stiffness says that, so the worst
/// case over a shorter range of steps goes into the gain.
Accuracy accuracy_of_conjugate(Accuracy part) {
  if (part.stiffness == 0) return transfer_accuracy(part, {});
  part.min_step = std::clamp(1e-2, part.min_step, part.max_step);
  part.max_step = std::clamp(1e2, part.min_step, part.max_step);
  const double gain = 1 + part.stiffness * std::max(part.max_step, 1 / part.min_step);
  part.stiffness = 0;
  return transfer_accuracy(part, {.gain = gain});
}

}  // namespace

Function conjugate(const Function& f) {
  const Claims& part = f.claims();
  require(part.convex, "conjugate: {} must be convex, or else it is not the conjugate of its conjugate",
          f.name());
  const Function full = f.has(Oracle::prox) && !f.has(Oracle::conjugate_prox) ? with_conjugate_prox(f) : f;
  Claims claims;
  if (part.strongly_convex && *part.strongly_convex > 0) claims.smooth = 1 / *part.strongly_convex;
  if (part.smooth && *part.smooth > 0) claims.strongly_convex = 1 / *part.smooth;
  // An identity that ties two oracles tests neither, whichever came first, so `derived` stays as it is.
  const Function made = assemble_function({.name = "conjugate",
                                           .dimension = f.dimension(),
                                           .claims = claims,
                                           .accuracy = accuracy_of_conjugate(full.accuracy()),
                                           .derived = full.description().derived},
                                          side_as_it_is({full, true}), side_as_it_is({full, false}));
  return Function(with_ranges_of(made, f,
                                 {{Oracle::prox, Oracle::conjugate_prox},
                                  {Oracle::prox, Oracle::prox, RangeRoute::Way::moreau},
                                  {Oracle::conjugate_prox, Oracle::prox}}));
}

namespace detail {
Entry conjugate_entry() {
  return {.name = "conjugate",
          .formula = "f*(x) = sup ⟨x, ·⟩ − f",
          .make = [](const Arguments& given) -> Subject { return conjugate(Function(given.only_part())); },
          .parts = "a convex function f",
          .compose =
              [](Source&, Index n, const PartSource& parts) {
                return Ingredients{{draw_proximable(parts, n, claims_convexity)}};
              }};
}
}  // namespace detail

}  // namespace firmly
