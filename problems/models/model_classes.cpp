#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/given_data.hpp>
#include <firmly/problems/models/model_data.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// What sets one class of linear models apart.
struct ModelFamily {
  ProblemClass about;
  LinearModel usual{};
  double LinearModel::*lambda = nullptr;  ///< The weight that λ sets.
  bool is_wide = false;                   ///< Generated with half as many samples as unknowns, not twice.
};

/// The smaller of the two labels becomes −1, and the larger 1.
void sign_labels(std::string_view kind, std::string_view source, const RowShare& share, Vector& labels) {
  if (labels.size() == 0) return;
  const double low = -share.largest(-labels.minCoeff());
  const double high = share.largest(labels.maxCoeff());
  require(low < high, "{}: {} needs two classes, but every label is {}", source, kind, low);
  for (double& label : labels) {
    require(label == low || label == high,
            "{}: {} needs exactly two classes, but the labels include {}, {} and {}", source, kind, low,
            label, high);
    label = label == low ? -1 : 1;
  }
}

/// A tenth of the least λ at which every feature has the weight 0.
double usual_lambda(const Dataset& data, const LinearModel& model) {
  if (data.targets.size() == 0 || data.targets.size() != data.features.rows()) return 1;
  Vector pull = data.targets;
  if (model.intercept)
    pull.array() -= model.share.total(pull.sum()) / model.share.total(static_cast<double>(pull.size()));
  const Vector slope = model.share.totals(data.features.transpose() * pull);
  double critical = 0;
  for (Index j = 0; j < slope.size(); j += model.group_size)
    critical = std::max(critical, slope.segment(j, std::min(model.group_size, slope.size() - j)).norm());
  if (model.loss == Loss::logistic) critical /= 2;
  return critical > 0 && std::isfinite(critical) ? critical / 10 : 1;
}

Index count_parameter(const ProblemOptions& options, std::string_view name, Index usual) {
  const double count = options.number(name, static_cast<double>(usual));
  require(count >= 1 && count <= 1e9 && count == std::floor(count),
          "{} must be a whole number from 1 to 1e9; got {}", name, count);
  return static_cast<Index>(count);
}

/// Where the rows are split over processes, each needs an agent.
Index agents_over_processes(const ModelFamily& family, const ProblemOptions& options) {
  const Index processes = options.share.processes;
  const Index agents = count_parameter(options, "agents", std::max(family.usual.agents, processes));
  require(agents >= processes, "{} agents are too few for {} ranks, each of which needs one", agents,
          processes);
  return agents;
}

ProblemPtr pose_model(const ModelFamily& family, std::string_view source, Dataset data,
                      const ProblemOptions& options) {
  const std::string& kind = family.about.name;
  LinearModel model = family.usual;
  model.intercept = options.intercept;
  model.cost = options.number("C", model.cost);
  model.l2 = options.number("l2", model.l2);
  model.group_size = count_parameter(options, "group-size", model.group_size);
  model.share = options.share;
  model.agents =
      model.share.is_split()
          ? agents_over_processes(family, options)
          : count_parameter(options, "agents", std::clamp<Index>(data.targets.size(), 1, model.agents));
  if (model.loss != Loss::squares && model.loss != Loss::equality)
    sign_labels(kind, source, model.share, data.targets);
  if (family.lambda != nullptr) {
    const bool is_ridge = family.lambda == &LinearModel::l2;
    const double lambda = options.lambda ? *options.lambda : is_ridge ? 1 : usual_lambda(data, model);
    const bool may_vanish = model.loss == Loss::logistic || is_ridge || model.l2 > 0;
    require(lambda != 0 || may_vanish, "{} needs λ > 0; at 0 it is --problem least-squares", kind);
    require(lambda >= 0 && std::isfinite(lambda), "{} needs a finite λ {} 0; got {}", kind,
            may_vanish ? "≥" : ">", lambda);
    model.*family.lambda = lambda;
  }
  return adopt_linear_model(kind, source, data, model);
}

ProblemClass as_problem_class(const ModelFamily& family) {
  ProblemClass row = family.about;
  const Loss loss = family.usual.loss;
  row.input = loss == Loss::squares || loss == Loss::equality
                  ? "samples and their targets, as LIBSVM or a table"
                  : "samples and their two labels, as LIBSVM or a table; the smaller label is −1";
  if (loss != Loss::equality)
    row.settings.push_back(
        {"intercept", "one more unknown, the last, without penalty; it adds Σvᵢ = 0 to the dual"});
  row.load = [family](const std::filesystem::path& path, const ProblemOptions& options) {
    return pose_model(family, path.filename().string(),
                      options.share.is_split()
                          ? read_dataset_share(path, options.reading, options.target, options.share,
                                               agents_over_processes(family, options))
                          : dataset_for(path, options),
                      options);
  };
  row.generate = [family](const ProblemOptions& options, std::uint64_t seed) {
    const Index n = options.size;
    const Index rows = family.is_wide ? (n + 1) / 2 : 2 * n;
    const auto whole = [&] { return random_samples(family.usual.loss, rows, n, seed); };
    return pose_model(family, fmt::format("random {}×{}, seed {}", rows, n, seed),
                      options.share.is_split()
                          ? share_of(whole(), options.share, agents_over_processes(family, options))
                          : whole(),
                      options);
  };
  return row;
}

}  // namespace

