#include <firmly/problems/classes/judging.hpp>
#include <firmly/problems/classes/matrix_data.hpp>
#include <firmly/problems/classes/water_filling.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/sets.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// −Σ ln(1 + aᵢxᵢ), continued along its tangents to x < 0, so that it is max aᵢ²-smooth everywhere.
Function smooth_rate_loss(const Vector& gains) {
  const auto value = [gains](ConstVectorRef x) {
    double sum = 0;
    for (Index i = 0; i < x.size(); ++i) sum -= x[i] > 0 ? std::log1p(gains[i] * x[i]) : gains[i] * x[i];
    return sum;
  };
  const auto gradient = [gains](ConstVectorRef x, VectorRef out) {
    for (Index i = 0; i < x.size(); ++i) out[i] = -gains[i] / (1 + gains[i] * std::max(x[i], 0.0));
  };
  return make_function({.name = "rate-loss",
                        .dimension = gains.size(),
                        .value = value,
                        .gradient = gradient,
                        .claims = {.smooth = std::pow(gains.maxCoeff(), 2)}});
}

class WaterFilling final : public Problem {
 public:
  WaterFilling(std::string_view source, Channels channels) : source_(source), data_(std::move(channels)) {
    require(data_.budget > 0 && std::isfinite(data_.budget),
            "water-filling needs a finite budget > 0; got {}", data_.budget);
    require(data_.gains.size() > 0, "{}: water-filling needs at least one gain", source);
    require_moderate_data(source, data_.gains.squaredNorm());
    for (Index i = 0; i < data_.gains.size(); ++i) {
      require(data_.gains[i] > 0, "{}: gain {} is {}; water-filling needs gains > 0, as ratios and not in dB",
              source, i + 1, data_.gains[i]);
    }
  }

  const Channels& data() const { return data_; }

  std::string name() const override {
    return fmt::format("water-filling({}, P={:.12g})", source_, data_.budget);
  }
  Index dimension() const override { return data_.gains.size(); }

  /// The marginal rate, averaged over the power that is spent.
  Vector multipliers_for(ConstVectorRef x) const override {
    require_unknowns(*this, x);
    const Vector shares = as_distribution(x);
    double mean = 0;
    for (Index i = 0; i < x.size(); ++i) mean += shares[i] * marginal_rate(i, x[i]);
    return Vector::Constant(1, mean);
  }

  /// Stationarity is min(xᵢ, v − aᵢ/(1 + aᵢxᵢ)) = 0. Rates and the budget count only what is positive in x.
  Kkt kkt(const Candidate& point) const override {
    const double price = multipliers_to_judge(*this, point, 1)[0];
    Kkt judged{.dual_objective = price > 0 ? price * data_.budget : std::numeric_limits<double>::infinity(),
               .dual = {.largest_term = std::abs(price)}};
    double spent = 0;
    for (Index i = 0; i < dimension(); ++i) {
      const double power = std::max(point.x[i], 0.0);
      const double rate = marginal_rate(i, power);
      const double share = price / data_.gains[i];
      spent += power;
      judged.objective += std::log1p(data_.gains[i] * power);
      if (share > 0 && share < 1) judged.dual_objective += (share - 1) - std::log(share);
      judged.dual.norm = std::max(judged.dual.norm, std::abs(std::min(power, price - rate)));
      judged.dual.largest_term = std::max(judged.dual.largest_term, rate);
    }
    judged.primal = worse_residual(negativity_of(point.x),
                                   {std::max(spent - data_.budget, 0.0), std::max(spent, data_.budget)});
    return judged;
  }

  /// The rate grows with the power, so the whole budget is spent and the simplex serves as the constraint.
  std::vector<FormulationMaker> formulations() const override {
    const Index n = dimension();
    const double curvature = std::pow(1 / data_.gains.maxCoeff() + data_.budget / static_cast<double>(n), -2);
    const auto on_simplex = [this, n, curvature](const Function& loss) {
      return Formulation{{n, {{"", loss}, {"", simplex(data_.budget)}}, curvature}};
    };
    return {[this, on_simplex] { return on_simplex(negative_log1p(data_.gains)); },
            [this, on_simplex] { return on_simplex(smooth_rate_loss(data_.gains)); },
            [this, n, curvature] {
              return Formulation{
                  {.dimension = n,
                   .parts = {{"", negative_log1p(data_.gains)}, {"A", dense_matrix(Matrix::Ones(1, n))}},
                   .curvature = curvature / static_cast<double>(n),
                   .goal = Goal::linear_constraints,
                   .target = Vector::Constant(1, data_.budget),
                   .inequalities = 1}};
            }};
  }

  std::string default_method() const override { return "closed-form"; }

 private:
  double marginal_rate(Index i, double power) const {
    return data_.gains[i] / (1 + data_.gains[i] * std::max(power, 0.0));
  }

  std::string source_;
  Channels data_;
};

ProblemPtr load_water_filling(const std::filesystem::path& path, const ProblemOptions& options) {
  const Matrix gains = read_dense_data(path, options);
  require(
      gains.rows() == 1 || gains.cols() == 1,
      "{}: water-filling takes its gains from one row or one column; got {}×{}, so drop the other columns",
      path.string(), gains.rows(), gains.cols());
  return water_filling(path.filename().string(),
                       {Eigen::Map<const Vector>(gains.data(), gains.size()), options.number("budget", 1)});
}

/// Gains over two decades, and a budget that leaves about half of the channels dry.
ProblemPtr generate_water_filling(const ProblemOptions& options, std::uint64_t seed) {
  SeededSource source(seed);
  Vector gains(options.size);
  for (double& gain : gains) gain = source.log_uniform(0.1, 10);
  return water_filling(generated_source(1, options.size, seed),
                       {std::move(gains), options.number("budget", static_cast<double>(options.size) / 4)});
}

}  // namespace

ProblemPtr water_filling(std::string_view source, Channels channels) {
  return std::make_shared<WaterFilling>(source, std::move(channels));
}

const Channels* channels_of(const Problem& problem) {
  const auto* known = dynamic_cast<const WaterFilling*>(&problem);
  return known != nullptr ? &known->data() : nullptr;
}

std::vector<ProblemClass> water_filling_classes() {
  return {{.name = "water-filling",
           .formula = "max Σ ln(1 + aᵢxᵢ) subject to x ≥ 0 and Σx ≤ P",
           .dual = "min Pv + Σ (ln(aᵢ/v) − 1 + v/aᵢ) over the aᵢ > v, for v > 0; the water level is 1/v",
           .input = "the gains a > 0, in one row or one column",
           .settings = {{"budget", "P; by default 1, or a quarter for each generated channel"}},
           .load = load_water_filling,
           .generate = generate_water_filling}};
}

}  // namespace firmly::detail
