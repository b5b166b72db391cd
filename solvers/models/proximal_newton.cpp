#include <firmly/problems/models/centred_model.hpp>
#include <firmly/solvers/models/newton_descent.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

/// Counts the offers since the error last fell by a tenth.
class StallCounter {
 public:
  int count() const { return count_; }
  void note(const Referee& referee, bool has_moved) {
    const double error = referee.best().kkt.error();
    const bool has_improved = error < 0.9 * mark_;
    if (has_improved) mark_ = error;
    count_ = has_improved || has_moved ? 0 : count_ + 1;
  }

 private:
  double mark_ = std::numeric_limits<double>::infinity();
  int count_ = 0;
};

Vector original_unknowns(const NewtonDescent& descent, const Referee& referee) {
  const CentredModel* centred = centred_model_of(referee.problem());
  return centred == nullptr ? descent.x() : centred->to_original(descent.x());
}

/// With more features than samples, a small λ at once would let in more of them than the data can tell apart.
void approach_by_larger_weights(const ModelData& data, NewtonDescent& descent, const Referee& referee) {
  const double weight = data.model.l1 + data.model.group;
  if (weight == 0 || data.features() <= data.rows()) return;
  const Vector slope = data.matrix.transpose() * descent.multipliers();
  double larger = slope.lpNorm<Eigen::Infinity>() / 10;
  for (int stage = 0; stage < 20 && larger > 2 * weight && !referee.verdict(); ++stage) {
    descent.set_weight(larger);
    descent.step();
    if (!referee.verdict()) descent.step();
    larger /= 4;
  }
  descent.set_weight(weight);
}

StopReason descend_smooth_loss(const ModelData& data, Referee& referee) {
  const SmoothedLoss loss{data};
  NewtonDescent descent(loss, referee);
  approach_by_larger_weights(data, descent, referee);
  for (StallCounter stalls; stalls.count() < 20;) {
    const double fall = referee.verdict() ? 0 : descent.step(stalls.count() % 3 == 2);
    referee.offer(Candidate{.x = original_unknowns(descent, referee)});
    if (const auto verdict = referee.verdict()) return *verdict;
    stalls.note(referee, fall > 1e-11 * std::max(std::abs(referee.best().kkt.objective), 1e-10));
  }
  return StopReason::diverged;
}

/// One at which the first inner problem is easy: the penalty still matters as much as the loss.
double first_stiffness(const ModelData& data) {
  const LinearModel& model = data.model;
  const Vector correlation = data.matrix.transpose() * data.targets;
  const double pull = correlation.lpNorm<Eigen::Infinity>();
  const double row_square = data.matrix.squaredNorm() / static_cast<double>(data.rows());
  const double stiffness =
      (pull > 0 ? 10 * model.l1 / pull : model.l1) + model.l2 / (row_square > 0 ? row_square : 1);
  return model.loss == Loss::hinge ? std::min(stiffness, model.cost) : stiffness;
}

/// The method of multipliers. If the constraints cannot be met, the multipliers grow with the stiffness while
/// Aᵀv stays bounded, and so they or their changes become a certificate.
/// The rows of the data are those of the problem times these factors.
StopReason descend_by_multipliers(const ModelData& data, const Vector& factors, Referee& referee) {
  SmoothedLoss loss{data, Vector::Zero(data.rows()), first_stiffness(data)};
  NewtonDescent descent(loss, referee);
  const double target_size = std::max(data.targets.lpNorm<Eigen::Infinity>(), 1e-100);
  for (StallCounter stalls; stalls.count() < 100;) {
    Vector v;
    bool is_solved = false;
    int steps = 0;
    for (; steps < 30 && !is_solved && (steps == 0 || !referee.verdict()); ++steps) {
      const double fall = descent.step();
      v = descent.multipliers();
      is_solved = fall <= 1e-3 * (v - loss.centre).squaredNorm() / loss.stiffness ||
                  fall <= 1e-20 * std::abs(data.targets.dot(v));
    }
    const Vector own = factors.cwiseProduct(v);
    if (!referee.offer(Candidate{original_unknowns(descent, referee), own}) &&
        !referee.offer(Certificate{.ray = own}))
      referee.offer(Certificate{.ray = factors.cwiseProduct(v - loss.centre)});
    if (const auto verdict = referee.verdict()) return *verdict;
    stalls.note(referee, false);
    // The rounding of Ax enters v times the stiffness, which therefore has a ceiling.
    const double ceiling = (stalls.count() % 10 < 7 ? 1e6 : 1e3) * v.lpNorm<Eigen::Infinity>() / target_size;
    const double growth = !is_solved ? 1 : steps <= 8 ? 5 : 2;
    if (ceiling > 0) loss.stiffness = std::min(growth * loss.stiffness, ceiling);
    loss.centre = std::move(v);
  }
  return StopReason::diverged;
}

/// One stiffness serves every row, so equations in very different units are first brought to the same.
StopReason descend_kinked_loss(const ModelData& data, Referee& referee) {
  Vector factors = Vector::Ones(data.rows());
  if (data.model.loss != Loss::equality) return descend_by_multipliers(data, factors, referee);
  const int* rows = data.matrix.innerIndexPtr();
  Vector sizes = Vector::Zero(data.rows());
  for (Index at = 0; at < data.matrix.nonZeros(); ++at)
    sizes[rows[at]] = std::max(sizes[rows[at]], std::abs(data.matrix.valuePtr()[at]));
  const double small = 1e-4 * sizes.maxCoeff();
  if (std::none_of(sizes.begin(), sizes.end(), [&](double size) { return size > 0 && size < small; }))
    return descend_by_multipliers(data, factors, referee);
  // Powers of 2, which round nothing.
  for (Index i = 0; i < sizes.size(); ++i)
    factors[i] = sizes[i] > 1e-100 ? std::ldexp(1.0, -std::ilogb(sizes[i])) : 1;
  ModelData scaled = data;
  scaled.targets = factors.cwiseProduct(data.targets);
  for (Index at = 0; at < data.matrix.nonZeros(); ++at) scaled.matrix.valuePtr()[at] *= factors[rows[at]];
  return descend_by_multipliers(scaled, factors, referee);
}

}  // namespace

Solver proximal_newton_solver() {
  return {
      .name = "proximal-newton",
      .about =
          "for linear models: Newton steps on a working set, by coordinate descent and Cholesky factors or "
          "conjugate gradients; a loss with kinks is smoothed by the method of multipliers",
      .applies = [](const Problem& problem) { return model_data_of(problem) != nullptr; },
      .run =
          [](Referee& referee) {
            const CentredModel* centred = centred_model_of(referee.problem());
            const ModelData& data = centred == nullptr ? *model_data_of(referee.problem()) : centred->data;
            return data.is_smooth() ? descend_smooth_loss(data, referee) : descend_kinked_loss(data, referee);
          }};
}

}  // namespace firmly::detail
