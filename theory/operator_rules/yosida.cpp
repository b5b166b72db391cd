#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>

namespace firmly {
using namespace detail;
namespace {

/// A is asked at steps up to t + λ, and 1 + (t + λ)K ≤ (1 + λK)(1 + tK). Its answer, with the weight that it
/// has, is at most ‖x‖ + ‖result‖ and errs in input and output. The forward oracle divides that by λ.
Accuracy yosida_accuracy(Accuracy accuracy, double lambda) {
  accuracy.relative =
      (4 * accuracy.relative + 4 * ulp) * (1 + lambda * accuracy.stiffness) / std::min(lambda, 1.0);
  accuracy.floor += lambda * accuracy.floor_per_step;
  accuracy.max_step -= lambda;
  accuracy.min_step = std::max(accuracy.min_step, 1 / accuracy.max_step);
  require_some_range("yosida", accuracy);
  return accuracy;
}

}  // namespace

Operator yosida(const Operator& a, double lambda) {
  require_positive("yosida", "lambda", lambda);
  require(a.claims().monotone && a.has(Oracle::resolvent), "yosida: {} must be monotone, with a resolvent",
          a.name());
  require_step_of("yosida", a, lambda);
  // The inverse is A⁻¹ + λI.
  const Claims inner = with_implied_constants(a.claims());
  const double modulus = inner.strongly_monotone.value_or(0);
  const double cocoercive = lambda + inner.cocoercive.value_or(0);
  OperatorSpec spec{.name = "yosida",
                    .dimension = a.dimension(),
                    .apply =
                        [a, lambda](ConstVectorRef x, VectorRef out) {
                          a.resolvent(x, lambda, out);
                          out = (x - out) / lambda;
                        },
                    .resolvent =
                        [a, lambda](ConstVectorRef x, double step, VectorRef out) {
                          a.resolvent(x, step + lambda, out);
                          out = (lambda * x + step * out) / (step + lambda);
                        },
                    .claims = with_implied_constants(
                        {.strongly_monotone = modulus / (1 + lambda * modulus),
                         .cocoercive = cocoercive,
                         .lipschitz = std::min(1 / cocoercive, inner.lipschitz.value_or(infinity))}),
                    .accuracy = yosida_accuracy(a.accuracy(), lambda),
                    .derived = a.description().derived};
  if (a.has(Oracle::inverse_resolvent)) {
    spec.inverse_resolvent = [a, lambda, scaled = Vector()](ConstVectorRef x, double step,
                                                            VectorRef out) mutable {
      scaled = x / (1 + step * lambda);
      a.inverse_resolvent(scaled, step / (1 + step * lambda), out);
    };
  }
  return make_operator(std::move(spec));
}

namespace detail {
Entry yosida_entry() {
  return {
      .name = "yosida",
      .kind = Kind::operator_,
      .formula = "x ↦ (x − J(λA)x)/λ",
      .parameters = {{"lambda", "λ > 0", 1}},
      .make = [](const Arguments& given) -> Subject {
        return yosida(read_as_operator(given.only_part()), given.number("lambda"));
      },
      .parts = "a monotone operator A with a resolvent",
      .compose =
          [](Source& source, Index n, const PartSource& parts) {
            return draw_decidable("yosida", [&] {
              return Ingredients{{draw_with_resolvent(source, n, parts)}, {{"lambda", source.positive()}}};
            });
          }};
}
}  // namespace detail

}  // namespace firmly
