#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/functions/separable.hpp>

namespace firmly::detail {
namespace {

class SeparableBackend final : public Backend {
 public:
  SeparableBackend(Coefficients coefficient, SimdForms simd, SeparableLoops loops)
      : coefficient_(std::move(coefficient)), simd_(simd), loops_(std::move(loops)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    plainly(oracle, 0, as_span(x), step, out.data());
  }

  void plainly(Oracle oracle, Index first, std::span<const double> x, double step, double* out) const {
    loops_(oracle, x.data(), std::ssize(x), step, coefficient_at(first), stride(), out);
  }

  void on_range(Oracle oracle, Index first, std::span<const double> x, double step,
                std::span<double> out) const {
    const kernels::Formula formula = formula_of(oracle);
    if (formula == nullptr) return plainly(oracle, first, x, step, out.data());
    const kernels::FormulaTerms terms{
        .step = step, .constant = simd_.constant, .a = coefficient_at(first), .per_entry = stride() > 0};
    kernels::apply(formula, terms, x, out, [&](std::size_t i) {
      plainly(oracle, first + static_cast<Index>(i), x.subspan(i, 1), step, &out[i]);
    });
  }

 private:
  Index stride() const { return coefficient_.is_uniform() ? 0 : 1; }
  const double* coefficient_at(Index i) const { return coefficient_.values().data() + i * stride(); }

  kernels::Formula formula_of(Oracle oracle) const {
    if (!takes_step(oracle)) return simd_.slope;
    return oracle == Oracle::prox ? simd_.prox : simd_.conjugate_prox;
  }

  Coefficients coefficient_;
  SimdForms simd_;
  SeparableLoops loops_;
};

}  // namespace

Function make_separable(SeparableSpec spec, SeparableLoops loops) {
  Description description{.name = std::move(spec.name),
                          .dimension = spec.coefficient.dimension(),
                          .oracles = {Oracle::value, Oracle::prox, Oracle::conjugate_value},
                          .claims = spec.claims,
                          .accuracy = spec.accuracy};
  if (spec.claims.convex) {
    description.oracles.insert(spec.differentiable ? Oracle::gradient : Oracle::subgradient);
    description.oracles.insert(Oracle::conjugate_prox);
  }
  const auto terms =
      std::make_shared<SeparableBackend>(std::move(spec.coefficient), spec.simd, std::move(loops));
  return Function(with_ranges(
      Subject(std::move(description), terms),
      {.on_range = [terms](auto... asked) { terms->on_range(asked...); },
       .plainly = [terms](Oracle oracle, Index first, std::span<const double> x, double step,
                          std::span<double> out) { terms->plainly(oracle, first, x, step, out.data()); }}));
}

}  // namespace firmly::detail
