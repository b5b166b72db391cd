#pragma once

#include <firmly/properties/laws/bounded.hpp>
#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/subject.hpp>

#include <stdexcept>

namespace firmly::detail {

/// How closely a case is examined. Every case gets a first look, with radii from the declared accuracy and
/// the slopes that are known. One that seems to violate its law gets a careful look, and only that can
/// convict.
struct Scrutiny {
  bool careful = false;  ///< Measure local slopes by calls at neighbouring points, and keep what is shown.
  std::optional<double> accuracy;  ///< In place of the declared relative accuracy.
  std::vector<Quantity> shown;

  /// The last few values of this look. Laws ask for one again and again, and a call to a program is costly.
  struct Remembered {
    const Subject* subject;
    Oracle oracle;
    Vector x;
    double value;
  };
  std::vector<Remembered> values;
};

/// An oracle gave no usable answer to a lawful input.
class OracleFailure : public std::runtime_error {
 public:
  OracleFailure(const std::string& message, Oracle asked, Vector at, double with_step)
      : std::runtime_error(message), oracle(asked), input(std::move(at)), step(with_step) {}
  Oracle oracle;
  Vector input;
  double step;
};

/// Thrown by a backend whose call cost it its life, which is therefore not repeated lightly.
class SubjectLost : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown by a backend that did not try to answer. That decides nothing.
class SubjectUnavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A point of an operator's graph: `image` ∈ A(`point`).
struct GraphPoint {
  Point point;
  Point image;
};

/// A subject as a law sees it: answers come with error radii. An answer that cannot be had for a lawful
/// reason (overflow, an input beyond the declared range, a gradient that does not exist) is unknown, and
/// decides nothing. Any other failure throws OracleFailure.
class Probe {
 public:
  Probe(const Subject& subject, Scrutiny& scrutiny);

  const Subject& subject() const { return *subject_; }
  const Claims& claims() const { return subject_->claims(); }
  const OperatorView& view() const { return view_; }
  bool has(Oracle oracle) const { return subject_->has(own(oracle)); }
  bool careful() const { return scrutiny_->careful; }
  /// The declared accuracy, or the one on trial.
  Accuracy accuracy() const;

  /// The conjugate function: `value` and `resolvent` change places with their conjugate forms.
  Probe conjugate() const;

  /// Any oracle at the midpoint of x, with the radius of the answer alone. A scalar has one entry.
  Point ask(Oracle oracle, const Point& x, double step = 0) const;

  /// `slope` is the norm of a subgradient there, if one is known.
  Real value(const Point& x, double slope = 0) const { return scalar(Oracle::value, x, slope); }
  Real support(const Point& x, double slope = 0) const { return scalar(Oracle::support, x, slope); }
  /// Whether a set contains the midpoint, or a function is finite there.
  bool accepts(const Point& x) const;

  /// The prox, the projection or the resolvent.
  Point resolvent(const Point& x, double step) const { return stepped(view_.resolvent, x, step); }
  Point inverse_resolvent(const Point& x, double step) const {
    return stepped(view_.inverse_resolvent, x, step);
  }
  Point project(const Point& x) const { return resolvent(x, 1); }

  /// The gradient of a function, or the image under anything else.
  Point apply(const Point& x) const;
  /// `apply`, `adjoint`, `gradient` or `subgradient`.
  Point image(Oracle oracle, const Point& x) const;

  /// (p, (x − p)/t) for p = J(tA)x.
  GraphPoint graph_by_resolvent(const Point& x, double step) const;
  /// x with the radius by which a membership test may be lenient.
  Point tolerated(const Point& x) const;

  /// Names a value for the counterexample, and returns it.
  Point show(std::string_view name, Point point) const;
  Real show(std::string_view name, Real number) const;

 private:
  Oracle own(Oracle oracle) const;
  Real scalar(Oracle oracle, const Point& x, double slope) const;
  Point stepped(std::optional<Oracle> oracle, const Point& x, double step) const;
  /// The answer, or NaN if it is unknown.
  Vector answer(Oracle oracle, const Vector& x, double step) const;
  double scalar_answer(Oracle oracle, const Vector& x) const;
  bool is_excused(Oracle oracle, const Vector& x, double step) const;
  bool is_in_range(const Point& x) const;
  double reach(const Point& x) const;
  void keep(Quantity quantity) const;

  const Subject* subject_;
  Scrutiny* scrutiny_;
  OperatorView view_;
  bool conjugated_ = false;
};

/// Steps of the given length that explore round a point: along each coordinate in a few dimensions, and along
/// a fixed sample of sign patterns in many.
std::vector<Vector> probing_steps(Index n, double length);

}  // namespace firmly::detail
