#include <firmly/properties/sampling/drawing.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

/// Cuts each draw of 64 bits into several small ones.
class Dice {
 public:
  explicit Dice(Source& source) : source_(source) {}

  /// From 0 to sides − 1.
  unsigned roll(unsigned sides) {
    if (left_ == 0) {
      bits_ = source_.bits();
      left_ = 4;
    }
    --left_;
    const auto slice = static_cast<unsigned>(bits_ & 0xffffU);
    bits_ >>= 16U;
    return (slice * sides) >> 16U;
  }

  bool percent(unsigned share) { return roll(100) < share; }

 private:
  Source& source_;
  std::uint64_t bits_ = 0;
  int left_ = 0;
};

/// Roughly normal, with a full mantissa and tails out to ±4.
inline double bell(Source& source) {
  const double u = 2 * source.uniform() - 1;
  const double square = u * u;
  return u * (1.3 + 2.7 * square * square * square);
}

double draw_scale(Source& source, Dice& dice, double max_abs, double step) {
  const unsigned kind = dice.roll(100);
  if (kind < 35) return 1;
  if (kind < 50) return step;
  if (kind < 57) return std::sqrt(step);
  if (kind < 80) return source.log_uniform(0.02, 50);
  return source.log_uniform(std::min(1 / max_abs, max_abs * 1e-6), max_abs);
}

/// Sometimes gives all entries one sign, sorts them, or makes them small.
void finish_shape(Dice& dice, Vector& shape) {
  const unsigned finish = dice.roll(100);
  if (finish < 15) shape = shape.cwiseAbs();
  if (finish >= 15 && finish < 19) shape = -shape.cwiseAbs();
  if (finish >= 12 && finish < 24 && dice.percent(30)) std::sort(shape.begin(), shape.end());
  if (finish >= 92) shape /= static_cast<double>(shape.size());  // Inside the unit balls in any dimension.
}

Vector draw_shape(Source& source, Dice& dice, Index n) {
  const unsigned kind = dice.roll(100);
  if (kind < 3) return Vector::Zero(n);
  Vector shape(n);
  if (kind < 9) {  // One entry, often the last, which the tail of a loop handles.
    shape.setZero();
    shape[dice.percent(40) ? n - 1 : source.integer(0, n - 1)] =
        dice.percent(50) ? bell(source) : dice.roll(7) - 3.0;
  } else if (kind < 27) {  // Halves or whole numbers: ties, and kinks hit exactly.
    const double unit = dice.percent(50) ? 1 : 0.5;
    for (double& entry : shape) entry = unit * (dice.roll(9) - 4.0);
  } else if (kind < 33) {  // One size throughout.
    const double size = bell(source);
    const bool signs = dice.percent(50);
    for (double& entry : shape) entry = signs && dice.percent(50) ? -size : size;
  } else if (kind < 42) {  // Mixed scales.
    for (double& entry : shape) entry = std::ldexp(bell(source), static_cast<int>(dice.roll(29)) - 20);
  } else {
    const unsigned zeros = kind < 56 ? 40 : 0;
    for (double& entry : shape) entry = zeros > 0 && dice.percent(zeros) ? 0 : bell(source);
  }
  finish_shape(dice, shape);
  return shape;
}

Vector within(Vector x, double max_abs) {
  const double largest = x.lpNorm<Eigen::Infinity>();
  if (largest > max_abs) x = (x * (max_abs / largest)).cwiseMin(max_abs).cwiseMax(-max_abs);
  return x;
}

/// A second point: independent of x, close to it, different in one entry, or on its ray.
Vector draw_partner(Source& source, const Vector& x, double max_abs, double step) {
  Dice dice(source);
  const unsigned kind = dice.roll(100);
  if (kind < 45) return draw_vector(source, x.size(), max_abs, step);
  if (kind < 52) return within(bell(source) * x, max_abs);
  const double size = x.lpNorm<Eigen::Infinity>();
  const double distance = std::ldexp(size > 0 ? size : 1, -static_cast<int>(dice.roll(15)));
  Vector partner = x;
  if (kind < 66) {
    partner[source.integer(0, x.size() - 1)] += distance * bell(source);
  } else {
    for (double& entry : partner) entry += distance * bell(source);
  }
  return within(std::move(partner), max_abs);
}

