#include <firmly/solvers/models/face_factor.hpp>
#include <firmly/solvers/models/penalised_step.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

/// The z that minimises Σ (dᵢzᵢ²/2 − cᵢzᵢ) + w‖z‖ is cᵢr/(dᵢr + w), where r = ‖z‖ solves ‖c/(dr + w)‖ = 1.
/// Newton's method on the reciprocal of that norm climbs to r from 0.
Vector shrunk_group(const Vector& pull, const Vector& curvature, double weight) {
  double radius = 0;
  Vector unit = pull / weight;
  for (int step = 0; step < 50 && unit.norm() > 1 + 1e-15; ++step) {
    double rate = 0;
    for (Index i = 0; i < pull.size(); ++i)
      rate += unit[i] * unit[i] * curvature[i] / (curvature[i] * radius + weight);
    radius += (unit.norm() - 1) * unit.squaredNorm() / rate;
    for (Index i = 0; i < pull.size(); ++i) unit[i] = pull[i] / (curvature[i] * radius + weight);
  }
  return radius * unit;
}

/// The blocks on which the penalty is smooth, numbered afresh.
struct SmoothFace {
  std::vector<Index> unknowns;
  std::vector<PenaltyBlock> blocks;
  Vector point;
  Vector slope;          ///< Of the quadratic.
  Vector penalty_slope;  ///< Of the penalty.

  /// Where along a direction a block first turns its back on where it is now, which for one unknown is at 0.
  double crossing(const PenaltyBlock& block, const Vector& direction) const {
    const auto here = point.segment(block.first, block.size);
    const double approach = -here.dot(direction.segment(block.first, block.size));
    return block.has_kink() && approach > 0 ? here.squaredNorm() / approach
                                            : std::numeric_limits<double>::infinity();
  }

  double first_crossing(const Vector& direction) const {
    double first = std::numeric_limits<double>::infinity();
    for (const PenaltyBlock& block : blocks) first = std::min(first, crossing(block, direction));
    return first;
  }

  /// Whether so many blocks cross within this step that it is not worth refining.
  bool is_left_by(const Vector& step) const {
    const auto crosses = [&](const PenaltyBlock& block) { return crossing(block, step) < 1; };
    return std::ranges::count_if(blocks, crosses) > 4 + std::ssize(blocks) / 100;
  }

  /// A step along a direction, after which the blocks that have crossed are zero.
  Vector stepped(const Vector& direction, double length) const {
    Vector next = point + length * direction;
    for (const PenaltyBlock& block : blocks) {
      if (crossing(block, direction) <= length) next.segment(block.first, block.size).setZero();
    }
    return next;
  }

  /// Adds the product with the Hessian of a group's norm, which is (w/‖z‖)(I − zzᵀ/‖z‖²).
  void add_bending(const PenaltyBlock& block, ConstVectorRef direction, VectorRef product) const {
    const auto here = point.segment(block.first, block.size);
    const double square = here.squaredNorm();
    product += block.weight / std::sqrt(square) * (direction - here.dot(direction) / square * here);
  }
};

class BlockDescent {
 public:
  BlockDescent(LocalQuadratic& quadratic, const std::vector<PenaltyBlock>& blocks, Vector start,
               const StepEffort& effort)
      : quadratic_(quadratic), blocks_(blocks), effort_(effort), z_(std::move(start)) {}

  Vector run() && {
    if (std::ranges::none_of(blocks_, &PenaltyBlock::has_kink)) {
      descend_on_face();
      return std::move(z_);
    }
    const bool is_dense = quadratic_.is_dense();
    double total = 0;
    for (int round = 0; round < (is_dense ? 30 : 3); ++round) {
      for (int pass = 0; pass < (is_dense ? 10 : 5); ++pass) {
        const double progress = sweep();
        total += progress;
        const bool has_settled = round > 0 && progress <= (is_dense ? 1e-14 : 1e-6) * total;
        if (!proceed() || (pass == 0 && has_settled)) return std::move(z_);
        if (progress <= 1e-4 * total) break;
      }
      descend_on_face();
      if (has_stopped_) break;
    }
    return std::move(z_);
  }

 private:
  bool proceed() {
    has_stopped_ = has_stopped_ || !effort_.proceed();
    return !has_stopped_;
  }

  /// Returns the square of the move, weighted by the curvature.
  double set(Index k, double value) {
    const double change = value - z_[k];
    if (change == 0) return 0;
    quadratic_.move(k, change);
    z_[k] = value;
    return quadratic_.diagonal(k) * change * change;
  }

  double sweep() {
    double progress = 0;
    for (const PenaltyBlock& block : blocks_) progress += block.size == 1 ? relax(block) : relax_group(block);
    return progress;
  }

  double relax(const PenaltyBlock& block) {
    const double curvature = quadratic_.diagonal(block.first);
    const double pull = curvature * z_[block.first] - quadratic_.slope(block.first);
    const double value = (pull - std::clamp(pull, -block.weight, block.weight)) / curvature;
    return set(block.first, block.nonnegative ? std::max(value, 0.0) : value);
  }

  /// A block of H is at most its size times its diagonal, whatever the units of its columns.
  double relax_group(const PenaltyBlock& block) {
    Vector curvature(block.size);
    Vector pull(block.size);
    for (Index i = 0; i < block.size; ++i) {
      curvature[i] = static_cast<double>(block.size) * quadratic_.diagonal(block.first + i);
      pull[i] = curvature[i] * z_[block.first + i] - quadratic_.slope(block.first + i);
    }
    const Vector next = shrunk_group(pull, curvature, block.weight);
    double progress = 0;
    for (Index i = 0; i < block.size; ++i) progress += set(block.first + i, next[i]);
    return progress;
  }