std::vector<ProblemClass> linear_model_classes() {
  std::vector<ProblemClass> rows;
  const auto add = [&](const ModelFamily& family) { rows.push_back(as_problem_class(family)); };
  const ProblemClass::Setting sparsity{"lambda", "by default ‖Aᵀb‖∞/10"};
  const ProblemClass::Setting agents{"agents", "among whom the rows are split in equal runs, by default 1"};
  const std::string squares = "max −½‖v‖² − ⟨b, v⟩";
  add({.about = {"least-squares", "min ½‖Ax − b‖²", squares + " subject to Aᵀv = 0"}});
  add({.about = {.name = "ridge",
                 .formula = "min ½‖Ax − b‖² + (λ/2)‖x‖²",
                 .dual = squares + " − ‖Aᵀv‖²/2λ",
                 .settings = {{"lambda", "by default 1"}}},
       .lambda = &LinearModel::l2});
  add({.about = {.name = "lasso",
                 .formula = "min ½‖Ax − b‖² + λ‖x‖₁",
                 .dual = squares + " subject to ‖Aᵀv‖∞ ≤ λ",
                 .settings = {sparsity, agents}},
       .lambda = &LinearModel::l1,
       .is_wide = true});
  add({.about = {.name = "elastic-net",
                 .formula = "min ½‖Ax − b‖² + λ‖x‖₁ + (μ/2)‖x‖²",
                 .dual = squares + " − ‖(|Aᵀv| − λ)₊‖²/2μ",
                 .settings = {sparsity, {"l2", "μ, by default 1"}}},
       .usual = {.l2 = 1},
       .lambda = &LinearModel::l1,
       .is_wide = true});
  add({.about = {.name = "group-lasso",
                 .formula = "min ½‖Ax − b‖² + λ Σ ‖xₖ‖, over groups xₖ of neighbouring features",
                 .dual = squares + " subject to ‖(Aᵀv)ₖ‖ ≤ λ",
                 .settings = {{"lambda", "by default a tenth of the greatest ‖(Aᵀb)ₖ‖"},
                              {"group-size", "by default 2; the last group may be shorter"}}},
       .usual = {.group_size = 2},
       .lambda = &LinearModel::group,
       .is_wide = true});
  add({.about = {"nonnegative-least-squares", "min ½‖Ax − b‖² subject to x ≥ 0",
                 squares + " subject to Aᵀv ≥ 0"},
       .usual = {.nonnegative = true}});
  add({.about = {.name = "logistic",
                 .formula = "min Σ ln(1 + exp(−bᵢ⟨aᵢ, x⟩)) + λ‖x‖₁",
                 .dual = "max −Σ pᵢ ln pᵢ + (1 − pᵢ) ln(1 − pᵢ) subject to ‖Aᵀv‖∞ ≤ λ, where pᵢ = −bᵢvᵢ",
                 .settings = {{"lambda", "by default ‖Aᵀb‖∞/20"}, agents}},
       .usual = {.loss = Loss::logistic},
       .lambda = &LinearModel::l1});
  add({.about = {.name = "svm",
                 .formula = "min ½‖x‖² + C Σ max(1 − bᵢ⟨aᵢ, x⟩, 0)",
                 .dual = "max −⟨b, v⟩ − ½‖Aᵀv‖² subject to 0 ≤ −bᵢvᵢ ≤ C",
                 .settings = {{"C", "by default 1"}}},
       .usual = {.loss = Loss::hinge, .l2 = 1}});
  add({.about = {"max-margin", "min ½‖x‖² subject to bᵢ⟨aᵢ, x⟩ ≥ 1",
                 "max −⟨b, v⟩ − ½‖Aᵀv‖² subject to bᵢvᵢ ≤ 0"},
       .usual = {.loss = Loss::margin, .l2 = 1}});
  add({.about = {"basis-pursuit", "min ‖x‖₁ subject to Ax = b", "max −⟨b, v⟩ subject to ‖Aᵀv‖∞ ≤ 1"},
       .usual = {.loss = Loss::equality, .l1 = 1},
       .is_wide = true});
  add({.about = {.name = "consensus",
                 .formula = "min Σ ½‖Aₖx − bₖ‖² + λ‖x‖₁, where agent k holds the rows Aₖ",
                 .dual = squares + " subject to ‖Aᵀv‖∞ ≤ λ",
                 .settings = {sparsity, {"agents", "by default 4, with equal runs of rows"}}},
       .usual = {.agents = 4},
       .lambda = &LinearModel::l1});
  return rows;
}

}  // namespace firmly::detail
