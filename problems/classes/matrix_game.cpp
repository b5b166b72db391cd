#include <firmly/problems/classes/judging.hpp>
#include <firmly/problems/classes/matrix_data.hpp>
#include <firmly/problems/classes/matrix_game.hpp>
#include <firmly/problems/quadratic_program.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/sets.hpp>

#include <algorithm>
#include <numeric>

namespace firmly::detail {
namespace {

/// Exchanges the variable of a row of a condensed simplex tableau for that of a column.
void exchange_in_tableau(Matrix& tableau, Index row, Index column) {
  const double pivot = tableau(row, column);
  const Vector factors = tableau.col(column);
  tableau.col(column).setZero();
  tableau(row, column) = 1;
  for (Index j = 0; j < tableau.cols(); ++j) {
    const double entry = tableau(row, j) / pivot;
    tableau.col(j) -= entry * factors;
    tableau(row, j) = entry;
  }
}

/// Weights of the row player's best mixture. With the payoffs B moved into [1, 2], they are the prices of
/// max Σu subject to Bu ≤ 1 and u ≥ 0, which the simplex method finds.
Vector best_row_weights(const Matrix& payoffs) {
  const Index m = payoffs.rows();
  const Index n = payoffs.cols();
  const double lowest = payoffs.minCoeff();
  const double spread = payoffs.maxCoeff() - lowest;
  Matrix tableau = Matrix::Ones(m + 1, n + 1);
  if (spread > 0) tableau.topLeftCorner(m, n).array() += (payoffs.array() - lowest) / spread;
  tableau.row(m).setConstant(-1);
  Eigen::VectorXi in_row(m);  // The row of the game whose slack is there, or −1.
  std::iota(in_row.begin(), in_row.end(), 0);
  Eigen::VectorXi in_column = Eigen::VectorXi::Constant(n, -1);
  for (Index pivots = 0; pivots < 50 * (m + n); ++pivots) {
    Index column = 0;
    if (tableau.row(m).head(n).minCoeff(&column) > -1e-14) break;
    Index row = -1;
    double shortest = std::numeric_limits<double>::infinity();
    for (Index i = 0; i < m; ++i) {
      // The small addition breaks ties in favour of a large pivot.
      const double ratio = (std::max(tableau(i, n), 0.0) + 1e-14) / tableau(i, column);
      if (tableau(i, column) < 1e-11 || ratio >= shortest) continue;
      shortest = ratio;
      row = i;
    }
    if (row < 0) break;
    exchange_in_tableau(tableau, row, column);
    std::swap(in_row[row], in_column[column]);
  }
  Vector weights = Vector::Zero(m);
  for (Index j = 0; j < n; ++j) {
    if (in_column[j] >= 0) weights[in_column[j]] = tableau(m, j);
  }
  return weights;
}

/// The places of the `count` greatest entries.
std::vector<Index> places_of_greatest(const Vector& values, Index count) {
  std::vector<Index> places(static_cast<std::size_t>(values.size()));
  std::iota(places.begin(), places.end(), 0);
  std::ranges::nth_element(places, places.begin() + (count - 1),
                           [&](Index a, Index b) { return values[a] > values[b]; });
  places.resize(static_cast<std::size_t>(count));
  return places;
}

class MatrixGame final : public Problem {
 public:
  MatrixGame(std::string_view source, SparseMatrix& payoffs) : source_(source) {
    payoffs_.swap(payoffs);
    payoffs_.makeCompressed();
    require(payoffs_.size() > 0, "{}: matrix-game needs at least one row and one column", source);
    require_moderate_data(source, payoffs_.squaredNorm());
    largest_payoff_ = largest_size(Eigen::Map<const Vector>(payoffs_.valuePtr(), payoffs_.nonZeros()));
  }

  std::string name() const override { return fmt::format("matrix-game({})", source_); }
  Index dimension() const override { return payoffs_.cols(); }

  /// The row player's best mixture of the replies to x that are nearly best. A game that is still too large
  /// for a dense tableau keeps the best of those replies, and the columns that x plays most.
  Vector multipliers_for(ConstVectorRef x) const override {
    require_unknowns(*this, x);
    if (!x.allFinite()) return as_distribution(Vector::Zero(payoffs_.rows()));
    constexpr Index longest_side = 1500;
    const Vector mixture = as_distribution(x);
    const Vector replies = payoffs_ * mixture;
    const Index nearly_best = (replies.array() >= replies.maxCoeff() - 1e-4 * largest_payoff_).count();
    const Index m = std::min(std::clamp<Index>(nearly_best, 64, longest_side), payoffs_.rows());
    const Index n = std::min(dimension(), longest_side * longest_side / m);
    const std::vector<Index> rows = places_of_greatest(replies, m);
    Matrix subgame(m, n);
    for (Index j = 0; const Index column : places_of_greatest(mixture, n)) {
      for (Index i = 0; const Index row : rows) subgame(i++, j) = payoffs_.coeff(row, column);
      ++j;
    }
    const Vector weights = best_row_weights(subgame);
    Vector v = Vector::Zero(payoffs_.rows());
    for (Index i = 0; const Index row : rows) v[row] = weights[i++];
    return as_distribution(v);
  }