double draw_weight(Source& source) {
  const double kind = source.uniform();
  if (kind < 0.1) return 0.5;
  return kind < 0.5 ? source.uniform(0.01, 0.99) : source.log_uniform(1e-5, 0.5);
}

}  // namespace

Index draw_dimension(Source& source, Index largest) {
  static constexpr std::array<Index, 7> middling{12, 15, 16, 17, 31, 32, 33};
  static constexpr std::array<Index, 6> long_ones{63, 64, 65, 100, 129, 257};
  for (;;) {
    const double kind = source.uniform();
    const Index n = kind < 0.6    ? source.integer(1, 4)
                    : kind < 0.86 ? source.integer(5, 10)
                    : kind < 0.97 ? source.pick(middling)
                                  : source.pick(long_ones);
    if (n <= largest) return n;
  }
}

double draw_step(Source& source, const Accuracy& range) {
  static constexpr std::array round{1.0, 1.0, 1.0, 2.0, 0.5, 3.0, 0.25, 10.0, 0.1};
  const double kind = source.uniform();
  if (kind < 0.04) return kind < 0.02 ? range.min_step : range.max_step;
  if (kind < 0.7) {
    const double step = kind < 0.4 ? source.pick(round) : source.log_uniform(0.1, 10);
    if (step >= range.min_step && step <= range.max_step) return step;
  }
  return std::clamp(source.log_uniform(range.min_step, range.max_step), range.min_step, range.max_step);
}

Vector draw_vector(Source& source, Index n, double max_abs, double step) {
  Dice dice(source);
  Vector drawn = draw_shape(source, dice, n);
  drawn *= draw_scale(source, dice, max_abs, step);
  return within(std::move(drawn), max_abs);
}

Case draw_case(Source& source, const Domain& domain, Inputs inputs) {
  const Accuracy& range = domain.range;
  Case c;
  c.step =
      inputs.has(&Case::step) ? draw_step(source, range) : std::clamp(1.0, range.min_step, range.max_step);
  c.other_step = c.step;
  if (inputs.has(&Case::other_step)) {
    // A step next to the last one finds a cache that compares loosely.
    c.other_step = source.chance(0.15)
                       ? std::min(c.step * (1 + source.log_uniform(1e-6, 0.1)), range.max_step)
                       : draw_step(source, range);
  }
  if (inputs.has(&Case::weight)) c.weight = draw_weight(source);

  const Index n =
      domain.dimension ? *domain.dimension : draw_dimension(source, std::numeric_limits<Index>::max());
  c.x = Point(draw_vector(source, n, range.max_abs, c.step));
  for (const auto member : {&Case::y, &Case::z}) {
    if (inputs.has(member)) c.*member = Point(draw_partner(source, c.x.value(), range.max_abs, c.step));
  }
  if (inputs.has(&Case::v))
    c.v = Point(draw_vector(source, domain.output_dimension.value_or(n), range.max_abs, 1));
  return c;
}

void steer(Source& source, const Probe& subject, const Domain& domain, Inputs inputs, Case& c) {
  if (!subject.view().resolvent || !inputs.has(&Case::x) || !source.chance(0.25)) return;
  if (subject.subject().dimension().value_or(c.x.size()) != c.x.size()) return;
  const double max_abs = domain.range.max_abs;
  const auto other = [&] { return Point(draw_vector(source, c.x.size(), max_abs, c.step)); };
  const Index kind = source.integer(0, 4);
  Vector target = subject.resolvent(c.x, kind == 0 ? domain.range.max_step : c.step).value();
  if (kind == 1)
    target += source.log_uniform(1e-6, 1) * (source.chance(0.5) ? 1 : -1) * (c.x.value() - target);
  if (kind == 2) target += source.uniform() * (subject.resolvent(other(), c.step).value() - target);
  if (kind == 3) target += other().value();
  if (!target.allFinite()) return;

  // Partners move along, so that a close pair stays close.
  for (const auto member : {&Case::y, &Case::z}) {
    if (inputs.has(member)) c.*member = Point(within(target + ((c.*member).value() - c.x.value()), max_abs));
  }
  c.x = Point(within(std::move(target), max_abs));
}

}  // namespace firmly::detail
