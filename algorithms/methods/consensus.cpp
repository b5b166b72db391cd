#include <firmly/algorithms/method.hpp>

#include <algorithm>
#include <array>

namespace firmly::detail {
namespace {

/// Davis–Yin on one copy of x for each term, with the mean as the projection on consensus. Processes may each
/// hold some of the terms, and must then be given one step. The sum of their copies travels with the driver's
/// residual and stop flags, so an iteration costs one reduction.
class ConsensusSplitting final : public Encoding {
 public:
  using Encoding::Encoding;

  void start(const Candidate& guess, VectorRef z) override {
    summed_state_ = nullptr;
    for (const Block& copy : copies_) copy.of(z) = guess.x;
  }

  void step(std::int64_t /*k*/, ConstVectorRef z, VectorRef next) override {
    average(z, mean_);
    summed_state_ = nullptr;
    for (std::size_t i = 0; i < terms_; ++i) {
      const Block& copy = copies_[i];
      f_[i].forward(mean_, reflected_);
      reflected_ = 2 * mean_ - copy.of(z) - step_ * reflected_;
      g_[i].resolvent(reflected_, step_, copy.of(next));
      copy.of(next) += copy.of(z) - mean_;
    }
  }

  void decode(ConstVectorRef z, Candidate& point) override { average(z, point.x); }

  void encode(const Optimum& optimum, VectorRef z) override {
    summed_state_ = nullptr;
    for (std::size_t i = 0; i < terms_; ++i) {
      copies_[i].of(z) = optimum.x;
      if (f_[i].present()) copies_[i].of(z) -= step_ * optimum.element("f", i);
      if (g_[i].present()) copies_[i].of(z) -= step_ * optimum.element("g", i);
    }
  }

 private:
  void add_up_copies(ConstVectorRef z, VectorRef sum) const {
    sum.setZero();
    for (const Block& copy : copies_) sum += copy.of(z);
  }

  void average(ConstVectorRef z, Vector& mean) const {
    if (z.data() == summed_state_) {
      mean = message_.head(dimension());
    } else {
      add_up_copies(z, mean);
      reduce({mean.data(), static_cast<std::size_t>(mean.size())});
    }
    mean /= all_terms_;
  }

  void reduce_along(ConstVectorRef z, std::span<double> numbers) override {
    Eigen::Map<Vector> riders(numbers.data(), std::ssize(numbers));
    message_.resize(dimension() + riders.size());
    add_up_copies(z, message_.head(dimension()));
    message_.tail(riders.size()) = riders;
    reduce({message_.data(), static_cast<std::size_t>(message_.size())});
    riders = message_.tail(riders.size());
    summed_state_ = z.data();
  }

  Guarantee theorem() const override { return {.averaged = 2 / (4 - step_ / cocoercive_), .error_gain = 2}; }

  std::vector<Block> add_copies() {
    std::vector<Block> copies(terms_);
    for (std::size_t i = 0; i < terms_; ++i)
      copies[i] = add_block("z" + std::to_string(i + 1), "primal", dimension());
    return copies;
  }

  double count_all_terms() const {
    std::array count{static_cast<double>(terms_)};
    reduce(count);
    return count[0];
  }

  std::size_t terms_ = std::max(splitting().terms("f"), splitting().terms("g"));
  double all_terms_ = count_all_terms();
  std::vector<Operand> f_ = operands("f", terms_);
  std::vector<Operand> g_ = operands("g", terms_);
  std::vector<Block> copies_ = add_copies();
  double cocoercive_ = std::ranges::min(f_, {}, &Operand::cocoercive).cocoercive();
  double step_ = f_[0].present() ? tune_forward_step(cocoercive_, "the steepest f") : tune_resolvent_step();
  Vector mean_ = Vector(dimension());
  Vector reflected_ = Vector(dimension());
  Vector message_;
  const double* summed_state_ = nullptr;  ///< The state whose sum over all copies heads the message.
};

}  // namespace

Method consensus_douglas_rachford_method() {
  return {.name = "consensus-douglas-rachford",
          .formula = "xᵢ = prox(tgᵢ)(2z̄ − zᵢ), zᵢ ← zᵢ + xᵢ − z̄, with z̄ the mean",
          .hypotheses = "min Σgᵢ, with each gᵢ convex or maximal monotone, and t > 0, giving θ = ½",
          .roles = {{"g", Use::resolvent, Need::monotone, Arity::list}},
          .laws = averaged_laws(),
          .make = make_encoding<ConsensusSplitting>};
}

Method generalized_forward_backward_method() {
  return {.name = "generalized-forward-backward",
          .formula = "xᵢ = prox(tgᵢ)(2z̄ − zᵢ − t∇fᵢ(z̄)), zᵢ ← zᵢ + xᵢ − z̄, with z̄ the mean",
          .hypotheses =
              "min Σ(fᵢ + gᵢ), with each gᵢ convex, each ∇fᵢ (1/L)-cocoercive, and 0 < t < 2/L, giving "
              "θ = 2/(4 − tL); the shorter list is filled with zeros",
          .roles = {{"f", Use::forward, Need::cocoercive, Arity::list},
                    {"g", Use::resolvent, Need::monotone, Arity::list}},
          .laws = averaged_laws(),
          .make = make_encoding<ConsensusSplitting>};
}

}  // namespace firmly::detail