  SmoothFace current_face() const {
    SmoothFace face;
    for (PenaltyBlock block : blocks_) {
      if (block.has_kink() && z_.segment(block.first, block.size).squaredNorm() == 0) continue;
      const Index first = std::exchange(block.first, std::ssize(face.unknowns));
      face.blocks.push_back(block);
      for (Index k = first; k < first + block.size; ++k) face.unknowns.push_back(k);
    }
    const Index size = std::ssize(face.unknowns);
    face.point = face.slope = face.penalty_slope = Vector::Zero(size);
    for (Index i = 0; i < size; ++i) {
      face.point[i] = z_[face.unknowns[i]];
      face.slope[i] = quadratic_.slope(face.unknowns[i]);
    }
    for (const PenaltyBlock& block : face.blocks) {
      const auto here = face.point.segment(block.first, block.size);
      if (block.weight > 0)
        face.penalty_slope.segment(block.first, block.size) = here / here.norm() * block.weight;
    }
    return face;
  }

  void move_to(const SmoothFace& face, const Vector& point) {
    for (Index i = 0; i < point.size(); ++i) set(face.unknowns[i], point[i]);
  }

  void descend_on_face() {
    const SmoothFace face = current_face();
    if (face.unknowns.empty()) return;
    if (!quadratic_.is_dense()) return search(face, conjugate_gradients(face));
    Matrix hessian = quadratic_.block(face.unknowns);
    bool has_groups = false;
    for (const PenaltyBlock& block : face.blocks) {
      for (Index i = 0; block.size > 1 && i < block.size; ++i) {
        has_groups = true;
        face.add_bending(block, Vector::Unit(block.size, i),
                         hessian.col(block.first + i).segment(block.first, block.size));
      }
    }
    FaceFactor factor(std::move(hessian));
    has_groups ? search(face, factor.solve(-face.slope - face.penalty_slope)) : walk(face, factor);
    proceed();
  }

  /// To the least point of the face. Unknowns that reach zero on the way stay there.
  void walk(SmoothFace face, FaceFactor& factor) {
    while (!face.unknowns.empty()) {
      const Vector direction = factor.solve(-face.slope - face.penalty_slope);
      if (!direction.allFinite()) return;
      const double length = std::min(face.first_crossing(direction), 1.0);
      const Vector next = face.stepped(direction, length);
      move_to(face, next);
      if (length == 1 || !proceed()) return;
      for (Index i = next.size() - 1; i >= 0; --i) {
        if (face.blocks[i].has_kink() && next[i] * next[i] == 0) factor.remove(i);
      }
      face = current_face();
    }
  }

  /// Backtracks, by way of the first crossing, until the objective falls.
  void search(const SmoothFace& face, const Vector& direction) {
    const double crossing = face.first_crossing(direction);
    double length = 1;
    for (int trial = 0; trial < 20; ++trial) {
      const Vector next = face.stepped(direction, length);
      const Vector change = next - face.point;
      const Vector mean_slope = face.slope + quadratic_.times(face.unknowns, change) / 2;
      if (mean_slope.dot(change) + penalty_change(face.blocks, face.point, next) < 0)
        return move_to(face, next);
      const double shorter = trial < 8 ? length / 3 : 0;
      length = length > crossing ? std::max(shorter, crossing) : length / 2;
    }
  }

  Vector conjugate_gradients(const SmoothFace& face) {
    Vector diagonal(face.point.size());
    for (const PenaltyBlock& block : face.blocks) {
      const double bending =
          block.size > 1 ? block.weight / face.point.segment(block.first, block.size).norm() : 0;
      for (Index i = block.first; i < block.first + block.size; ++i)
        diagonal[i] = quadratic_.diagonal(face.unknowns[i]) + bending;
    }
    Vector residual = -face.slope - face.penalty_slope;
    Vector solution = Vector::Zero(residual.size());
    Vector direction = residual.cwiseQuotient(diagonal);
    double square = residual.dot(direction);
    const double enough = effort_.reduction * effort_.reduction * square;
    for (Index step = 0; step < effort_.gradient_steps && square > enough; ++step) {
      Vector product = quadratic_.times(face.unknowns, direction);
      for (const PenaltyBlock& block : face.blocks) {
        if (block.size == 1) continue;
        face.add_bending(block, direction.segment(block.first, block.size),
                         product.segment(block.first, block.size));
      }
      const double curvature = direction.dot(product);
      if (!(curvature > 1e-20 * direction.dot(diagonal.cwiseProduct(direction)))) break;
      solution += square / curvature * direction;
      residual -= square / curvature * product;
      const Vector scaled = residual.cwiseQuotient(diagonal);
      const double previous = std::exchange(square, residual.dot(scaled));
      direction = scaled + square / previous * direction;
      if (!proceed() || (step % 4 == 3 && face.is_left_by(solution))) break;
    }
    return solution;
  }

  LocalQuadratic& quadratic_;
  const std::vector<PenaltyBlock>& blocks_;
  const StepEffort& effort_;
  Vector z_;
  bool has_stopped_ = false;
};

}  // namespace

double penalty_change(const std::vector<PenaltyBlock>& blocks, const Vector& from, const Vector& to) {
  double sum = 0;
  for (const PenaltyBlock& block : blocks) {
    const auto before = from.segment(block.first, block.size);
    const auto after = to.segment(block.first, block.size);
    const double lengths = before.norm() + after.norm();
    if (lengths > 0) sum += block.weight * (after - before).dot(after + before) / lengths;
  }
  return sum;
}

Vector penalised_step(LocalQuadratic& quadratic, const std::vector<PenaltyBlock>& blocks, Vector start,
                      const StepEffort& effort) {
  return BlockDescent(quadratic, blocks, std::move(start), effort).run();
}

}  // namespace firmly::detail
