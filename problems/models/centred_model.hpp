#pragma once

#include <firmly/problems/models/model_data.hpp>

#include <memory>

namespace firmly::detail {

/// A model with an intercept, once each column that lies far from 0 has lost its mean. Such a column is
/// nearly parallel to that of the intercept. It has no zeros, so nothing fills in, and its entries are within
/// a factor 2 of the mean, so the subtraction is exact: the model is the same, with the same multipliers.
struct CentredModel {
  ModelData data{};
  Vector means{};  ///< 0 for a column that is left alone.

  /// Only the intercept differs, by ⟨means, x⟩.
  Vector from_original(Vector x) const;
  Vector to_original(Vector x) const;
  /// Those of `data`, which recover the original unknowns.
  std::vector<FormulationMaker> formulations() const;
};

/// Null if there is no intercept or no such column.
std::unique_ptr<const CentredModel> centre_model(const ModelData& data);

/// Null unless the problem is a linear model that is centred.
const CentredModel* centred_model_of(const Problem& problem);

}  // namespace firmly::detail
