// Four rules of the form a·f(sx − c) + ⟨b, x⟩ + d, whose conjugate has that form too.

#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>

#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// a·f(sx − c) + ⟨b, x⟩ + d, where b or c is zero.
struct AffineChange {
  double weight = 1;
  double scale = 1;
  Coefficients offset = 0.0;
  Coefficients slope = 0.0;
  double constant = 0;

  /// a·f*((y − b)/as) + ⟨c, y⟩/s − d.
  AffineChange of_conjugate() const {
    const auto divided = [](const Coefficients& c, double by) {
      return c.is_uniform() ? Coefficients(c[0] / by) : Coefficients(Vector(c.values() / by));
    };
    return {weight, 1 / (weight * scale), divided(slope, weight * scale), divided(offset, scale), -constant};
  }

  /// The argument of f at x − tb.
  void pull(ConstVectorRef x, double step, Vector& z) const {
    z.resize(x.size());
    for (Index i = 0; i < x.size(); ++i) z[i] = scale * (x[i] - step * slope[i]) - offset[i];
  }
};

SideOracles change_side(FunctionSide side, const AffineChange& change) {
  SideOracles changed;
  if (side.has_value()) {
    changed.value = [side, change, z = Vector()](ConstVectorRef x) mutable {
      change.pull(x, 0, z);
      double linear = change.constant;
      for (Index i = 0; i < x.size(); ++i) linear += change.slope[i] * x[i];
      return change.weight * side.settle(z) + linear;
    };
  }
  if (side.has_prox()) {
    changed.prox = [side = std::move(side), change, z = Vector()](ConstVectorRef x, double step,
                                                                  VectorRef out) mutable {
      change.pull(x, step, z);
      side.prox(z, step * change.weight * change.scale * change.scale, out);
      for (Index i = 0; i < x.size(); ++i) out[i] = (out[i] + change.offset[i]) / change.scale;
    };
  }
  return changed;
}

/// Arguments grow by s or 1/as, and answers by a, 1/s or as. A linear term may cancel the rest of a value,
/// whose error is then that of ⟨b, x⟩; it does not multiply the constants, so the floor is divided by it.
Accuracy accuracy_after(const Function& f, const AffineChange& change, double shift) {
  const double a = change.weight;
  const double s = std::abs(change.scale);
  const double stretch = std::max({1.0, s, 1 / (a * s)});
  const double lean = 1 + shift;
  Accuracy accuracy =
      transfer_accuracy(f.accuracy(), {.gain = stretch * std::max({1.0, a, 1 / s, a * s}) * lean,
                                       .shift = shift + std::abs(change.constant),
                                       .drift = shift,
                                       .step_ratio = a * s * s,
                                       .stretch = stretch});
  accuracy.floor = f.accuracy().floor + (2 * shift + std::abs(change.constant)) / lean;
  accuracy.floor_per_step -= shift - shift / lean;
  return accuracy;
}

/// out = a·x + b·c, where x holds the entries from `first` on.
void add_coefficients(double a, ConstVectorRef x, double b, const Coefficients& c, Index first,
                      VectorRef out) {
  if (c.is_uniform()) {
    out = a * x.array() + b * c[0];
  } else {
    out = a * x + b * c.values().segment(first, x.size());
  }
}

/// The vector oracles on a range of indices, worked out in `out` itself.
struct ChangedRanges {
  Function part;
  AffineChange own, of_conjugate;

  void operator()(Oracle oracle, Index first, std::span<const double> x, double step,
                  std::span<double> out) const {
    const auto is_zero = [](const Coefficients& c) { return c.is_uniform() && c[0] == 0; };
    const AffineChange& change = oracle == Oracle::conjugate_prox ? of_conjugate : own;
    const bool is_prox = takes_step(oracle);
    const Eigen::Map<const Vector> from(x.data(), std::ssize(x));
    Eigen::Map<Vector> z(out.data(), from.size());
    if (is_prox && !is_zero(change.slope)) {
      add_coefficients(1, from, -step, change.slope, first, z);
      if (change.scale != 1 || !is_zero(change.offset))
        add_coefficients(change.scale, z, -1, change.offset, first, z);
    } else {
      add_coefficients(change.scale, from, -1, change.offset, first, z);
    }
    part.entrywise()->on_range(oracle, first, out, step * change.weight * change.scale * change.scale, out);
    if (!is_prox) return add_coefficients(change.weight * change.scale, z, 1, change.slope, first, z);
    if (!is_zero(change.offset)) add_coefficients(1, z, 1, change.offset, first, z);
    if (change.scale != 1) z /= change.scale;
  }
};

