#include <firmly/algorithms/method.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Anderson's second type, over the last few steps. It adapts to its data, so it cannot be traced.
class Anderson final : public Encoding {
 public:
  using Encoding::Encoding;

  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    map_.forward(z, next);
    const double residual = (next - z).norm();
    if (k == 0) {
      first_residual_ = residual;
      accepted_ = 0;
    }
    // A residual that grows shows that the remembered steps no longer describe T.
    if (k == 0 || residual > 2 * last_residual_.norm()) {
      remembered_ = 0;
    } else {
      const Index column = remembered_++ % memory;
      image_changes_.col(column) = next - last_image_;
      residual_changes_.col(column) = next - z - last_residual_;
    }
    last_image_ = next;
    last_residual_ = next - z;
    // No fixed point lies within half the residual of z, so a far shorter move would only stall.
    if (extrapolate() <= radius_ * first_residual_ / std::pow(accepted_ + 1, decay) &&
        (last_residual_ - correction_).norm() >= residual / 10) {
      next -= correction_;
      ++accepted_;
    }
  }

 private:
  static constexpr Index memory = 5;
  static constexpr double decay = 1.1;

  /// The correction ΔT·γ, for the γ that minimises ‖(Tz − z) − ΔR·γ‖ by Gram–Schmidt. Returns its length, or
  /// ∞ if there is none.
  double extrapolate() {
    correction_.setZero();
    Index rank = 0;
    for (Index column = 0; column < std::min(remembered_, memory); ++column) {
      auto direction = basis_.col(rank) = residual_changes_.col(column);
      auto image = images_.col(rank) = image_changes_.col(column);
      const double length = direction.norm();
      for (Index earlier = 0; earlier < rank; ++earlier) {
        const double overlap = basis_.col(earlier).dot(direction);
        direction -= overlap * basis_.col(earlier);
        image -= overlap * images_.col(earlier);
      }
      const double left = direction.norm();
      if (!(left > 1e-6 * length)) continue;
      direction /= left;
      image /= left;
      correction_ += direction.dot(last_residual_) * image;
      ++rank;
    }
    return rank > 0 ? correction_.norm() : std::numeric_limits<double>::infinity();
  }

  /// The corrections add up to S ≤ radius·2θ‖z₀ − z*‖·Σn^−1.1, and Σ‖zⱼ − Tzⱼ‖² ≤ (θ/(1 − θ))(‖z₀ − z*‖ +
  /// S)².
  Guarantee theorem() const override {
    const auto factor = [averaged = map_.averaged(), radius = radius_](std::int64_t k) {
      const double series = 1 + (1 - std::pow(static_cast<double>(k), 1 - decay)) / (decay - 1);
      return km_bound(averaged).factor(k) * std::pow(1 + 2 * averaged * radius * series, 2);
    };
    const auto reach = [most = 2 * map_.averaged() * radius_](std::int64_t /*k*/) { return most * most; };
    return {.bounds = {{.law = "safeguarded-step", .measure = Measure::extrapolation, .factor = reach},
                       {.law = "residual-rate", .measure = Measure::best_residual, .factor = factor}},
            .error_gain = 1 + radius_};
  }

  Operand map_ = operand("T");
  Block z_ = add_block("z", "primal", dimension());
  double radius_ = tune({.name = "radius", .usual = 1000});
  double first_residual_ = 0;
  Index accepted_ = 0;
  Index remembered_ = 0;
  Vector last_image_ = Vector(dimension());
  Vector last_residual_ = Vector(dimension());
  Vector correction_ = Vector(dimension());
  Matrix image_changes_ = Matrix(dimension(), memory);
  Matrix residual_changes_ = Matrix(dimension(), memory);
  Matrix images_ = Matrix(dimension(), memory);
  Matrix basis_ = Matrix(dimension(), memory);
};

}  // namespace

Method anderson_method() {
  return {.name = "anderson",
          .formula = "z ← the combination of the last six Tzⱼ whose residuals cancel best, or else Tz",
          .hypotheses =
              "T θ-averaged with θ < 1; the nth extrapolation is accepted only within D/n^1.1 of Tz, "
              "where D = radius·‖z₀ − Tz₀‖",
          .roles = {{"T", Use::forward, Need::averaged}},
          .laws = {"fixed-point-encoding", "safeguarded-step", "residual-rate"},
          .rate = "min ‖zⱼ − Tzⱼ‖² ≤ θ(‖z₀ − z*‖ + DΣn^−1.1)²/(k(1 − θ)) over j, n ≤ k",
          .make = make_encoding<Anderson>};
}

}  // namespace firmly::detail
