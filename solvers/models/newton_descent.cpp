#include <firmly/problems/models/weighted_gram.hpp>
#include <firmly/solvers/models/newton_descent.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

double largest_multiplier(const LinearModel& model) {
  return model.loss == Loss::hinge ? model.cost : std::numeric_limits<double>::infinity();
}

}  // namespace

Vector SmoothedLoss::gradient(const Vector& y) const {
  const Vector& b = data.targets;
  if (data.model.loss == Loss::squares) return y - b;
  if (data.model.loss == Loss::equality) return centre + stiffness * (y - b);
  const double most = largest_multiplier(data.model);
  Vector v(y.size());
  for (Index i = 0; i < y.size(); ++i) {
    v[i] = -b[i] * (data.model.loss == Loss::logistic
                        ? 1 / (1 + std::exp(b[i] * y[i]))
                        : std::clamp(stiffness * (1 - b[i] * y[i]) - b[i] * centre[i], 0.0, most));
  }
  return v;
}

Vector SmoothedLoss::curvature(const Vector& gradient) const {
  if (!data.has_labels()) return Vector::Constant(gradient.size(), stiffness);
  const double most = largest_multiplier(data.model);
  Vector weights = gradient.cwiseAbs();
  for (double& p : weights) {
    if (data.model.loss == Loss::logistic) {
      p *= std::max(1 - p, 1e-6);
    } else {
      p = p > 0 && p < most ? stiffness : 0;
    }
  }
  return weights;
}

NewtonDescent::NewtonDescent(const SmoothedLoss& loss, Referee& referee)
    : loss_(loss),
      data_(loss.data),
      referee_(referee),
      weight_(data_.model.l1 + data_.model.group),
      x_(Vector::Zero(data_.unknowns())),
      y_(Vector::Zero(data_.rows())),
      squares_(data_.unknowns()) {
  for (Index j = 0; j < squares_.size(); ++j) squares_[j] = data_.matrix.col(j).squaredNorm();
}

PenaltyBlock NewtonDescent::block_at(Index first) const {
  const LinearModel& model = data_.model;
  if (first >= data_.features()) return {.first = first};
  const Index size = model.group > 0 ? std::min(model.group_size, data_.features() - first) : 1;
  return {first, size, weight_, model.nonnegative};
}

void NewtonDescent::choose_working_set(const Vector& slope) {
  // With a constant Hessian, one Gram matrix of a few columns serves every step.
  const bool takes_all = !data_.has_labels() && data_.unknowns() <= 200;
  std::vector<Index> chosen;
  std::vector<std::pair<double, Index>> waiting;
  for (Index first = 0; first < data_.unknowns();) {
    const PenaltyBlock block = block_at(first);
    first += block.size;
    const double square = squares_.segment(block.first, block.size).sum();
    if (square == 0) continue;
    if (takes_all || !block.has_kink() || x_.segment(block.first, block.size).squaredNorm() > 0) {
      chosen.push_back(block.first);
      continue;
    }
    const double pull =
        block.nonnegative ? -slope[block.first] : slope.segment(block.first, block.size).norm();
    if (pull > block.weight) waiting.emplace_back((block.weight - pull) / std::sqrt(square), block.first);
  }
  const std::size_t admitted =
      std::min(waiting.size(), std::max<std::size_t>({64, chosen.size(), waiting.size() / 20}));
  std::ranges::nth_element(waiting, waiting.begin() + static_cast<Index>(admitted));
  for (std::size_t k = 0; k < admitted; ++k) chosen.push_back(waiting[k].second);
  std::ranges::sort(chosen);
  columns_.clear();
  blocks_.clear();
  entries_ = 0;
  for (const Index first : chosen) {
    blocks_.push_back(block_at(first));
    blocks_.back().first = std::ssize(columns_);
    for (Index j = first; j < first + blocks_.back().size; ++j) {
      columns_.push_back(j);
      entries_ += static_cast<double>(data_.matrix.col(j).nonZeros());
    }
  }
}