/// A derivative at the edge of the domain has to be settled, which takes the whole vector. The domain of a
/// convex, entrywise function is a box, so two far corners show that it has no edge.
bool stays_entrywise(const Function& f) {
  if (f.entrywise() == nullptr) return false;
  if (!has_derivative(f) || f.claims().smooth || !f.has(Oracle::value)) return true;
  const auto is_finite_at = [&](double far) {
    return f.value(Vector::Constant(f.dimension().value_or(1), far)) < infinity;
  };
  return f.claims().convex && is_finite_at(1e100) && is_finite_at(-1e100);
}

Function change_affinely(const std::string& name, const Function& f, const AffineChange& change) {
  const auto dimension = common_dimension(
      name, f.dimension(), common_dimension(name, change.offset.dimension(), change.slope.dimension()));
  const double offset = coefficient_norm(change.offset, dimension);
  const double slope = coefficient_norm(change.slope, dimension);
  const double curvature = change.weight * change.scale * change.scale;
  require(std::isnormal(curvature) && std::isnormal(1 / curvature), "{}: factor is too far from 1", name);
  FunctionSide own(f, false, offset);
  const auto derivative = [&](Oracle oracle) -> VectorOracle {
    if (!f.has(oracle)) return {};
    return [own, change, oracle, z = Vector()](ConstVectorRef x, VectorRef out) mutable {
      change.pull(x, 0, z);
      own.derivative(oracle, z, out);
      for (Index i = 0; i < x.size(); ++i) out[i] = change.weight * change.scale * out[i] + change.slope[i];
    };
  };
  Function made =
      assemble_function({.name = name,
                         .dimension = dimension,
                         .gradient = derivative(Oracle::gradient),
                         .subgradient = derivative(Oracle::subgradient),
                         .claims = with_curvature(f.claims(), curvature, curvature),
                         .accuracy = accuracy_after(f, change, offset + slope),
                         .derived = f.description().derived},
                        change_side(own, change), change_side({f, true, slope}, change.of_conjugate()));
  if (!stays_entrywise(f)) return made;
  return Function(with_ranges(made, {ChangedRanges{f, change, change.of_conjugate()}}));
}

}  // namespace

Function scaled(const Function& f, double factor) {
  require_positive("scaled", "factor", factor);
  return change_affinely("scaled", f, {.weight = factor});
}

Function translated(const Function& f, const Coefficients& offset) {
  require_finite("translated", "offset", offset.values());
  return change_affinely("translated", f, {.offset = offset});
}

Function dilated(const Function& f, double factor) {
  require(std::isfinite(factor) && factor != 0, "dilated: factor must be finite and not zero; got {}",
          factor);
  return change_affinely("dilated", f, {.scale = factor});
}

Function tilted(const Function& f, const Coefficients& slope, double constant) {
  require_finite("tilted", "slope", slope.values());
  require(std::isfinite(constant), "tilted: constant must be finite; got {}", constant);
  return change_affinely("tilted", f, {.slope = slope, .constant = constant});
}

namespace detail {

Entry scaled_entry() {
  return {.name = "scaled",
          .formula = "a·f(x)",
          .parameters = {{"factor", "a > 0"}},
          .make = [](const Arguments& given) -> Subject {
            return scaled(Function(given.only_part()), given.number("factor"));
          },
          .parts = "a function f",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return Ingredients{{draw_proximable(parts, n)}, {{"factor", draw_moderate_factor(source)}}};
              }};
}

Entry translated_entry() {
  return {.name = "translated",
          .formula = "f(x − c)",
          .parameters = {{"offset", "c, a number or a vector"}},
          .make = [](const Arguments& given) -> Subject {
            return translated(Function(given.only_part()), given.coefficients("offset"));
          },
          .parts = "a function f",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return Ingredients{{draw_proximable(parts, n)}, {{"offset", source.offsets(n)}}};
              }};
}

Entry dilated_entry() {
  return {
      .name = "dilated",
      .formula = "f(ax)",
      .parameters = {{"factor", "a ≠ 0"}},
      .make = [](const Arguments& given) -> Subject {
        return dilated(Function(given.only_part()), given.number("factor"));
      },
      .parts = "a function f",
      .compose =
          [](Source& source, Index n, const PartSource& parts) {
            const double size = draw_moderate_factor(source);
            return Ingredients{{draw_proximable(parts, n)}, {{"factor", source.chance(0.5) ? size : -size}}};
          }};
}

Entry tilted_entry() {
  return {.name = "tilted",
          .formula = "f(x) + ⟨c, x⟩ + d",
          .parameters = {{"slope", "c, a number or a vector"}, {"constant", "d", 0}},
          .make = [](const Arguments& given) -> Subject {
            return tilted(Function(given.only_part()), given.coefficients("slope"), given.number("constant"));
          },
          .parts = "a function f",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                return Ingredients{{draw_proximable(parts, n)},
                                   {{"slope", source.offsets(n)}, {"constant", source.real()}}};
              }};
}

}  // namespace detail
}  // namespace firmly
