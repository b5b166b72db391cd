#pragma once

// Semidefinite programs, by CSDP.

#include <firmly/theory/vector.hpp>

#include <stop_token>
#include <vector>

namespace firmly::detail {

/// A linear function of positive semidefinite matrices and of numbers that are not negative.
struct SemidefiniteRow {
  /// On or above the diagonal of a symmetric matrix.
  struct Entry {
    std::size_t block;
    Index row, column;
    double value;
  };
  std::vector<Entry> entries{};                       ///< In the order of their blocks, each place once.
  std::vector<std::pair<Index, double>> multiples{};  ///< Of the numbers, each once.
  double right_side = 0;
};

/// Maximise the objective, with each row equal to its right side.
struct SemidefiniteProgram {
  std::vector<Index> orders;
  Index numbers = 0;        ///< At least one.
  double likely_size = 10;  ///< Of a diagonal entry or a number, where the search starts.
  SemidefiniteRow objective{};
  std::vector<SemidefiniteRow> rows{};  ///< Finite, and none empty.
};

struct SemidefiniteSolution {
  std::vector<Matrix> matrices;
  Vector numbers;
  Vector multipliers;    ///< Of the rows.
  Vector reduced_costs;  ///< Of the numbers.
  double primal = 0;
  double dual = 0;
  double infeasibility = 0;  ///< The greatest miss of a row.
  double primal_doubt = 0;   ///< What the misses of the rows may have added to the primal value.
  double dual_doubt = 0;     ///< What the dual value may lack, as its slack is not quite semidefinite.
};

/// Returns the best point that it reached, which the caller must judge. It prints nothing and reads no file.
/// One thread solves at a time.
SemidefiniteSolution solve_semidefinite(const SemidefiniteProgram& program, double tolerance,
                                        const std::stop_token& stop);

}  // namespace firmly::detail
