#include <firmly/problems/programs/program_point.hpp>
#include <firmly/solvers/scaling.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// x = columns∘x̃, each row is multiplied by its entry of `rows`, and the objective by `objective`.
struct ProgramUnits {
  Vector columns, rows;
  double objective = 1;
};

template <class Visit>
void for_each_nonzero(const SparseMatrix& matrix, Visit visit) {
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      if (entry.value() != 0) visit(entry.row(), j, std::abs(entry.value()));
    }
  }
}

double nearest_power_of_two(double factor) {
  return std::ldexp(1.0, std::clamp(std::ilogb(factor * std::sqrt(2.0)), -200, 200));
}

/// Brings the geometric mean of each row and column of A near 1. Unlike the greatest entries, these means
/// undo any choice of units.
void balance_means(const SparseMatrix& a, ProgramUnits& units) {
  struct Logarithm {
    int row, column;
    double value;
  };
  std::vector<Logarithm> entries;
  entries.reserve(a.nonZeros());
  Vector in_row = Vector::Zero(a.rows());
  Vector in_column = Vector::Zero(a.cols());
  for_each_nonzero(a, [&](Index i, Index j, double size) {
    entries.push_back({static_cast<int>(i), static_cast<int>(j), std::logb(size)});
    ++in_row[i];
    ++in_column[j];
  });
  Vector rows = Vector::Zero(a.rows());
  Vector columns = Vector::Zero(a.cols());
  for (int pass = 0; pass < 20; ++pass) {
    const Vector before = columns;
    rows.setZero();
    for (const Logarithm& entry : entries) rows[entry.row] -= entry.value + columns[entry.column];
    rows.array() /= in_row.array().max(1);
    columns.setZero();
    for (const Logarithm& entry : entries) columns[entry.column] -= entry.value + rows[entry.row];
    columns.array() /= in_column.array().max(1);
    if ((columns - before).lpNorm<Eigen::Infinity>() < 0.25) break;
  }
  for (Index i = 0; i < rows.size(); ++i) units.rows[i] = std::exp2(rows[i]);
  for (Index j = 0; j < columns.size(); ++j) units.columns[j] = std::exp2(columns[j]);
}

/// The standard deviation of the binary exponents of those values that have one.
double exponent_spread(const Vector& values) {
  double count = 0;
  double sum = 0;
  double squares = 0;
  for (const double value : values) {
    if (!std::isnormal(value)) continue;
    const double exponent = std::logb(value);
    ++count;
    sum += exponent;
    squares += exponent * exponent;
  }
  return count > 0 ? std::sqrt(count * squares - sum * sum) / count : 0;
}

/// How unlike one another the costs, the curvatures and the bounds are in these units.
double spread_beside_matrix(const QuadraticProgram& program, const ProgramUnits& units) {
  const Vector rows =
      joined(program.row_lower.cwiseProduct(units.rows), program.row_upper.cwiseProduct(units.rows));
  const Vector columns =
      joined(program.lower.cwiseQuotient(units.columns), program.upper.cwiseQuotient(units.columns));
  Vector roots = Vector::Zero(units.columns.size());
  for (Index j = 0; j < program.hessian.cols(); ++j)
    roots[j] = std::sqrt(program.hessian.coeff(j, j)) * units.columns[j];
  return exponent_spread(joined(rows, columns)) + exponent_spread(program.cost.cwiseProduct(units.columns)) +
         exponent_spread(roots);
}

/// Tiny entries of A may come from the units, or from the model, as high powers of small numbers do. In the
/// second case balancing them pulls the other data apart.
ProgramUnits first_units(const QuadraticProgram& program, bool second_choice) {
  const ProgramUnits given{Vector::Ones(program.cost.size()), Vector::Ones(program.matrix.rows())};
  ProgramUnits balanced = given;
  if (program.matrix.rows() > 0) balance_means(program.matrix, balanced);
  const bool is_harmful = spread_beside_matrix(program, balanced) > spread_beside_matrix(program, given) + 2;
  return is_harmful == second_choice ? balanced : given;
}

