#include <firmly/problems/classes/judging.hpp>
#include <firmly/problems/classes/matrix_completion.hpp>
#include <firmly/problems/classes/matrix_data.hpp>
#include <firmly/problems/given_data.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>
#include <firmly/theory/require.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

constexpr double unobserved = std::numeric_limits<double>::quiet_NaN();

/// The eigenvalues of [[0, X], [Xᵀ, 0]] are ±σᵢ and zeros. Unless X is narrow they come sooner than an SVD.
double sum_of_singular_values(const Matrix& x) {
  const Index shorter = std::min(x.rows(), x.cols());
  const Index order = x.rows() + x.cols();
  if (order > 6 * shorter || !x.allFinite()) return thin_svd(x).values.sum();
  Matrix doubled = Matrix::Zero(order, order);
  doubled.bottomLeftCorner(x.rows(), x.cols()) = x;
  return symmetric_eigenvalues(doubled).tail(shorter).cwiseAbs().sum();
}

/// The nuclear norm, with a prox from the eigenvectors of the smaller Gram matrix. That squares the singular
/// values, so a threshold far below the greatest is left to the SVD.
Function nuclear_norm_by_gram(Index rows, Index columns, double weight) {
  const Function exact = nuclear_norm(rows, columns, weight);
  const auto prox = [=](ConstVectorRef x, double step, VectorRef out) {
    Matrix tall = Eigen::Map<const Matrix>(x.data(), columns, rows);
    if (rows > columns) tall.transposeInPlace();
    const EigenDecomposition squares = symmetric_eigen(gram(tall));
    const double threshold = step * weight;
    if (!(threshold * threshold > 1e-6 * squares.values.maxCoeff())) return exact.prox(x, step, out);
    const Index rank = (squares.values.array() > threshold * threshold).count();
    const Matrix right = squares.vectors.rightCols(rank);
    Matrix left = tall * right;
    for (Index k = 0; k < rank; ++k) left.col(k) *= 1 - threshold / std::sqrt(squares.values.tail(rank)[k]);
    tall = left * Matrix(right.transpose());
    if (rows > columns) tall.transposeInPlace();
    out = Eigen::Map<const Vector>(tall.data(), tall.size());
  };
  return make_function(
      {.name = "nuclear-norm",
       .dimension = rows * columns,
       .value = [exact](ConstVectorRef x) { return exact.value(x); },
       .prox = prox,
       .subgradient = [exact](ConstVectorRef x, VectorRef out) { exact.subgradient(x, out); }});
}

/// ½Σ wᵢ(xᵢ − mᵢ)², for weights that are 0 or 1.
Function masked_misfit(const Vector& mask, const Vector& values) {
  return make_function(
      {.name = "observed-misfit",
       .dimension = mask.size(),
       .value = [=](ConstVectorRef x) { return mask.cwiseProduct(x - values).squaredNorm() / 2; },
       .prox = [=](ConstVectorRef x, double step,
                   VectorRef out) { out = x - step / (1 + step) * mask.cwiseProduct(x - values); },
       .gradient = [=](ConstVectorRef x, VectorRef out) { out = mask.cwiseProduct(x - values); },
       .claims = {.smooth = 1}});
}

class MatrixCompletion final : public Problem {
 public:
  MatrixCompletion(std::string_view source, const Matrix& entries, std::optional<double> lambda)
      : source_(source), rows_(entries.rows()), columns_(entries.cols()), observed_(entries.size()) {
    for (Index place = 0; place < entries.size(); ++place) {
      const double entry = entries(place / columns_, place % columns_);
      if (std::isnan(entry)) continue;
      observed_[std::ssize(places_)] = entry;
      places_.push_back(place);
    }
    observed_.conservativeResize(std::ssize(places_));
    require(!places_.empty(), "{}: matrix-completion needs at least one observed entry", source);
    require_moderate_data(source, observed_.squaredNorm());
    critical_ = operator_norm(observed_);
    lambda_ = lambda.value_or(critical_ > 1e-150 ? critical_ / 10 : 1);
    require(lambda_ > 0 && std::isfinite(lambda_), "matrix-completion needs a finite λ > 0; got {}", lambda_);
  }

  std::string name() const override {
    return fmt::format("matrix-completion({}, λ={:.12g})", source_, lambda_);
  }
  Index dimension() const override { return rows_ * columns_; }
  std::optional<std::pair<Index, Index>> shape() const override { return std::pair(rows_, columns_); }

  Vector multipliers_for(ConstVectorRef x) const override { return into_dual_ball(fitted(x) - observed_); }

  /// The multipliers are to equal the misfit and to lie in the dual ball. The gap holds the rest.
  Kkt kkt(const Candidate& point) const override {
    const Vector given = multipliers_to_judge(*this, point, observed_.size());
    const Vector v = point.multipliers.size() > 0 ? into_dual_ball(given) : given;
    const Vector fit = fitted(point.x);
    const Vector misfit = fit - observed_;
    const double norm = sum_of_singular_values(Eigen::Map<const Matrix>(point.x.data(), columns_, rows_));
    return {
        .objective = misfit.squaredNorm() / 2 + lambda_ * norm,
        .dual_objective = -v.squaredNorm() / 2 - observed_.dot(v),
        .dual = worse_residual({largest_size(given - v), largest_size(given)},
                               {largest_size(misfit - v),
                                std::max({largest_size(fit), largest_size(observed_), largest_size(v)})})};
  }

