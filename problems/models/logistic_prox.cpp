#include <firmly/problems/models/logistic_prox.hpp>

#include <cmath>
#include <utility>

namespace firmly::detail {

LogisticProx::LogisticProx(LinearMap samples, Vector labels, Index n)
    : samples_(std::move(samples)),
      labels_(std::move(labels)),
      x_(Vector::Zero(n)),
      residual_(n),
      product_(n),
      image_(labels_.size()),
      curvatures_(labels_.size()) {}

double LogisticProx::linearise(const Vector& x, ConstVectorRef z, double step) {
  samples_.apply(x, image_);
  for (Index i = 0; i < image_.size(); ++i) {
    const double miss = 1 / (1 + std::exp(labels_[i] * image_[i]));
    curvatures_[i] = miss * (1 - miss);
    image_[i] = -labels_[i] * miss;
  }
  samples_.adjoint(image_, residual_);
  residual_ = x - z + step * residual_;
  return residual_.norm();
}

void LogisticProx::find_direction(double step, double accuracy) {
  direction_.setZero(x_.size());
  search_ = left_ = -residual_;
  double square = left_.squaredNorm();
  const double enough = accuracy * accuracy * square;
  for (Index k = 0; k < 2 * x_.size() + 20 && square > enough; ++k) {
    samples_.apply(search_, image_);
    image_.array() *= curvatures_.array();
    samples_.adjoint(image_, product_);
    product_ = search_ + step * product_;
    const double length = square / search_.dot(product_);
    direction_ += length * search_;
    left_ -= length * product_;
    const double earlier = std::exchange(square, left_.squaredNorm());
    search_ = left_ + square / earlier * search_;
  }
}

void LogisticProx::operator()(ConstVectorRef z, double step, VectorRef out) {
  constexpr int most_steps = 200;
  constexpr int most_halvings = 30;
  double error = linearise(x_, z, step);
  for (int k = 0; k < most_steps && error > 1e-13 * (x_.norm() + z.norm()); ++k) {
    find_direction(step, 1e-3);
    // The residual's norm is the merit, since differences of values cancel long before it does.
    bool is_better = false;
    for (int halvings = 0; halvings < most_halvings && !is_better; ++halvings) {
      const double length = std::ldexp(1.0, -halvings);
      trial_ = x_ + length * direction_;
      const double reached = linearise(trial_, z, step);
      is_better = reached <= (1 - length / 10) * error;
      if (is_better) error = reached;
    }
    if (!is_better) break;
    x_.swap(trial_);
  }
  out = x_;
  if (!std::isfinite(error)) out.setConstant(error);
}

}  // namespace firmly::detail
