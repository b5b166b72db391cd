#pragma once

// A law of your own, for firmly's runner. <firmly/properties/assessment.hpp> puts it to a subject.

#include <firmly/properties/laws/bounded.hpp>
#include <firmly/theory/subject.hpp>

namespace firmly {

struct OwnLaw;

namespace detail {
class Probe;
struct Case;
struct Property;

/// Throws std::invalid_argument for a law without a name or a check, or with an unknown input.
Property own_law_property(const Subject& subject, const OwnLaw& law);
}  // namespace detail

// A `Real` or a `Point` carries an error radius through +, −, *, /, abs, sqrt and the functions below.
// `<=`, `>=` and `equal` give a `Comparison`, and `&` joins two.
using detail::Comparison;
using detail::dot;
using detail::equal;
using detail::norm;
using detail::Point;
using detail::Real;
using detail::squared_norm;

/// A subject as a law sees it: each answer has the radius that follows from the declared accuracy. Each call
/// throws std::invalid_argument if the subject lacks that oracle, or takes another length.
class Oracles {
 public:
  const Subject& subject() const;

  Real value(const Point& x) const;
  Point prox(const Point& x, double step) const;
  Point gradient(const Point& x) const;
  Point subgradient(const Point& x) const;
  Real conjugate_value(const Point& x) const;
  Point conjugate_prox(const Point& x, double step) const;
  Point project(const Point& x) const;
  /// At the midpoint of x.
  bool contains(const Point& x) const;
  Real support(const Point& x) const;
  Point apply(const Point& x) const;
  Point resolvent(const Point& x, double step) const;
  Point inverse_resolvent(const Point& x, double step) const;
  Point adjoint(const Point& x) const;

  /// Names a value for the counterexample, and returns it.
  Point show(std::string_view name, Point point) const;
  Real show(std::string_view name, Real number) const;

 private:
  friend detail::Property detail::own_law_property(const Subject&, const OwnLaw&);
  explicit Oracles(const detail::Probe& probe) : probe_(&probe) {}
  const detail::Probe& having(Oracle oracle, const Point& x) const;

  const detail::Probe* probe_;
};

/// The inputs of one trial. Each throws std::invalid_argument unless the law lists it.
class LawCase {
 public:
  const Point& x() const;
  const Point& y() const;  ///< Often close to x.
  const Point& z() const;
  const Point& v() const;  ///< In the output space of a linear map.
  double step() const;
  double other_step() const;
  double weight() const;  ///< In (0, 1), and often very small.

 private:
  friend detail::Property detail::own_law_property(const Subject&, const OwnLaw&);
  LawCase(const detail::Case& drawn, const std::function<void(std::string_view)>& insist_on)
      : drawn_(&drawn), insist_on_(&insist_on) {}

  const detail::Case* drawn_;
  const std::function<void(std::string_view)>* insist_on_;
};

struct OwnLaw {
  std::string name{};
  std::string statement{};
  /// Those that are drawn, shrunk and shown, with spaces between, as in "x y step".
  std::string inputs = "x";
  /// An empty `Comparison` decides nothing, as where a hypothesis fails.
  std::function<Comparison(const Oracles&, const LawCase&)> check{};
};

}  // namespace firmly
