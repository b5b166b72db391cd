#include <firmly/problems/lasso.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/map.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

double max_norm(ConstVectorRef x) { return x.cwiseAbs().maxCoeff<Eigen::PropagateNaN>(); }

/// The S for which AS has the columns of A that are not zero, at unit length. It keeps at least one.
SparseMatrix unit_column_scaling(const SparseMatrix& matrix) {
  std::vector<Eigen::Triplet<double>> entries;
  for (int column = 0; column < matrix.cols(); ++column) {
    const double length = matrix.col(column).norm();
    if (length > 0) entries.emplace_back(column, static_cast<int>(entries.size()), 1 / length);
  }
  if (entries.empty()) entries.emplace_back(0, 0, 1);
  SparseMatrix scaling(matrix.cols(), std::ssize(entries));
  scaling.setFromTriplets(entries.begin(), entries.end());
  return scaling;
}

class Lasso final : public Problem {
 public:
  /// Takes the data by swapping, since Eigen copies a sparse matrix that is moved.
  Lasso(std::string_view source, Dataset& data, std::optional<double> lambda) : source_(source) {
    matrix_.swap(data.features);
    target_.swap(data.targets);
    require(matrix_.size() > 0 && matrix_.rows() == target_.size(),
            "{}: the lasso needs a target for each row; got a {}×{} matrix and {} targets", source,
            matrix_.rows(), matrix_.cols(), target_.size());
    require(std::isfinite(matrix_.squaredNorm() + target_.squaredNorm()),
            "{}: the squares of the data overflow; scale them to below 1e150", source);
    correlation_ = matrix_.transpose() * target_;
    const double critical = max_norm(correlation_);
    lambda_ = lambda.value_or(critical > 0 ? critical / 10 : 1);
    require(lambda_ != 0,
            "the lasso needs λ > 0: at 0 it is plain least squares, and its gap certifies nothing");
    require(lambda_ > 0 && std::isfinite(lambda_), "the lasso needs a finite λ > 0; got {}", lambda_);
  }

  std::string name() const override { return fmt::format("lasso({}, λ={:.12g})", source_, lambda_); }
  Index dimension() const override { return matrix_.cols(); }

  double dual_objective(ConstVectorRef v) const { return -v.squaredNorm() / 2 - target_.dot(v); }

  Vector multipliers_for(ConstVectorRef x) const override {
    const Vector misfit = residual(x);
    return into_dual_domain(misfit, matrix_.transpose() * misfit);
  }

  /// Stationarity is AᵀAx − Aᵀb + u = 0, for u = P(x − Aᵀ(Ax − b)) with P the projection on [−λ, λ]ⁿ. Unlike
  /// the distance to λ∂‖x‖₁ this is continuous in x, and it vanishes at the same points.
  Kkt kkt(const Candidate& point) const override {
    const Vector& given = point.multipliers;
    require(given.size() == 0 || given.size() == target_.size(), "{}: the lasso has {} multipliers; got {}",
            source_, target_.size(), given.size());
    const Vector misfit = residual(point.x);
    const Vector gradient = matrix_.transpose() * misfit;
    const Vector subgradient = (point.x - gradient).cwiseMax(-lambda_).cwiseMin(lambda_);
    const Vector v = given.size() == 0 ? into_dual_domain(misfit, gradient)
                                       : into_dual_domain(given, matrix_.transpose() * given);
    return {.objective = objective(point.x, misfit),
            .dual_objective = dual_objective(v),
            .dual = {.norm = max_norm(gradient + subgradient),
                     .largest_term = std::max({max_norm(gradient + correlation_), max_norm(correlation_),
                                               max_norm(subgradient)})}};
  }

