#include <firmly/algorithms/method.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace firmly::detail {
namespace {

class KrasnoselskiiMann final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    map_.forward(z, next);
    next = z + relaxation_ * (next - z);
  }

 private:
  Guarantee theorem() const override {
    return {.averaged = relaxation_ * averaged_, .error_gain = std::max(1.0, relaxation_)};
  }

  Operand map_ = operand("T");
  Block z_ = add_block("z", "primal", dimension());
  // An L-contraction is (1 + L)/2-averaged.
  double averaged_ =
      std::min(map_.claims().averaged.value_or(1), (1 + map_.claims().lipschitz.value_or(1)) / 2);
  double relaxation_ =
      tune({.name = "relaxation",
            .usual = averaged_ < 1 ? 1 : 0.5,
            .limit = 1 / averaged_,
            .since = averaged_ < 1 ? fmt::format("T is {}-averaged", averaged_) : "T is only nonexpansive"});
};

}  // namespace

Method krasnoselskii_mann_method() {
  return {
      .name = "krasnoselskii-mann",
      .formula = "z ← (1 − a)z + aTz",
      .hypotheses = "T nonexpansive and 0 < a < 1, giving θ = a; for a θ′-averaged T, a < 1/θ′ and θ = aθ′",
      .roles = {{"T", Use::forward, Need::nonexpansive}},
      .laws = {"km-rate"},
      .make = make_encoding<KrasnoselskiiMann>};
}

}  // namespace firmly::detail
