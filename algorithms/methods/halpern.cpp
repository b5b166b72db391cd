#include <firmly/algorithms/method.hpp>

namespace firmly::detail {
namespace {

class Halpern final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override { z_.of(z) = anchor_.of(z) = guess.x; }

  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    map_.forward(z_.of(z), z_.of(next));
    z_.of(next) += (anchor_.of(z) - z_.of(next)) / static_cast<double>(k + 2);
    anchor_.of(next) = anchor_.of(z);
  }

  void decode(ConstVectorRef z, Candidate& point) override { point.x = z_.of(z); }

 private:
  Guarantee theorem() const override {
    const auto factor = [](std::int64_t k) { return 4 / std::pow(static_cast<double>(k + 1), 2); };
    return {.metric = norm_of(z_),
            .bounds = {{.law = "residual-rate", .measure = Measure::residual, .factor = factor}}};
  }

  Operand map_ = operand("T");
  Block z_ = add_block("z", "primal", dimension());
  Block anchor_ = add_block("anchor", "primal", dimension());
};

}  // namespace

Method halpern_method() {
  return {.name = "halpern",
          .formula = "zₖ₊₁ = z₀/(k + 2) + ((k + 1)/(k + 2))Tzₖ",
          .hypotheses = "T nonexpansive",
          .roles = {{"T", Use::forward, Need::nonexpansive}},
          .laws = {"fixed-point-encoding", "residual-rate"},
          .rate = "‖zₖ − Tzₖ‖² ≤ 4‖z₀ − z*‖²/(k + 1)²",
          .make = make_encoding<Halpern>};
}

}  // namespace firmly::detail
