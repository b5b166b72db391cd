#pragma once

#include <firmly/problems/linear_model.hpp>

namespace firmly::detail {

/// What the judge, the splittings and the solvers of a linear model read.
struct ModelData {
  SparseMatrix matrix{};  ///< A, compressed, with the column of the intercept if there is one.
  Vector targets{};
  LinearModel model{};
  Index rows_elsewhere = 0;  ///< Those that other processes hold.

  Index rows() const { return matrix.rows(); }
  Index all_rows() const { return rows() + rows_elsewhere; }
  Index unknowns() const { return matrix.cols(); }
  /// The unknowns that bear the penalty, which come first.
  Index features() const { return matrix.cols() - (model.intercept ? 1 : 0); }
  bool is_smooth() const { return model.loss == Loss::squares || model.loss == Loss::logistic; }
  bool is_constrained() const { return model.loss == Loss::margin || model.loss == Loss::equality; }
  bool has_labels() const { return model.loss != Loss::squares && model.loss != Loss::equality; }
};

/// Null unless the problem is a linear model.
const ModelData* model_data_of(const Problem& problem);

/// `linear_model` without a copy of the data, which it takes away.
ProblemPtr adopt_linear_model(std::string_view kind, std::string_view source, Dataset& data,
                              const LinearModel& model);

/// In variables in which the columns have unit length, whatever the units of the features.
std::vector<FormulationMaker> model_formulations(const ModelData& data);

/// Absent for the logistic loss and for groups. Its first unknowns are x.
std::optional<QuadraticForm> model_as_program(const ModelData& data);

/// Seeded samples with about 40 normal entries in each of n columns, in linear time. The targets come from a
/// sparse signal, and satisfy the constraints of a loss that has any.
Dataset random_samples(Loss loss, Index rows, Index n, std::uint64_t seed);

}  // namespace firmly::detail
