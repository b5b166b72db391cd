#pragma once

#include <firmly/theory/vector.hpp>

#include <optional>

namespace firmly {

/// A parameter that is one number for every coordinate, or a vector with a number for each.
/// Only the second form fixes the dimension of the subject.
class Coefficients {
 public:
  Coefficients(double uniform) : values_(Vector::Constant(1, uniform)), uniform_(true) {}
  template <class Derived>
  Coefficients(const Eigen::MatrixBase<Derived>& each) : values_(each) {}

  bool is_uniform() const { return uniform_; }
  std::optional<Index> dimension() const { return uniform_ ? std::nullopt : std::optional(values_.size()); }
  double operator[](Index i) const { return values_[uniform_ ? 0 : i]; }

  /// The numbers as given: one, or one for each coordinate.
  const Vector& values() const { return values_; }

  /// The first n coefficients, as an expression that refers to this object.
  auto array(Index n) const {
    return Eigen::ArrayXd::NullaryExpr(n, [this](Index i) { return (*this)[i]; });
  }

 private:
  Vector values_;
  bool uniform_ = false;
};

}  // namespace firmly
