#include <firmly/problems/models/centred_model.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace firmly::detail {
namespace {

/// The mean of each column if it is more than ten times the range, and else 0.
Vector distant_means(const ModelData& data) {
  const int* starts = data.matrix.outerIndexPtr();
  Vector means = Vector::Zero(data.features());
  Vector most = Vector::Constant(data.features(), std::numeric_limits<double>::infinity());
  Vector least = -most;
  for (Index j = 0; j < means.size(); ++j) {
    if (starts[j + 1] - starts[j] < data.rows()) continue;
    const std::span entries(data.matrix.valuePtr() + starts[j], static_cast<std::size_t>(data.rows()));
    least[j] = std::ranges::min(entries);
    most[j] = std::ranges::max(entries);
    means[j] = std::reduce(entries.begin(), entries.end());
  }
  const RowShare& share = data.model.share;
  means = share.totals(means) / static_cast<double>(data.all_rows());
  least = -share.each_largest(-least);
  most = share.each_largest(most);
  for (Index j = 0; j < means.size(); ++j)
    means[j] = std::abs(means[j]) > 10 * (most[j] - least[j]) ? std::clamp(means[j], least[j], most[j]) : 0;
  return means;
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
  Vector means = distant_means(data);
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