  std::vector<FormulationMaker> formulations() const override {
    return {[this] {
      const Function misfit = masked_misfit(scattered(Vector::Ones(observed_.size())), scattered(observed_));
      return Formulation{{dimension(),
                          {{"", misfit}, {"", nuclear_norm_by_gram(rows_, columns_, lambda_)}},
                          std::clamp(lambda_ / critical_, 1e-6, 1.0)}};
    }};
  }

  std::string default_method() const override { return "restarted-fista"; }

 private:
  Vector fitted(ConstVectorRef x) const {
    require_unknowns(*this, x);
    Vector picked(observed_.size());
    for (Index k = 0; const Index place : places_) picked[k++] = x[place];
    return picked;
  }

  Vector scattered(const Vector& v) const {
    Vector whole = Vector::Zero(rows_ * columns_);
    for (Index k = 0; const Index place : places_) whole[place] = v[k++];
    return whole;
  }

  double operator_norm(const Vector& v) const {
    const Vector whole = scattered(v);
    if (!std::isfinite(v.squaredNorm())) return std::numeric_limits<double>::infinity();
    return spectral_norm_bound(Eigen::Map<const Matrix>(whole.data(), columns_, rows_));
  }

  Vector into_dual_ball(const Vector& v) const { return v * (lambda_ / std::max(operator_norm(v), lambda_)); }

  std::string source_;
  Index rows_;
  Index columns_;
  std::vector<Index> places_;
  Vector observed_;
  double critical_ = 0;  ///< The least λ at which X = 0.
  double lambda_ = 1;
};

/// A decomposition cannot be interrupted, so the usual limit keeps one to about a second.
void require_affordable_svd(std::string_view source, Index rows, Index columns,
                            const ProblemOptions& options) {
  const double work = static_cast<double>(rows * columns) * static_cast<double>(std::min(rows, columns));
  const double limit = options.number("max-work", 1e8);
  require(
      work <= limit,
      "{}: each step on {}×{} entries takes a dense decomposition, of rows × columns × the shorter side = "
      "{:.3g}; the limit is {:.3g}, which the parameter max-work raises",
      source, rows, columns, work, limit);
  require_entries_within_limit(source, rows, columns, options.reading.limits);
}

ProblemPtr load_matrix_completion(const std::filesystem::path& path, const ProblemOptions& options) {
  ProblemOptions with_gaps = options;
  with_gaps.reading.allow_non_finite = true;
  MatrixFile file = matrix_for(path, with_gaps);
  const Index rows = file.is_sparse ? file.sparse.rows() : file.dense.rows();
  const Index columns = file.is_sparse ? file.sparse.cols() : file.dense.cols();
  require_affordable_svd(path.string(), rows, columns, options);
  if (file.is_sparse) {
    file.dense.setConstant(rows, columns, unobserved);
    for (Index j = 0; j < columns; ++j) {
      for (SparseMatrix::InnerIterator entry(file.sparse, j); entry; ++entry)
        file.dense(entry.row(), j) = entry.value();
    }
  }
  return matrix_completion(path.filename().string(), file.dense, options.lambda);
}

/// About half of the entries of a noisy matrix of low rank.
ProblemPtr generate_matrix_completion(const ProblemOptions& options, std::uint64_t seed) {
  const auto [rows, columns] = squarish_shape(options.size);
  const std::string name = generated_source(rows, columns, seed);
  require_affordable_svd(name, rows, columns, options);
  SeededSource source(seed);
  const Index rank = 1 + rows / 12;
  const Matrix left = source.normal_matrix(rows, rank);
  Matrix entries = left * source.normal_matrix(rank, columns);
  for (Index place = 1; place < entries.size(); ++place)
    entries(place) += source.chance(0.5) ? unobserved : 0.1 * source.normal();
  return matrix_completion(name, entries, options.lambda);
}

}  // namespace

ProblemPtr matrix_completion(std::string_view source, const Matrix& entries, std::optional<double> lambda) {
  return std::make_shared<MatrixCompletion>(source, entries, lambda);
}

std::vector<ProblemClass> matrix_completion_classes() {
  return {
      {.name = "matrix-completion",
       .formula = "min ½‖observed part of X − M‖² + λ‖X‖*",
       .dual = "max −½‖V‖² − ⟨M, V⟩ subject to σmax(V) ≤ λ, with V zero where M is not observed",
       .input = "M, as the listed entries of a Matrix Market file, or a table with NaN for the unobserved",
       .settings = {{"lambda", "by default σmax(M)/10, with zeros for the unobserved"},
                    {"max-work", "the limit on rows × columns × the shorter side; by default 1e8"}},
       .load = load_matrix_completion,
       .generate = generate_matrix_completion}};
}

}  // namespace firmly::detail
