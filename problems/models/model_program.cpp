#include <firmly/problems/models/model_data.hpp>
#include <firmly/problems/quadratic_program.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>

namespace firmly::detail {
namespace {

/// The unknowns are x, then a misfit or slack for each sample, then t ≥ |x|. The rows are the samples, and
/// then x − t ≤ 0 and x + t ≥ 0. Squares with few features need no samples, since Q can hold AᵀA.
class ModelProgram {
 public:
  explicit ModelProgram(const ModelData& data)
      : data_(data),
        model_(data.model),
        n_(data.unknowns()),
        samples_(model_.loss == Loss::squares && n_ <= std::min<Index>(500, data.rows()) ? 0 : data.rows()),
        slacks_(data.is_constrained() ? 0 : samples_),
        sizes_(model_.l1 > 0 && !model_.nonnegative ? data.features() : 0) {}

  QuadraticForm build() && {
    const Index columns = n_ + slacks_ + sizes_;
    const Index rows = samples_ + 2 * sizes_;
    program_->cost = Vector::Zero(columns);
    program_->lower = Vector::Constant(columns, -infinity);
    program_->upper = Vector::Constant(columns, infinity);
    program_->row_lower = Vector::Constant(rows, -infinity);
    program_->row_upper = Vector::Constant(rows, infinity);
    samples_ > 0 ? add_samples() : add_normal_equations();
    add_penalty();
    program_->hessian.resize(columns, columns);
    program_->hessian.setFromTriplets(hessian_.begin(), hessian_.end());
    program_->matrix.resize(rows, columns);
    program_->matrix.setFromTriplets(matrix_.begin(), matrix_.end());
    const auto recover = [n = n_, m = data_.is_smooth() ? 0 : samples_](const Candidate& point) {
      return Candidate{.x = point.x.head(std::min(n, point.x.size())),
                       .multipliers = point.multipliers.head(point.multipliers.size() >= m ? m : 0)};
    };
    return {program_, recover};
  }

 private:
  using Entries = std::vector<Eigen::Triplet<double>>;

  static void put(Entries& entries, Index row, Index column, double value) {
    entries.emplace_back(static_cast<int>(row), static_cast<int>(column), value);
  }

  static void put_all(Entries& entries, const SparseMatrix& block) {
    for (Index j = 0; j < block.cols(); ++j) {
      for (SparseMatrix::InnerIterator entry(block, j); entry; ++entry)
        put(entries, entry.row(), j, entry.value());
    }
  }

  void add_normal_equations() {
    put_all(hessian_, gram(data_.matrix));
    const Vector correlation = data_.matrix.transpose() * data_.targets;
    program_->cost.head(n_) = -correlation;
    program_->constant = data_.targets.squaredNorm() / 2;
  }

  /// A label says which side of its row is bounded, so that the row's multiplier is the model's own.
  void add_samples() {
    put_all(matrix_, data_.matrix);
    for (Index i = 0; i < samples_; ++i) {
      const double target = data_.targets[i];
      if (!data_.has_labels() || target > 0) program_->row_lower[i] = target;
      if (!data_.has_labels() || target < 0) program_->row_upper[i] = target;
      if (model_.loss == Loss::squares) {
        put(matrix_, i, n_ + i, -1);
        put(hessian_, n_ + i, n_ + i, 1);
      } else if (model_.loss == Loss::hinge) {
        put(matrix_, i, n_ + i, target);
        program_->cost[n_ + i] = model_.cost;
        program_->lower[n_ + i] = 0;
      }
    }
  }

  void add_penalty() {
    for (Index j = 0; j < data_.features(); ++j) {
      if (model_.l2 > 0) put(hessian_, j, j, model_.l2);
      if (!model_.nonnegative) continue;
      program_->lower[j] = 0;
      program_->cost[j] += model_.l1;
    }
    for (Index j = 0; j < sizes_; ++j) {
      const Index size = n_ + slacks_ + j;
      const Index row = samples_ + 2 * j;
      program_->cost[size] = model_.l1;
      put(matrix_, row, j, 1);
      put(matrix_, row, size, -1);
      put(matrix_, row + 1, j, 1);
      put(matrix_, row + 1, size, 1);
      program_->row_upper[row] = 0;
      program_->row_lower[row + 1] = 0;
    }
  }

  const ModelData& data_;
  const LinearModel& model_;
  Index n_, samples_, slacks_, sizes_;
  std::shared_ptr<QuadraticProgram> program_ = std::make_shared<QuadraticProgram>();
  Entries hessian_, matrix_;
};

}  // namespace

std::optional<QuadraticForm> model_as_program(const ModelData& data) {
  if (data.model.loss == Loss::logistic || data.model.group > 0) return std::nullopt;
  return ModelProgram(data).build();
}

}  // namespace firmly::detail
