#pragma once

// Midpoint–radius arithmetic. Each operation carries the radii along and adds its own rounding, so a law is
// written as its theorem and holds no tolerance.

#include <firmly/reports/document.hpp>
#include <firmly/theory/vector.hpp>

#include <optional>
#include <string>

namespace firmly::detail {

/// A number that lies within `radius` of `value`. If either is not finite, it decides nothing.
struct Real {
  Real(double midpoint = 0, double error = 0) : value(midpoint), radius(error) {}
  static Real unknown();
  bool is_finite() const;

  double value;
  double radius;
};

/// A vector that lies within `radius()` of `value()`, in the Euclidean norm.
class Point {
 public:
  Point() = default;
  explicit Point(Vector midpoint, double radius = 0);
  static Point unknown(Index size);

  const Vector& value() const { return value_; }
  double radius() const { return radius_; }
  double length() const { return length_; }
  Index size() const { return value_.size(); }
  bool is_finite() const;

  /// The midpoint as a point in its own right, for where a law may choose any point.
  Point exact() const;
  Point widened(double by) const&;
  Point widened(double by) &&;
  /// Gives up its storage for another point.
  Vector into_value() && { return std::move(value_); }

 private:
  Vector value_;
  double radius_ = 0;
  double length_ = 0;
};

Real operator+(Real a, Real b);
Real operator-(Real a, Real b);
Real operator-(Real a);
Real operator*(Real a, Real b);
Real operator/(Real a, Real b);
Real abs(Real a);
Real square(Real a);
Real sqrt(Real a);

Point operator+(const Point& a, const Point& b);
Point operator-(const Point& a, const Point& b);
Point operator-(Point&& a, const Point& b);
Point operator*(Real factor, const Point& a);
Point operator/(const Point& a, Real divisor);
Real dot(const Point& a, const Point& b);
Real norm(const Point& a);
Real squared_norm(const Point& a);

/// (1 − weight)·a + weight·b.
Point mix(const Point& a, const Point& b, double weight);

enum class Outcome { undecided, holds, violated };

/// What one case says about one law.
class Comparison {
 public:
  /// Decides nothing.
  Comparison() = default;
  /// The relation fails by `sides.excess` (which is negative if there is room), and its terms have that size.
  Comparison(const Sides& sides, double terms);

  /// For facts that are not a comparison of numbers.
  static Comparison success();
  static Comparison failure(std::string message);

  /// Violated only if so for every value within the radii; holds only if the radius is small beside the
  /// terms.
  Outcome outcome() const { return outcome_; }
  bool violated() const { return outcome_ == Outcome::violated; }
  const std::optional<Sides>& sides() const { return sides_; }
  const std::string& message() const { return message_; }

  /// Gives the size of the terms where both sides are differences that cancel.
  Comparison beside(Real terms) const;
  /// Says which of a law's several relations this is; the text is kept only on a violation.
  Comparison saying(std::string_view message) &&;

 private:
  Outcome outcome_ = Outcome::undecided;
  std::optional<Sides> sides_;
  std::string message_;
};

Comparison operator<=(Real left, Real right);
Comparison operator>=(Real left, Real right);
Comparison equal(Real left, Real right);
Comparison equal(const Point& left, const Point& right);

/// Violated if either is; otherwise it holds if either could decide.
Comparison operator&(Comparison a, Comparison b);

/// The same over a range. It stops at the first violation, so what was shown last belongs to that.
template <class Range, class Relation>
Comparison for_all(const Range& items, const Relation& relation) {
  Comparison all;
  for (const auto& item : items) {
    all = std::move(all) & relation(item);
    if (all.violated()) break;
  }
  return all;
}

}  // namespace firmly::detail
