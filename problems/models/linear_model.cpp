#include <firmly/problems/models/centred_model.hpp>
#include <firmly/problems/models/model_judge.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

void require_sensible(std::string_view kind, const LinearModel& model, Index rows) {
  for (const double weight : {model.l1, model.l2, model.group}) {
    require(weight >= 0 && std::isfinite(weight), "{} needs finite weights ≥ 0 in its penalty; got {}", kind,
            weight);
  }
  require(model.cost > 0 && std::isfinite(model.cost), "{} needs a finite C > 0; got {}", kind, model.cost);
  require(model.group_size >= 1, "{} needs a group-size of at least 1; got {}", kind, model.group_size);
  require(model.agents >= 1 && model.agents <= rows, "{} needs from 1 to {} agents, each with a row; got {}",
          kind, rows, model.agents);
  const bool is_smooth = model.loss == Loss::squares || model.loss == Loss::logistic;
  require(model.agents == 1 || is_smooth, "{}: agents can share only a smooth loss", kind);
  require(!model.share.is_split() || model.l1 > 0, "{} needs λ > 0 when its rows are split over ranks", kind);
  require(model.group == 0 || (is_smooth && model.l1 == 0 && !model.nonnegative),
          "{}: groups need a smooth loss, and go with neither an ℓ₁ norm nor x ≥ 0", kind);
  require(is_smooth || model.l1 + model.l2 > 0, "{}: a loss with kinks or constraints needs a penalty", kind);
}

/// Takes the data by swapping, since Eigen copies a sparse matrix that is moved.
ModelData& fill_model(ModelData& held, std::string_view kind, std::string_view source, Dataset& data) {
  SparseMatrix& matrix = held.matrix;
  matrix.swap(data.features);
  held.targets.swap(data.targets);
  require(matrix.size() > 0 && matrix.rows() == held.targets.size(),
          "{}: {} needs features, and a target for each row; got a {}×{} matrix and {} targets", source, kind,
          matrix.rows(), matrix.cols(), held.targets.size());
  held.rows_elsewhere =
      static_cast<Index>(held.model.share.total(static_cast<double>(held.rows()))) - held.rows();
  require_sensible(kind, held.model, held.all_rows());
  require(std::isfinite(matrix.squaredNorm() + held.targets.squaredNorm()),
          "{}: the squares of the data overflow; scale them to below 1e150", source);
  for (Index i = 0; held.has_labels() && i < held.rows(); ++i)
    require(std::abs(held.targets[i]) == 1, "{}: a label must be −1 or 1; got {}", source, held.targets[i]);
  matrix.makeCompressed();
  if (!held.model.intercept) return held;
  const Index last = matrix.cols();
  matrix.conservativeResize(matrix.rows(), last + 1);
  matrix.reserve(matrix.rows());
  for (Index i = 0; i < matrix.rows(); ++i) matrix.insertBack(i, last) = 1;
  return held;
}

std::string model_name(std::string_view kind, std::string_view source, const LinearModel& model) {
  std::string name = fmt::format("{}({}", kind, source);
  const auto add = [&](std::string_view label, double value) {
    name += fmt::format(", {}={:.12g}", label, value);
  };
  const double sparsity = model.l1 + model.group;
  if (model.loss == Loss::hinge) add("C", model.cost);
  if (model.loss == Loss::squares || model.loss == Loss::logistic) {
    if (sparsity > 0) add("λ", sparsity);
    if (model.l2 > 0) add(sparsity > 0 ? "l2" : "λ", model.l2);
  }
  if (model.group > 0) add("group-size", static_cast<double>(model.group_size));
  if (model.agents > 1) add("agents", static_cast<double>(model.agents));
  return name + (model.intercept ? ", intercept)" : ")");
}

class ModelProblem final : public Problem {
 public:
  ModelProblem(std::string_view kind, std::string_view source, Dataset& data, const LinearModel& model)
      : name_(model_name(kind, source, model)),
        data_{.model = model},
        judge_(fill_model(data_, kind, source, data)),
        centred_(centre_model(data_)),
        centred_judge_(centred_ ? std::make_unique<ModelJudge>(centred_->data) : nullptr) {}
  ModelProblem(const ModelProblem&) = delete;
  ModelProblem& operator=(const ModelProblem&) = delete;

  const ModelData& data() const { return data_; }
  const CentredModel* centred() const { return centred_.get(); }
  std::string name() const override { return name_; }
  Index dimension() const override { return data_.unknowns(); }

  Vector multipliers_for(ConstVectorRef x) const override {
    require_length(x.size());
    return centred_ ? centred_judge_->multipliers_for(centred_->from_original(x)) : judge_.multipliers_for(x);
  }

  Kkt kkt(const Candidate& point) const override {
    require_length(point.x.size());
    const Index given = point.multipliers.size();
    require(given == 0 || given == data_.rows(), "{} has {} multipliers; got {}", name_, data_.rows(), given);
    if (!centred_) return judge_.kkt(point);
    // The gap is the same in both models, and keeps its digits in the centred one. Stationarity is not.
    const Vector v = given > 0 || data_.is_smooth() ? point.multipliers : multipliers_for(point.x);
    Kkt kkt = centred_judge_->kkt({centred_->from_original(point.x), v});
    const Residual original = judge_.kkt({point.x, v}).dual;
    // With squares, the mere rounding of the intercept, times a column's mean, can outweigh all of Aᵀb.
    if (data_.model.loss != Loss::squares || original.relative() < kkt.dual.relative()) kkt.dual = original;
    return kkt;
  }

  bool is_refuted_by(const Certificate& certificate, double /*tolerance*/) const override {
    return certificate.of == Certificate::Of::infeasibility &&
           (centred_ ? *centred_judge_ : judge_).is_infeasible_by(certificate.ray);
  }

  std::vector<FormulationMaker> formulations() const override {
    return centred_ ? centred_->formulations() : model_formulations(data_);
  }
  std::optional<QuadraticForm> quadratic_form() const override { return model_as_program(data_); }

  /// Margins change which samples have curvature at every Newton step, which pays only with a factorisation.
  std::string default_method() const override {
    const bool has_margins = data_.has_labels() && !data_.is_smooth();
    return has_margins && std::min(data_.rows(), data_.unknowns()) > 1000 ? "restarted-pdhg"
                                                                          : "proximal-newton";
  }

 private:
  void require_length(Index given) const {
    require(given == dimension(), "{} has {} unknowns; got {}", name_, dimension(), given);
  }

  std::string name_;
  ModelData data_;
  ModelJudge judge_;
  std::unique_ptr<const CentredModel> centred_;
  std::unique_ptr<const ModelJudge> centred_judge_;
};

}  // namespace

const ModelData* model_data_of(const Problem& problem) {
  const auto* model = dynamic_cast<const ModelProblem*>(&problem);
  return model == nullptr ? nullptr : &model->data();
}

const CentredModel* centred_model_of(const Problem& problem) {
  const auto* model = dynamic_cast<const ModelProblem*>(&problem);
  return model == nullptr ? nullptr : model->centred();
}

ProblemPtr adopt_linear_model(std::string_view kind, std::string_view source, Dataset& data,
                              const LinearModel& model) {
  return std::make_shared<ModelProblem>(kind, source, data, model);
}

ProblemPtr linear_model(std::string_view kind, std::string_view source, Dataset data,
                        const LinearModel& model) {
  return adopt_linear_model(kind, source, data, model);
}

}  // namespace firmly::detail
