#include <firmly/properties/worst_case/golden_section.hpp>
#include <firmly/properties/worst_case/members.hpp>
#include <firmly/properties/worst_case/replay.hpp>

#include <algorithm>
#include <numbers>

namespace firmly::detail {
namespace {

using Members = std::vector<std::unique_ptr<ClassMember>>;

constexpr double replay_slack = 1e-4;

std::vector<double> as_list(const Vector& x) { return {x.begin(), x.end()}; }

/// Where an answer is not unique, the worst case has chosen one. That choice is taken if it is truly an
/// answer.
class Performance final : public Responder {
 public:
  Performance(const Tracer& trace, const Members& members, const Matrix* basis)
      : trace_(trace), members_(members), basis_(basis) {}

  Vector answer(std::size_t part, Question question, const Vector& x, double step) override {
    const std::size_t call = next_call();
    ClassMember& member = *members_[part];
    if (question == Question::adjoint) return member.adjoint(x);
    const bool is_chosen = step == 0 && basis_ != nullptr && std::isinf(trace_.parts()[part].slopes().high);
    const Vector u = is_chosen ? nearest_element(part, x, *basis_ * trace_.calls().at(call).answer)
                               : member.element(x, step);
    return question == Question::forward ? u : Vector(x - step * u);
  }

  Vector minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) override {
    const Vector x = *basis_ * trace_.calls().at(next_call()).answer;
    nearest_element(part, x, -slope(x));
    return x;
  }

  /// u ∈ Ax exactly if the resolvent takes x + tu to x.
  Vector nearest_element(std::size_t part, const Vector& x, const Vector& u) {
    const auto [reach, gain] = sizes_of(part);
    const double step = reach / gain;
    Vector element = members_[part]->element(x + step * u, step);
    is_sound = is_sound && (element - u).norm() <= replay_slack * gain;
    return element;
  }

  double value_of(const Observable& observable) {
    double sum = 0;
    for (const auto& [left, right] : observable.products) sum += left.dot(right);
    for (const Observable::Value& term : observable.values)
      sum += term.weight * members_[term.part]->value(term.x);
    return sum;
  }

  bool is_sound = true;

 private:
  std::size_t next_call() { return calls_++; }

  std::pair<double, double> sizes_of(std::size_t part) const {
    std::pair sizes{0.0, 0.0};
    for (const TracedPair& pair : trace_.pairs(part)) {
      sizes = {std::max(sizes.first, (*basis_ * pair.x).norm() + 0.1 * pair.x.norm()),
               std::max(sizes.second, (*basis_ * pair.image).norm() + 0.1 * pair.image.norm())};
    }
    return {sizes.first > 0 ? sizes.first : 1, sizes.second > 0 ? sizes.second : 1};
  }

  const Tracer& trace_;
  const Members& members_;
  const Matrix* basis_;
  std::size_t calls_ = 0;
};

std::vector<TracedPair> pairs_in_basis(std::vector<TracedPair> pairs, const Matrix& basis) {
  for (TracedPair& pair : pairs) {
    pair.x = basis * pair.x;
    pair.image = basis * pair.image;
  }
  return pairs;
}

struct Attained {
  double measure;
  double radius;
  std::vector<Quantity> starts;
};

Attained perform(const Experiment& experiment, Performance& performance, const Scene& scene) {
  const Observations seen = conduct(experiment, performance, scene);
  Attained attained{std::numeric_limits<double>::infinity(), performance.value_of(seen.radius), {}};
  for (const Observable& measure : seen.measures)
    attained.measure = std::min(performance.value_of(measure), attained.measure);
  for (const Vector& start : seen.starts)
    attained.starts.push_back({attained.starts.empty() ? "z₀" : "z′₀", as_list(start)});
  return attained;
}

WorstCase::Sample sample_of(const PartClass& part, std::string label, const TracedPair& pair,
                            ClassMember& member) {
  return {.part = part.name,
          .label = std::move(label),
          .x = as_list(pair.x),
          .image = as_list(pair.image),
          .value = part.kind == Kind::function ? std::optional(member.value(pair.x)) : std::nullopt};
}

void sample_unit_vectors(const PartClass& part, ClassMember& member, Replay& replay) {
  for (Index j = 0; j < replay.dimension; ++j) {
    const Vector unit = Vector::Unit(replay.dimension, j);
    replay.samples.push_back(
        sample_of(part, "e" + std::to_string(j + 1), {unit, member.element(unit, 0)}, member));
  }
}

/// A point on the edge of the slopes that the class allows, for `place` in [0, 1].
std::complex<double> slope_on_edge(const PartClass& part, const std::vector<TracedPair>& pairs,
                                   double place) {
  const SlopeRange slopes = part.slopes();
  if (std::isinf(slopes.high)) {
    const double typical = pairs.size() > 1 ? pairs[1].image.norm() / (pairs[1].x.norm() + 1e-300) : 1;
    const double far = typical * std::min(std::tan(place * std::numbers::pi / 2), 1e12);
    return part.has_values() ? std::complex(slopes.low + far) : std::complex(slopes.low, far);
  }
  const double real = slopes.low + slopes.width() * std::pow(std::sin(place * std::numbers::pi / 2), 2);
  double square = part.has_values() ? 0 : std::numeric_limits<double>::infinity();
  for (const PartClass::Condition& condition : part.conditions()) {
    if (std::isfinite(condition.disk.high))
      square = std::min(square, (real - condition.disk.low) * (condition.disk.high - real));
  }
  return {real, std::sqrt(std::max(square, 0.0))};
}

}  // namespace