  /// In the variables y of x = Sy, in which the columns have unit length whatever the units of the features.
  std::vector<FormulationMaker> formulations() const override {
    return {[this] { return scaled_sum(); }};
  }
  Formulation scaled_sum() const {
    const auto scaling = std::make_shared<const SparseMatrix>(unit_column_scaling(matrix_));
    const SparseMatrix scaled = matrix_ * *scaling;
    const Index n = scaled.cols();
    const bool dense = 2 * scaled.nonZeros() > scaled.size() && std::min(n, scaled.rows()) <= 500;
    const Function misfit = dense ? least_squares(Matrix(scaled), target_) : least_squares(scaled, target_);
    const Vector weights = lambda_ * Eigen::Map<const Vector>(scaling->valuePtr(), n);
    const Function penalty = l1_norm(weights);
    const auto recover = [scaling](const Candidate& point) { return Candidate{.x = *scaling * point.x}; };
    return {{n, {{"", misfit}, {"", penalty}}, support_curvature()}, recover};
  }

  /// ADMM factors the smaller of AᵀA and AAᵀ, which may fill in.
  std::string default_method() const override {
    return std::min(matrix_.rows(), matrix_.cols()) <= 2000 ? "admm" : "fista";
  }

 private:
  Vector residual(ConstVectorRef x) const {
    require(x.size() == dimension(), "{}: the lasso has {} unknowns; got {}", source_, dimension(), x.size());
    return matrix_ * x - target_;
  }

  double objective(ConstVectorRef x, const Vector& misfit) const {
    return misfit.squaredNorm() / 2 + lambda_ * x.lpNorm<1>();
  }

  Vector into_dual_domain(const Vector& v, const Vector& image) const {
    return v * (lambda_ / std::max(max_norm(image), lambda_));
  }

  /// Only the columns of the solution's support matter. A large λ leaves one, whose curvature is 1; a smaller
  /// λ lets in more, and with them flatter directions.
  double support_curvature() const {
    return std::clamp(std::sqrt(lambda_ / max_norm(correlation_)), 1e-3, 1.0);
  }

  std::string source_;
  SparseMatrix matrix_;
  Vector target_;
  Vector correlation_;  ///< Aᵀb.
  double lambda_ = 1;
};

ProblemPtr load_lasso(const std::filesystem::path& path, const ProblemOptions& options) {
  return lasso(path.filename().string(), read_libsvm(path, options.reading.limits, options.reading.stop),
               options.lambda);
}

/// Half as many samples as unknowns, about 40 normal entries a column, and a noisy image of a sparse signal.
ProblemPtr generate_lasso(const ProblemOptions& options, std::uint64_t seed) {
  SeededSource source(seed);
  const Index n = options.size;
  const Index rows = (n + 1) / 2;
  const Index longest_stride = std::max<Index>(1, rows / 20 - 1);
  Dataset data{.features = SparseMatrix(rows, n)};
  Vector signal = Vector::Zero(n);
  for (Index column = 0; column < n; ++column) {
    data.features.startVec(column);
    for (Index row = source.integer(0, longest_stride - 1); row < rows;
         row += source.integer(1, longest_stride))
      data.features.insertBack(row, column) = source.normal();
    if (column % 10 == 0) signal[column] = source.normal();
  }
  data.features.finalize();
  data.targets = data.features * signal + 0.1 * source.normal_vector(rows);
  return lasso(fmt::format("random {}×{}, seed {}", rows, n, seed), std::move(data), options.lambda);
}

}  // namespace

ProblemPtr lasso(std::string_view source, Dataset data, std::optional<double> lambda) {
  return std::make_shared<Lasso>(source, data, lambda);
}

std::vector<ProblemClass> linear_model_classes() {
  return {{.name = "lasso",
           .formula = "min ½‖Ax − b‖² + λ‖x‖₁",
           .dual = "max −½‖v‖² − ⟨b, v⟩ subject to ‖Aᵀv‖∞ ≤ λ",
           .settings = {{"lambda", "by default ‖Aᵀb‖∞/10"}},
           .load = load_lasso,
           .generate = generate_lasso}};
}

}  // namespace firmly::detail