  /// Both values are those of true mixtures, so they enclose the value of the game. Their gap is the sum of
  /// what the players would gain by a change, and leaves nothing for stationarity to say.
  Kkt kkt(const Candidate& point) const override {
    const Vector v = multipliers_to_judge(*this, point, payoffs_.rows());
    const Vector of_rows = payoffs_ * as_distribution(point.x);
    const Vector of_columns = payoffs_.transpose() * as_distribution(v);
    return {of_rows.maxCoeff(), of_columns.minCoeff(), simplex_residual(point.x), simplex_residual(v)};
  }

  std::vector<FormulationMaker> formulations() const override {
    return {[this] {
      SparseMatrix scaled = payoffs_;
      scaled.coeffs() /= unit();
      const LinearMap a = sparse_matrix(scaled);
      const double norm = std::max(a.claims().norm.value_or(1), 1.0);
      return Formulation{{dimension(), {{"", simplex()}, {"A", a}, {"g", maximum()}}, 1 / norm}};
    }};
  }

  /// min t subject to Ax ≤ t, Σx = 1 and x ≥ 0, in units of the largest payoff.
  std::optional<QuadraticForm> quadratic_form() const override {
    constexpr double unbounded = std::numeric_limits<double>::infinity();
    const Index m = payoffs_.rows();
    const Index n = dimension();
    const auto program = std::make_shared<QuadraticProgram>();
    program->hessian.resize(n + 1, n + 1);
    program->cost = unit() * Vector::Unit(n + 1, n);
    program->matrix.resize(m + 1, n + 1);
    for (Index j = 0; j < n; ++j) {
      program->matrix.startVec(j);
      for (SparseMatrix::InnerIterator entry(payoffs_, j); entry; ++entry)
        program->matrix.insertBack(entry.row(), j) = entry.value() / unit();
      program->matrix.insertBack(m, j) = 1;
    }
    program->matrix.startVec(n);
    for (Index i = 0; i < m; ++i) program->matrix.insertBack(i, n) = -1;
    program->matrix.finalize();
    program->row_lower = Vector::Constant(m + 1, -unbounded);
    program->row_upper = Vector::Zero(m + 1);
    program->row_lower[m] = program->row_upper[m] = 1;
    program->lower = Vector::Zero(n + 1);
    program->lower[n] = -unbounded;
    program->upper = Vector::Constant(n + 1, unbounded);
    return QuadraticForm{program, [m, n, scale = unit()](const Candidate& point) {
                           return Candidate{
                               point.x.head(n),
                               point.multipliers.head(std::min(m, point.multipliers.size())) / scale};
                         }};
  }

  /// A Newton step factors a matrix that fills in to the order of the shorter side.
  std::string default_method() const override {
    return std::min(payoffs_.rows(), payoffs_.cols()) <= 500 ? "newton-multipliers" : "restarted-pdhg";
  }

 private:
  double unit() const { return largest_payoff_ > 0 ? largest_payoff_ : 1; }

  std::string source_;
  SparseMatrix payoffs_;
  double largest_payoff_ = 0;
};

/// Square, with normal payoffs: all of them up to 200 rows, and beyond that about 200 in a column.
ProblemPtr generate_matrix_game(const ProblemOptions& options, std::uint64_t seed) {
  SeededSource source(seed);
  const Index n = options.size;
  const Index stride = std::max<Index>(1, n / 100 - 1);
  SparseMatrix payoffs(n, n);
  for (Index j = 0; j < n; ++j) {
    payoffs.startVec(j);
    for (Index i = source.integer(0, stride - 1); i < n; i += source.integer(1, stride))
      payoffs.insertBack(i, j) = source.normal();
  }
  payoffs.finalize();
  return std::make_shared<MatrixGame>(generated_source(n, n, seed), payoffs);
}

}  // namespace

ProblemPtr matrix_game(std::string_view source, SparseMatrix payoffs) {
  return std::make_shared<MatrixGame>(source, payoffs);
}

std::vector<ProblemClass> matrix_game_classes() {
  return {{.name = "matrix-game",
           .formula = "min maxᵢ (Ax)ᵢ subject to x ≥ 0 and Σx = 1",
           .dual = "max minⱼ (Aᵀv)ⱼ subject to v ≥ 0 and Σv = 1",
           .input = "the matrix of what the column player, who mixes by x, pays the row player",
           .load =
               [](const std::filesystem::path& path, const ProblemOptions& options) {
                 return matrix_game(path.filename().string(), read_sparse_data(path, options));
               },
           .generate = generate_matrix_game}};
}

}  // namespace firmly::detail
