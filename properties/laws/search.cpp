#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/laws/search.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

/// Up to this dimension the whole Jacobian is taken; beyond, its action on a Krylov space of this size.
constexpr Index most_directions = 128;
constexpr int climbing_rounds = 6;

/// A chord this many radii long measures a constant to about that precision.
constexpr double radii_per_chord = 1e4;
constexpr double chord_share_of_point = 1.0 / 4096;

class ChordSearch {
 public:
  ChordSearch(const Probe& a, const ChordForm& form, double step) : a_(a), form_(form), step_(step) {}

  double chord_length(const Vector& base) const {
    const double length =
        std::max(radii_per_chord * a_.accuracy().radius(a_.view().forward.value_or(Oracle::resolvent), step_,
                                                        base.norm(), base.norm()),
                 chord_share_of_point * base.lpNorm<Eigen::Infinity>());
    return length > 0 ? length : chord_share_of_point;
  }

  /// The unit vector along which the form is least at this base point.
  Vector worst_direction(const Vector& base, const Vector& start) const {
    const Index n = base.size();
    const Index count = std::min(n, most_directions);
    const GraphPoint origin = at(base);
    const double length = chord_length(base);
    Matrix basis = Matrix::Identity(n, count);
    Matrix points(n, count);
    Matrix images(origin.image.size(), count);
    for (Index j = 0; j < count; ++j) {
      if (count < n)
        basis.col(j) =
            new_direction(basis.leftCols(j), j == 0 ? start : response(images.col(j - 1), basis.col(j - 1)));
      const GraphPoint moved = at(base + length * basis.col(j));
      points.col(j) = (moved.point.value() - origin.point.value()) / length;
      images.col(j) = (moved.image.value() - origin.image.value()) / length;
    }
    Matrix form = form_.point * gram(points) + form_.image * gram(images);
    if (form_.mixed != 0) {
      const Matrix cross = points.transpose() * images;
      form += form_.mixed / 2 * (cross + cross.transpose());
    }
    return form.allFinite() ? Vector(basis * symmetric_eigen(form).vectors.col(0)) : start.normalized();
  }

  /// A base point at which the form is lower along the direction: toward the origin, toward a zero of the
  /// operator, or along the direction itself, at lengths that fall from round to round.
  Vector climb(Vector base, const Vector& direction) const {
    double best = slack(base, direction);
    // Curvature often peaks at a zero of the operator, which strides of fixed lengths would pass by.
    for (int round = 0; round < 2; ++round) {
      const Vector nearer = toward_a_zero(base);
      const double value = slack(nearer, direction);
      if (!(value < best)) break;
      best = value;
      base = nearer;
    }
    double stride = std::max(base.lpNorm<Eigen::Infinity>(), 1.0);
    for (int round = 0; round < climbing_rounds; ++round, stride /= 3) {
      const Vector image = at(base).image.value();
      const Vector descent = image.size() == base.size() ? image.normalized() : direction;
      for (const Vector& move : {Vector(-0.9 * base), Vector(-stride * descent), Vector(stride * direction),
                                 Vector(-stride * direction)}) {
        if (const double value = slack(base + move, direction); value < best) {
          best = value;
          base += move;
          break;
        }
      }
    }
    return base;
  }

 private:
  GraphPoint at(const Vector& x) const { return graph_near(a_, Point(x), step_); }

  /// The point on the ray against the image at which the image is orthogonal to the ray, by bisection in the
  /// exponent.
  Vector toward_a_zero(const Vector& base) const {
    const Vector ray = -at(base).image.value().normalized();
    if (ray.size() != base.size()) return base;
    double short_of = chord_length(base);
    double past = std::max(base.norm(), 1.0) / chord_share_of_point;
    for (int halving = 0; halving < 12; ++halving) {
      const double middle = std::sqrt(short_of * past);
      (at(base + middle * ray).image.value().dot(ray) < 0 ? short_of : past) = middle;
    }
    return base + short_of * ray;
  }

  /// The form on one chord, per unit length squared, with its radius against it so that noise is no gain.
  double slack(const Vector& base, const Vector& direction) const {
    const double length = chord_length(base);
    const GraphPoint from = at(base);
    const GraphPoint to = at(base + length * direction);
    const Real value = form_.on({to.point - from.point, to.image - from.image});
    return value.is_finite() ? (value.value + value.radius) / (length * length)
                             : std::numeric_limits<double>::infinity();
  }

  /// The next vector of the Krylov space: of AᵀA where there is an adjoint, and else of the Jacobian.
  Vector response(const Vector& image, const Vector& direction) const {
    if (a_.has(Oracle::adjoint)) return a_.image(Oracle::adjoint, Point(image.normalized())).value();
    return image.size() == direction.size() ? image : direction;
  }

  /// The part of the candidate that is orthogonal to the basis, or of a coordinate vector if nothing is left.
  static Vector new_direction(const Matrix& basis, Vector candidate) {
    for (Index spare = basis.cols();; ++spare) {
      candidate.normalize();
      for (int pass = 0; pass < 2; ++pass) candidate -= basis * (basis.transpose() * candidate);
      if (candidate.norm() > chord_share_of_point) return candidate.normalized();
      candidate = Vector::Unit(basis.rows(), spare % basis.rows());
    }
  }

  const Probe& a_;
  ChordForm form_;
  double step_;
};

}  // namespace

Real ChordForm::on(const GraphPoint& chord) const {
  const Real value = point * squared_norm(chord.point) + image * squared_norm(chord.image);
  return mixed == 0 ? value : value + mixed * dot(chord.point, chord.image);  // The two may differ in length.
}

void aim_chord(const Probe& a, Case& c, const ChordForm& form) {
  const ChordSearch search(a, form, c.step);
  const Vector ramp = Vector::LinSpaced(c.x.size(), 1, 2).array().square().sin();
  Vector direction = search.worst_direction(c.x.value(), ramp + c.y.value().normalized());
  const Vector base = search.climb(c.x.value(), direction);
  if (base != c.x.value()) direction = search.worst_direction(base, direction);
  c.x = Point(base);
  c.y = Point(base + search.chord_length(base) * direction);
}

}  // namespace firmly::detail