std::string label_of(const Tracer& trace, std::size_t part, std::size_t pair) {
  if (trace.has_solution()) return pair == 0 ? "*" : std::to_string(pair - 1);
  const std::size_t each = (trace.pairs(part).size() + 1) / 2;
  return pair < each ? std::to_string(pair) : std::to_string(pair - each) + "′";
}

Replay replay_on(const Experiment& experiment, const Tracer& trace, const Witness& witness) {
  const Matrix& basis = witness.basis;
  const std::vector<PartClass>& parts = trace.parts();
  Members members;
  std::vector<std::vector<TracedPair>> pairs;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    pairs.push_back(pairs_in_basis(trace.pairs(i), basis));
    members.push_back(member_through(parts[i], pairs[i],
                                     pairs_in_basis(trace.pairs(i, Question::adjoint), basis), witness.values,
                                     basis.rows()));
  }
  Performance performance(trace, members, &basis);
  for (std::size_t i = 0; i < parts.size() && trace.has_solution(); ++i) {
    if (parts[i].kind != Kind::linear && parts[i].slopes().low > -1e-300)
      performance.nearest_element(i, pairs[i][0].x, pairs[i][0].image);
  }
  Attained attained = perform(experiment, performance, trace.scene().in_basis(basis));
  Replay replay{.dimension = basis.rows(), .starts = std::move(attained.starts)};
  if (performance.is_sound) replay.attained = attained.measure / std::max(attained.radius, 1.0);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].kind == Kind::linear) sample_unit_vectors(parts[i], *members[i], replay);
    for (std::size_t k = 0; parts[i].kind != Kind::linear && k < pairs[i].size(); ++k)
      replay.samples.push_back(sample_of(parts[i], label_of(trace, i, k), pairs[i][k], *members[i]));
  }
  return replay;
}

Replay replay_in_plane(const Experiment& experiment, const Tracer& trace, double enough) {
  const std::vector<PartClass>& parts = trace.parts();
  const auto is_minimisation = [](const TracedCall& call) { return !call.question; };
  if (!std::ranges::all_of(parts, &PartClass::is_shiftable) ||
      std::ranges::any_of(trace.calls(), is_minimisation))
    return {};
  const Index dimension = std::ranges::all_of(parts, &PartClass::has_values) ? 1 : 2;
  Matrix basis = Matrix::Zero(dimension, trace.room());
  basis(0, 0) = 1;
  const Scene scene = trace.scene().in_basis(basis);
  Replay best;
  std::vector<double> best_places(parts.size(), 0);
  const auto attempt = [&](std::size_t part, double place) {
    if (best.attained >= enough) return best.attained;
    std::vector<double> places = best_places;
    places[part] = std::clamp(place, -1.0, 1.0);
    Members members;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const std::complex<double> slope = slope_on_edge(parts[i], trace.pairs(i), std::abs(places[i]));
      members.push_back(plane_member(places[i] < 0 ? std::conj(slope) : slope));
    }
    Performance performance(trace, members, nullptr);
    Attained attained = perform(experiment, performance, scene);
    const double value = attained.measure / attained.radius;
    if (!std::isfinite(value) || value <= best.attained) return std::isfinite(value) ? value : 0;
    best = {value, dimension, std::move(attained.starts)};
    best_places = places;
    for (std::size_t i = 0; i < parts.size(); ++i) sample_unit_vectors(parts[i], *members[i], best);
    return value;
  };
  // One part at a time: a grid, and then the neighbourhood of its best point. Only turns against each other
  // differ.
  constexpr int grid = 24;
  for (std::size_t turn = 0; turn < (parts.size() > 1 ? 3 * parts.size() : 1); ++turn) {
    const std::size_t part = turn % parts.size();
    for (int k = part == 0 || parts[part].has_values() ? 0 : -grid; k <= grid; ++k)
      attempt(part, static_cast<double>(k) / grid);
    close_in_on_least(best_places[part] - 1.0 / grid, best_places[part] + 1.0 / grid, 1e-8,
                      [&](double place) { return -attempt(part, place); });
  }
  return best;
}

}  // namespace firmly::detail
