// Adding a quadratic, and the infimal convolution with one. Each is the conjugate of the other.

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>

namespace firmly {
using namespace detail;
namespace {

/// F(x) + (μ/2)‖x − c‖².
SideOracles plus_quadratic(FunctionSide side, double modulus, const Coefficients& centre) {
  SideOracles made;
  if (side.has_value()) {
    made.value = [side, modulus, centre, z = Vector()](ConstVectorRef x) mutable {
      z = x;
      return side.settle(z) + modulus / 2 * (x.array() - centre.array(x.size())).square().sum();
    };
  }
  if (side.has_prox()) {
    made.prox = [side = std::move(side), modulus, centre, z = Vector()](ConstVectorRef x, double step,
                                                                        VectorRef out) mutable {
      const double shrink = 1 + step * modulus;
      z = (x.array() + step * modulus * centre.array(x.size())) / shrink;
      side.prox(z, step / shrink, out);
    };
  }
  return made;
}

/// The least F(q) + ‖x − q‖²/2λ + ⟨c, x − q⟩, which is attained at q = prox(x + λc, λ).
SideOracles enveloped(FunctionSide side, double smoothing, const Coefficients& slope) {
  SideOracles made;
  if (!side.has_prox()) return made;
  if (side.has_value()) {
    made.value = [side, smoothing, slope, z = Vector(), q = Vector()](ConstVectorRef x) mutable {
      z = x.array() + smoothing * slope.array(x.size());
      q.resize(x.size());
      side.prox(z, smoothing, q);
      double total = side.settle(q);
      for (Index i = 0; i < x.size(); ++i)
        total += (x[i] - q[i]) * ((x[i] - q[i]) / (2 * smoothing) + slope[i]);
      return total;
    };
  }
  made.prox = [side = std::move(side), smoothing, slope, z = Vector()](ConstVectorRef x, double step,
                                                                       VectorRef out) mutable {
    z = x.array() + smoothing * slope.array(x.size());
    side.prox(z, step + smoothing, out);
    for (Index i = 0; i < x.size(); ++i)
      out[i] = (smoothing * x[i] + step * (out[i] - smoothing * slope[i])) / (step + smoothing);
  };
  return made;
}

/// The part is asked at the steps λ, t + λ and t/(1 + tλ), which adds λ or 1/λ times its stiffness and its
/// floor per step. Gradients multiply or divide an error by λ. An envelope hides the slopes of the part, and
/// its two terms may cancel, for which a floor of 1 allows.
Accuracy accuracy_with_quadratic(const Accuracy& part, double weight, double centre) {
  const double spread = std::max(weight, 1 / weight);
  return transfer_accuracy(part, {.gain = hidden_slope * spread * (1 + spread * part.stiffness),
                                  .shift = 1 + spread * (centre + part.floor_per_step),
                                  .step_ratio = 2});
}

}  // namespace

Function regularised(const Function& f, double modulus, const Coefficients& centre) {
  require_positive("regularised", "modulus", modulus);
  require_finite("regularised", "centre", centre.values());
  const auto dimension = common_dimension("regularised", f.dimension(), centre.dimension());
  FunctionSide own(f, false);
  const auto derivative = [&](Oracle oracle) -> VectorOracle {
    if (!f.has(oracle)) return {};
    return [own, modulus, centre, oracle, z = Vector()](ConstVectorRef x, VectorRef out) mutable {
      z = x;
      own.derivative(oracle, z, out);
      out.array() += modulus * (x.array() - centre.array(x.size()));
    };
  };
  const Claims& part = f.claims();
  Claims claims{.convex = part.convex};
  if (part.smooth) claims.smooth = *part.smooth + modulus;
  if (part.convex) claims.strongly_convex = part.strongly_convex.value_or(0) + modulus;
  // The conjugate of a sum is the infimal convolution of the conjugates only for convex terms.
  return assemble_function(
      {.name = "regularised",
       .dimension = dimension,
       .gradient = derivative(Oracle::gradient),
       .subgradient = derivative(Oracle::subgradient),
       .claims = claims,
       .accuracy = accuracy_with_quadratic(f.accuracy(), modulus, coefficient_norm(centre, dimension)),
       .derived = f.description().derived},
      plus_quadratic(own, modulus, centre),
      part.convex ? enveloped({f, true}, modulus, centre) : SideOracles{});
}

Function moreau_envelope(const Function& f, double smoothing) {
  require_positive("moreau-envelope", "smoothing", smoothing);
  require(f.claims().convex && f.has(Oracle::prox), "moreau-envelope: {} must be convex and have a prox",
          f.name());
  const auto softened = [smoothing](double curvature) { return curvature / (1 + smoothing * curvature); };
  const Claims& part = f.claims();
  Claims claims{.smooth = part.smooth ? softened(*part.smooth) : 1 / smoothing};
  if (part.strongly_convex) claims.strongly_convex = softened(*part.strongly_convex);
  return assemble_function({.name = "moreau-envelope",
                            .dimension = f.dimension(),
                            .gradient =
                                [f, smoothing](ConstVectorRef x, VectorRef out) {
                                  f.prox(x, smoothing, out);
                                  out = (x - out) / smoothing;
                                },
                            .claims = claims,
                            .accuracy = accuracy_with_quadratic(f.accuracy(), smoothing, 0),
                            .derived = f.description().derived},
                           enveloped({f, false}, smoothing, 0.0), plus_quadratic({f, true}, smoothing, 0.0));
}

namespace detail {

Entry regularised_entry() {
  return {.name = "regularised",
          .formula = "f(x) + (μ/2)‖x − c‖²",
          .parameters = {{"modulus", "μ > 0", 1}, {"centre", "c, a number or a vector", 0}},
          .make = [](const Arguments& given) -> Subject {
            return regularised(Function(given.only_part()), given.number("modulus"),
                               given.coefficients("centre"));
          },
          .parts = "a function f",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return Ingredients{
                    {draw_proximable(parts, n)},
                    {{"modulus", draw_moderate_factor(source)}, {"centre", source.offsets(n)}}};
              }};
}

Entry moreau_envelope_entry() {
  return {.name = "moreau-envelope",
          .formula = "the least f(z) + ‖z − x‖²/2λ",
          .parameters = {{"smoothing", "λ > 0", 1}},
          .make = [](const Arguments& given) -> Subject {
            return moreau_envelope(Function(given.only_part()), given.number("smoothing"));
          },
          .parts = "a convex function f with a prox",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return Ingredients{{draw_proximable(parts, n, claims_convexity)},
                                   {{"smoothing", draw_moderate_factor(source)}}};
              }};
}

}  // namespace detail
}  // namespace firmly