const Matrix* NewtonDescent::affordable_gram(const Vector& weights) {
  if (columns_ == gram_columns_ && gram_weights_.size() > 0 && weights == gram_weights_) return &gram_;
  const auto width = static_cast<double>(columns_.size());
  const auto rows = static_cast<double>(data_.rows());
  const auto weighted = static_cast<double>((weights.array() > 0).count());
  const double cost =
      weighted * std::pow(entries_ / rows, 2) / 2 + std::pow(width, 3) / 8 + 10 * width * width;
  if (width > 2500 || cost > 1e6 + 50 * entries_ + credit_) return nullptr;
  gram_columns_ = columns_;
  gram_weights_ = weights;
  gram_ = weighted_gram(data_.matrix, columns_, weights);
  return &gram_;
}

/// Along the step, the objective is at most the loss plus linear·t + quadratic·t²/2, whose slope at 0 is
/// −descent. Only slopes are compared, since values lose their digits near the solution.
double NewtonDescent::step_length(const Vector& image, double linear, double quadratic,
                                  double descent) const {
  const auto slope_at = [&](double t) {
    return loss_.gradient(y_ + t * image).dot(image) + linear + t * quadratic;
  };
  double above = slope_at(1);
  if (above <= 0 || above + slope_at(0.5) < -0.1 * descent) return 1;
  double below = -descent;
  double low = 0;
  double high = 1;
  for (int trial = 0; trial < 100 && high - low > 1e-6 * high; ++trial) {
    const double share = trial % 2 == 0 ? below / (below - above) : 0.5;
    const double t = low + std::clamp(share, 1e-3, 0.999) * (high - low);
    const double slope = slope_at(t);
    if (std::abs(slope) <= 1e-2 * descent) return t;
    (slope < 0 ? low : high) = t;
    (slope < 0 ? below : above) = slope;
  }
  return high;
}

double NewtonDescent::step(bool is_careful) {
  const double l2 = data_.model.l2;
  const Vector v = multipliers();
  const Vector weights = loss_.curvature(v);
  Vector slope = data_.matrix.transpose() * v;
  slope.head(data_.features()) += l2 * x_.head(data_.features());
  choose_working_set(slope);

  const Index size = std::ssize(columns_);
  const double damping = data_.is_smooth() || !data_.has_labels() ? 1e-30 : 1e-15 * loss_.stiffness;
  Vector start(size);
  Vector own_slope(size);
  Vector shift(size);
  for (Index k = 0; k < size; ++k) {
    const Index j = columns_[k];
    start[k] = x_[j];
    own_slope[k] = slope[j];
    shift[k] = (j < data_.features() ? l2 : 0) + (squares_[j] > 0 ? damping * squares_[j] : 1e-200);
  }
  LocalQuadratic quadratic(data_.matrix, columns_, weights, is_careful ? nullptr : affordable_gram(weights),
                           own_slope, std::move(shift));
  const std::int64_t earlier = referee_.best().iterations;
  const StepEffort effort{.gradient_steps = (is_careful ? 200 : 30) + earlier / 4,
                          .reduction = is_careful ? 1e-10 : 1e-2,
                          .proceed = [this] {
                            referee_.count(1, 2);
                            return !referee_.verdict();
                          }};
  const Vector end = penalised_step(quadratic, blocks_, start, effort);
  const std::int64_t passes = referee_.best().iterations - earlier;
  referee_.count(passes == 0 ? 1 : 0, 3);
  if (!quadratic.is_dense()) credit_ = credit_ / 2 + 2 * entries_ * static_cast<double>(passes);

  const Vector move = end - start;
  const double kinks = penalty_change(blocks_, start, end);
  const double descent = -own_slope.dot(move) - kinks;
  if (!(descent > 0) || !std::isfinite(descent)) return 0;
  Vector whole = Vector::Zero(x_.size());
  for (Index k = 0; k < size; ++k) whole[columns_[k]] = move[k];
  const auto penalised = whole.head(data_.features());
  const double length =
      data_.has_labels()
          ? step_length(data_.matrix * whole, kinks + l2 * penalised.dot(x_.head(data_.features())),
                        l2 * penalised.squaredNorm(), descent)
          : 1;
  x_ += length * whole;
  y_.noalias() = data_.matrix * x_;
  return descent;
}

}  // namespace firmly::detail