/// Brings to 1 the mean size of the entries of c, or of the diagonal of Q if that is greater.
void balance_objective(const QuadraticProgram& program, ProgramUnits& units) {
  double linear = 0;
  double quadratic = 0;
  for (Index j = 0; j < program.cost.size(); ++j) {
    linear += std::abs(program.cost[j]) * units.columns[j];
    if (j < program.hessian.cols()) quadratic += program.hessian.coeff(j, j) * std::pow(units.columns[j], 2);
  }
  const double total = std::max(linear, quadratic);
  if (total > 0) units.objective = static_cast<double>(program.cost.size()) / total;
}

void balance_greatest_entries(const QuadraticProgram& program, ProgramUnits& units) {
  Vector in_row(units.rows.size());
  Vector in_column(units.columns.size());
  for (int pass = 0; pass < 10; ++pass) {
    in_row.setZero();
    in_column.setZero();
    for_each_nonzero(program.matrix, [&](Index i, Index j, double size) {
      in_row[i] = std::max(in_row[i], size * units.rows[i] * units.columns[j]);
      in_column[j] = std::max(in_column[j], size * units.rows[i] * units.columns[j]);
    });
    for_each_nonzero(program.hessian, [&](Index i, Index j, double size) {
      in_column[j] = std::max(in_column[j], size * units.objective * units.columns[i] * units.columns[j]);
    });
    bool is_balanced = true;
    const auto divide = [&](Vector& factors, const Vector& greatest) {
      for (Index i = 0; i < factors.size(); ++i) {
        if (greatest[i] == 0) continue;
        factors[i] /= std::sqrt(greatest[i]);
        is_balanced = is_balanced && greatest[i] > 0.5 && greatest[i] < 2;
      }
    };
    divide(units.rows, in_row);
    divide(units.columns, in_column);
    if (is_balanced) break;
  }
}

void rescale_entries(SparseMatrix& matrix, const Vector& rows, const Vector& columns) {
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry)
      entry.valueRef() *= rows[entry.row()] * columns[j];
  }
}

Candidate in_original_units(const ProgramUnits& units, Candidate point) {
  const Index m = units.rows.size();
  const Index n = units.columns.size();
  if (point.x.size() == n) point.x.array() *= units.columns.array();
  if (point.multipliers.size() >= m) point.multipliers.head(m).array() *= units.rows.array();
  if (point.multipliers.size() == m + n) point.multipliers.tail(n).array() /= units.columns.array();
  point.multipliers /= units.objective;
  return point;
}

}  // namespace

ScaledProgram equilibrate(const QuadraticProgram& program, bool second_choice) {
  const Index n = program.cost.size();
  ProgramUnits units = first_units(program, second_choice);
  balance_objective(program, units);
  balance_greatest_entries(program, units);
  for (double& factor : units.rows) factor = nearest_power_of_two(factor);
  for (double& factor : units.columns) factor = nearest_power_of_two(factor);
  units.objective = nearest_power_of_two(units.objective);

  ScaledProgram scaled{{.name = program.name,
                        .hessian = program.hessian,
                        .cost = units.objective * program.cost.cwiseProduct(units.columns),
                        .constant = units.objective * program.constant,
                        .matrix = program.matrix,
                        .row_lower = program.row_lower.cwiseProduct(units.rows),
                        .row_upper = program.row_upper.cwiseProduct(units.rows),
                        .lower = program.lower.cwiseQuotient(units.columns),
                        .upper = program.upper.cwiseQuotient(units.columns),
                        .maximises = program.maximises},
                       [units](const Candidate& point) { return in_original_units(units, point); }};
  if (program.hessian.size() == 0) scaled.program.hessian.resize(n, n);
  if (program.matrix.rows() == 0) scaled.program.matrix.resize(0, n);
  rescale_entries(scaled.program.hessian, units.objective * units.columns, units.columns);
  rescale_entries(scaled.program.matrix, units.rows, units.columns);
  return scaled;
}

}  // namespace firmly::detail
