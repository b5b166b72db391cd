#include <firmly/properties/rates/planting.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

class ShiftAndTilt final : public Backend {
 public:
  ShiftAndTilt(Subject inner, Vector shift, Vector tilt)
      : inner_(std::move(inner)), shift_(std::move(shift)), tilt_(std::move(tilt)), moved_(shift_.size()) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    // Inverting the operator, or conjugating the function, exchanges the shift and the tilt.
    const bool inverse = oracle == Oracle::conjugate_value || oracle == Oracle::conjugate_prox ||
                         oracle == Oracle::inverse_resolvent;
    const Vector& shift = inverse ? tilt_ : shift_;
    const Vector& tilt = inverse ? shift_ : tilt_;
    moved_ = x - shift;
    if (takes_step(oracle)) moved_ -= step * tilt;
    ask_inner(oracle, step, out);
    if (is_scalar(oracle)) {
      out[0] += inverse ? tilt.dot(x) : tilt.dot(moved_);
    } else {
      out += takes_step(oracle) ? shift : tilt;
    }
  }

 private:
  void ask_inner(Oracle oracle, double step, VectorRef out) const {
    if (inner_.kind() != Kind::set) return inner_.call(oracle, moved_, step, out);
    if (oracle != Oracle::value)
      return inner_.call(oracle == Oracle::prox ? Oracle::project : Oracle::support, moved_, 0, out);
    inner_.call(Oracle::contains, moved_, 0, out);
    out[0] = zero_if(out[0] != 0);
  }

  Subject inner_;
  Vector shift_, tilt_, moved_;
};

Description as_indicator(Description set) {
  OracleSet oracles;
  if (set.oracles.contains(Oracle::project)) oracles.insert(Oracle::prox);
  if (set.oracles.contains(Oracle::contains)) oracles.insert(Oracle::value);
  if (set.oracles.contains(Oracle::support)) oracles.insert(Oracle::conjugate_value);
  set.kind = Kind::function;
  set.oracles = oracles;
  set.derived = {};
  set.claims = {.convex = set.claims.convex};
  return set;
}

/// `image` ∈ A(`point`), once each is moved by at most `error`.
struct GraphSample {
  Vector point;
  Vector image;
  double error = 0;
};

GraphSample sample_graph(const Subject& subject, const Vector& at) {
  const OperatorView view = view_as_operator(subject.description());
  require(view.resolvent || view.forward, "{} needs a resolvent or a forward oracle to be planted",
          subject.name());
  const Oracle oracle = view.resolvent ? *view.resolvent : *view.forward;
  Vector answer(at.size());
  subject.call(oracle, at, 1, answer);
  // Once for the answer, and once for the input at which it is exact.
  const double error = 2 * subject.accuracy().radius(oracle, 1, at.norm(), answer.norm());
  return view.resolvent ? GraphSample{answer, at - answer, error} : GraphSample{at, answer, error};
}

}  // namespace

Subject shifted_and_tilted(const Subject& subject, const Vector& shift, const Vector& tilt, double error) {
  require(subject.kind() != Kind::linear, "{} would not stay linear if it were shifted", subject.name());
  require(shift.size() == tilt.size() && shift.size() == subject.dimension().value_or(shift.size()),
          "{} needs a shift and a tilt of its own dimension; got {} and {}", subject.name(), shift.size(),
          tilt.size());
  Description moved =
      subject.kind() == Kind::set ? as_indicator(subject.description()) : subject.description();
  moved.dimension = shift.size();

  Accuracy& accuracy = moved.accuracy;
  accuracy.relative += 8 * ulp;
  const double size = shift.norm() + tilt.norm() + error / accuracy.relative;
  accuracy.floor += 2 * size;
  accuracy.floor_per_step += size;
  // Half of the range is left for the input, and half for the shift and the step times the tilt.
  accuracy.max_abs /= 2;
  const double reach = std::max(shift.lpNorm<Eigen::Infinity>(), tilt.lpNorm<Eigen::Infinity>());
  accuracy.max_step = std::min(accuracy.max_step, accuracy.max_abs / reach - 1);
  require(accuracy.max_step >= accuracy.min_step, "{} can be shifted and tilted by less than {}; got {}",
          subject.name(), accuracy.max_abs, reach);
  return {std::move(moved), std::make_shared<ShiftAndTilt>(subject, shift, tilt)};
}

Planted plant(Splitting splitting, const Vector& z, const Vector& w) {
  std::vector<Part>& parts = splitting.parts;
  require(!parts.empty(), "planting needs at least one part");
  std::vector<GraphSample> samples;
  samples.reserve(parts.size());
  for (const Part& part : parts)
    samples.push_back(sample_graph(part.subject, &part == &parts.back() ? z : w));

  Optimum optimum{.x = samples.back().point};
  const Vector zero = Vector::Zero(z.size());
  Vector missing = parts.front().subject.kind() == Kind::map ? optimum.x : zero;
  double error = 0;
  for (const GraphSample& sample : samples) {
    missing -= sample.image;
    error += sample.error;
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Vector& tilt = i == 0 ? missing : zero;
    parts[i].subject = shifted_and_tilted(parts[i].subject, optimum.x - samples[i].point, tilt, error);
    optimum.elements.push_back({parts[i].name, samples[i].image + tilt});
  }
  return {std::move(splitting), std::move(optimum)};
}

PlantedLasso plant_lasso(const Matrix& rows, const Vector& misfit, const Vector& z, double lambda) {
  PlantedLasso planted{.lambda = lambda, .subgradient = z.cwiseMax(-lambda).cwiseMin(lambda)};
  planted.x = z - planted.subgradient;
  const double last_misfit = std::max(lambda, misfit.norm());  // Keeps the new row of the others' size.
  Matrix matrix(rows.rows() + 1, rows.cols());
  matrix.topRows(rows.rows()) = rows;
  matrix.row(rows.rows()) = -(planted.subgradient + rows.transpose() * misfit) / last_misfit;
  planted.data = {.features = matrix.sparseView(), .targets = matrix * planted.x};
  planted.data.targets.head(rows.rows()) -= misfit;
  planted.data.targets[rows.rows()] -= last_misfit;
  return planted;
}

}  // namespace firmly::detail
