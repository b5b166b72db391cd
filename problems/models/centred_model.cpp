#include <firmly/problems/models/centred_model.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace firmly::detail {
namespace {

/// The mean of a column if it is more than ten times the range, and else 0.
double distant_mean(const SparseMatrix& matrix, Index column) {
  const int* starts = matrix.outerIndexPtr();
  if (starts[column + 1] - starts[column] < matrix.rows()) return 0;
  const std::span entries(matrix.valuePtr() + starts[column], static_cast<std::size_t>(matrix.rows()));
  const auto [least, most] = std::ranges::minmax(entries);
  const double mean = std::reduce(entries.begin(), entries.end()) / static_cast<double>(matrix.rows());
  return std::abs(mean) > 10 * (most - least) ? std::clamp(mean, least, most) : 0;
}

/// In extended precision, since the sum cancels.
Vector with_moved_intercept(Vector x, const Vector& means, long double sign) {
  long double intercept = x[means.size()];
  for (Index j = 0; j < means.size(); ++j) intercept += sign * means[j] * x[j];
  x[means.size()] = static_cast<double>(intercept);
  return x;
}

}  // namespace

Vector CentredModel::from_original(Vector x) const { return with_moved_intercept(std::move(x), means, 1); }
Vector CentredModel::to_original(Vector x) const { return with_moved_intercept(std::move(x), means, -1); }

std::vector<FormulationMaker> CentredModel::formulations() const {
  std::vector<FormulationMaker> makers = model_formulations(data);
  for (FormulationMaker& maker : makers) {
    maker = [this, make = maker] {
      Formulation formulation = make();
      formulation.recover = [this, recover = formulation.recover](const Candidate& point) {
        Candidate recovered = recover ? recover(point) : point;
        if (recovered.x.size() == data.unknowns()) recovered.x = to_original(std::move(recovered.x));
        return recovered;
      };
      return formulation;
    };
  }
  return makers;
}

std::unique_ptr<const CentredModel> centre_model(const ModelData& data) {
  if (!data.model.intercept) return nullptr;
  Vector means(data.features());
  for (Index j = 0; j < means.size(); ++j) means[j] = distant_mean(data.matrix, j);
  if (std::count(means.begin(), means.end(), 0.0) == means.size()) return nullptr;
  auto centred = std::make_unique<CentredModel>();
  centred->data = data;
  for (Index j = 0; j < means.size(); ++j) {
    for (SparseMatrix::InnerIterator entry(centred->data.matrix, j); entry; ++entry)
      entry.valueRef() -= means[j];
  }
  centred->means = std::move(means);
  return centred;
}

}  // namespace firmly::detail
