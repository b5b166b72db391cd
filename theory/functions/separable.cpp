#include <firmly/theory/functions/separable.hpp>

namespace firmly::detail {
namespace {

class SeparableBackend final : public Backend {
 public:
  SeparableBackend(Coefficients coefficient, SeparableLoops loops)
      : coefficient_(std::move(coefficient)), loops_(std::move(loops)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    loops_(oracle, x.data(), x.size(), step, coefficient_, out.data());
  }

 private:
  Coefficients coefficient_;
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
  return Function(Subject(std::move(description),
                          std::make_shared<SeparableBackend>(std::move(spec.coefficient), std::move(loops))));
}

}  // namespace firmly::detail
