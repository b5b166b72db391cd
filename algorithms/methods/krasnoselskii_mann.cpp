#include <firmly/algorithms/method.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

class Picard final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override { map_.forward(z, next); }

 private:
  Guarantee theorem() const override {
    return {.averaged = map_.averaged(), .contraction = map_.lipschitz()};
  }

  Operand map_ = operand("T");
  Block z_ = add_block("z", "primal", dimension());
};

class KrasnoselskiiMann final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    map_.forward(z, next);
    next = z + relaxation_ * (next - z);
  }

 private:
  Guarantee theorem() const override {
    Guarantee promised{.averaged = relaxation_ * averaged_, .error_gain = std::max(1.0, relaxation_)};
    if (map_.lipschitz() < 1)
      promised.contraction = std::abs(1 - relaxation_) + relaxation_ * map_.lipschitz();
    return promised;
  }

  Operand map_ = operand("T");
  Block z_ = add_block("z", "primal", dimension());
  double averaged_ = map_.averaged();
  double relaxation_ =
      tune({.name = "relaxation",
            .usual = averaged_ < 1 ? 1 : 0.5,
            .limit = 1 / averaged_,
            .since = averaged_ < 1 ? claim_in_words("T", averaged_, "averaged") : "T is only nonexpansive"});
};

}  // namespace

Method picard_method() {
  return {.name = "picard",
          .formula = "z ← Tz",
          .hypotheses = "T an L-contraction, giving θ = (1 + L)/2 and the factor L; or θ-averaged with θ < 1",
          .roles = {{"T", Use::forward, Need::averaged}},
          .laws = averaged_laws({"linear-rate"}),
          .make = make_encoding<Picard>};
}

Method krasnoselskii_mann_method() {
  return {
      .name = "krasnoselskii-mann",
      .formula = "z ← (1 − a)z + aTz",
      .hypotheses = "T nonexpansive and 0 < a < 1, giving θ = a; for a θ′-averaged T, a < 1/θ′ and θ = aθ′",
      .roles = {{"T", Use::forward, Need::nonexpansive}},
      .laws = averaged_laws({"linear-rate"}),
      .make = make_encoding<KrasnoselskiiMann>};
}

}  // namespace firmly::detail
