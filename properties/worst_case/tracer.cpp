#include <firmly/properties/worst_case/simplex_program.hpp>
#include <firmly/properties/worst_case/tracer.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

constexpr std::size_t most_traced_calls = 100'000;

double largest_of(const Vector& x) { return x.lpNorm<Eigen::Infinity>(); }

}  // namespace

NotTraceable::NotTraceable(const std::string& code, const std::string& evidence)
    : std::invalid_argument(fmt::format(
          "{} adapts to its data (as restarts, line searches and stopping tests do) or is not linear in its "
          "vectors, so it has no worst case that can be computed: {}",
          code, evidence)) {}

Vector along_normal(const TracedPair& pair, const Vector& to) {
  const double square = pair.image.squaredNorm();
  return square > 0 ? pair.x + std::max(pair.image.dot(to - pair.x), 0.0) / square * pair.image : pair.x;
}

bool same_symbol(const Vector& one, const Vector& other) {
  return largest_of(one - other) <= 1e-13 * std::max(largest_of(one), largest_of(other));
}

Tracer::Tracer(const TracedCode& code, Pinning pinning, Index room, Index limit, std::vector<double> units)
    : code_(code),
      pinning_(pinning),
      room_(room),
      limit_(limit),
      units_(std::move(units)),
      graphs_(code.parts.size()),
      adjoint_graphs_(code.parts.size()) {
  set_scene();
}

const std::vector<TracedPair>& Tracer::pairs(std::size_t part, Question question) const {
  return (question == Question::adjoint ? adjoint_graphs_ : graphs_)[part].pairs;
}

Vector Tracer::new_vector(double size) {
  require(
      used_ < room_,
      "{} needs more than the limit of {} basis vectors, which --max-basis raises; take fewer iterations{}",
      code_.name, limit_,
      code_.encodes_solutions
          ? ""
          : ". If it runs until some test is met, it adapts to its data, and has no worst case");
  return size * Vector::Unit(room_, used_++);
}

Vector Tracer::root(std::optional<Balance> element) {
  roots_.resize(static_cast<std::size_t>(used_));
  roots_.push_back(element);
  return new_vector(roots_.size() <= units_.size() ? units_[roots_.size() - 1] : 1);
}

/// Gives these parts elements that add up to `sum`. Where one can be tilted, it takes up what the others
/// have.
void Tracer::balance_elements(Vector sum, const std::vector<std::size_t>& parts) {
  if (parts.empty()) return;
  const auto is_tiltable = [&](std::size_t i) { return code_.parts[i].is_tiltable(); };
  const auto tiltable = std::ranges::find_if(parts, is_tiltable);
  const std::size_t last = tiltable == parts.end() ? parts.back() : *tiltable;
  for (const std::size_t i : parts) {
    const bool is_free = pinning_ == Pinning::general || (pinning_ == Pinning::origin && !is_tiltable(i));
    if (i == last || !is_free) continue;
    sum -= scene_.optimum.elements[i].value = root(Balance{i, last});
    is_loose_ = is_loose_ || code_.parts[i].kind == Kind::set;
  }
  scene_.optimum.elements[last].value = std::move(sum);
}

Tracer::Places::Places(const TracedCode& code) {
  for (std::size_t i = 0; i < code.parts.size(); ++i) {
    const PartClass& part = code.parts[i];
    if (part.kind == Kind::linear) {
      (part.on_image ? b : a) = i;
    } else if (part.on_image) {
      outer = i;
    } else {
      on_x.push_back(i);
    }
  }
  has_multipliers = outer || code.goal == Goal::linear_constraints;
  // A multiplier is an element of g, and cancels those on x, so it can be 0 only if both sides can be tilted.
  const auto is_tiltable = [&](std::size_t i) { return code.parts[i].is_tiltable(); };
  needs_multipliers =
      has_multipliers && ((outer && !is_tiltable(*outer)) || std::ranges::none_of(on_x, is_tiltable));
}

void Tracer::set_solution(const Places& places) {
  const Vector zero = Vector::Zero(room_);
  const bool is_general = pinning_ == Pinning::general;
  const auto through = [&](std::optional<std::size_t> map, Question question, const Vector& x) {
    return map ? image_under_map(*map, question, x) : x;
  };
  Optimum& optimum = scene_.optimum;
  optimum.x = is_general ? root() : zero;
  const Vector image = through(places.a, Question::forward, optimum.x);
  optimum.y = places.b && is_general ? root() : image;
  is_loose_ = is_general ? places.has_multipliers : has_solution() && places.needs_multipliers;
  const std::size_t outer = places.outer.value_or(0);
  optimum.multipliers = is_loose_ ? root(Balance{outer, outer}) : zero;
  if (places.outer)
    optimum.elements[outer].value =
        (places.b ? -1 : 1) * through(places.b, Question::adjoint, optimum.multipliers);

  Vector pull = -through(places.a, Question::adjoint, optimum.multipliers);
  if (code_.goal == Goal::nearest_point) {
    pull = root();
    scene_.target = optimum.x + pull;
  } else if (places.b || code_.goal != Goal::zero) {
    scene_.target = has_solution() ? image : root();
    if (places.b) scene_.target += through(places.b, Question::forward, optimum.y);
  }
  balance_elements(pull, places.on_x);
}

void Tracer::set_scene() {
  const Vector zero = Vector::Zero(room_);
  const Places places(code_);
  Optimum& optimum = scene_.optimum;
  for (const PartClass& part : code_.parts) optimum.elements.push_back({part.role, zero});
  const Candidate offset{.x = root(), .multipliers = places.has_multipliers ? root() : zero};
  set_solution(places);
  scene_.guesses = {{optimum.x + offset.x, optimum.multipliers + offset.multipliers}};
  if (!has_solution()) {
    const Vector multipliers = places.needs_multipliers ? root() : zero;
    scene_.guesses[0].multipliers += multipliers;
    scene_.guesses.push_back({zero, multipliers});
    return;
  }
  for (std::size_t i = 0; i < code_.parts.size(); ++i) {
    const PartClass& part = code_.parts[i];
    if (part.kind == Kind::map) optimum.elements[i].value = optimum.x;
    if (part.kind != Kind::linear)
      add_pair(i, part.on_image ? optimum.y : optimum.x, optimum.elements[i].value);
  }
}

const TracedPair& Tracer::add_pair(std::size_t part, Vector x, Vector image) {
  std::vector<TracedPair>& pairs = graphs_[part].pairs;
  const PartClass& kind = code_.parts[part];
  const bool has_unknown = kind.kind == Kind::function && !pairs.empty() && kind.slopes().width() > 0;
  return pairs.emplace_back(TracedPair{std::move(x), std::move(image), has_unknown ? unknowns_++ : -1});
}

Vector Tracer::image_under_map(std::size_t part, Question question, const Vector& x) {
  Graph& graph = (question == Question::adjoint ? adjoint_graphs_ : graphs_)[part];
  for (const TracedPair& known : graph.pairs) {
    if (same_symbol(known.x, x)) return known.image;
  }
  TracedPair rest{x, Vector::Zero(room_)};
  for (int pass = 0; pass < 2; ++pass) {
    for (const TracedPair& direction : graph.orthonormal) {
      const double share = direction.x.dot(rest.x);
      rest.x -= share * direction.x;
      rest.image -= share * direction.image;
    }
  }
  const double length = rest.x.norm();
  const double bound = code_.parts[part].slopes().high;
  if (!(length > 1e-11 * x.norm()) || bound == 0) return -rest.image;
  if (graph.reach == 0) graph.reach = largest_of(x);
  const Vector image = new_vector(bound * graph.reach);
  spans_.push_back({used_ - 1, part, -x / graph.reach, x / graph.reach});
  graph.pairs.push_back({x, image});
  graph.orthonormal.push_back({rest.x / length, (rest.image + image) / length});
  return image;
}

const TracedPair& Tracer::pair_through(std::size_t part, const Vector& x, double step) {
  Graph& graph = graphs_[part];
  const PartClass& kind = code_.parts[part];
  for (const TracedPair& known : graph.pairs) {
    if (same_symbol(
            kind.kind == Kind::set && step > 0 ? along_normal(known, x) : known.x + step * known.image, x))
      return known;
  }
  const SlopeRange slopes = kind.slopes();
  require(1 + step * slopes.low > 0, "{} need not have a resolvent at the step {}", kind.name, step);
  // The new vector is what the element has beyond the least slope, or for a map beyond the greatest. In such
  // a basis the inequalities are sparse.
  const double slope = kind.kind == Kind::map ? slopes.high : slopes.low;
  const bool is_first = graph.pairs.empty();
  const Vector known_x = is_first ? x : graph.pairs[0].x;
  const Vector known_image = is_first || !kind.is_tiltable() ? Vector::Zero(room_) : graph.pairs[0].image;
  const Vector offset = is_first ? x : Vector(x - known_x - step * known_image);
  if (graph.reach == 0) graph.reach = largest_of(offset) > 0 ? largest_of(offset) : 1;
  const double damping = 1 + step * slope;
  const double steepest = 1 / (1 / slopes.width() + step / damping);
  double gain = graph.reach * steepest;
  gain = std::min(gain, kind.slope_bound.value_or(gain));
  is_loose_ = is_loose_ || std::isinf(gain);
  if (std::isinf(gain) || (is_first && gain == 0)) gain = std::max(slopes.low, 1.0) * graph.reach;
  if (graph.steepness == 0) graph.steepness = gain / graph.reach;
  const Vector beyond = gain > 0 ? new_vector(gain) : Vector::Zero(room_);
  if (!is_first && gain > 0 && std::isfinite(steepest) && !kind.slope_bound) {
    const double sign = kind.kind == Kind::map ? -1 : 1;
    spans_.push_back({used_ - 1, part, Vector::Zero(room_), sign * steepest / (damping * gain) * offset});
  }
  const Vector image = is_first ? beyond : Vector(known_image + (slope * offset + beyond) / damping);
  return add_pair(part, x - step * image, image);
}

Vector Tracer::answer(std::size_t part, Question question, const Vector& x, double step) {
  const PartClass& kind = code_.parts[part];
  require(x.size() == room_,
          "{} gave {} a vector of {} entries, from a start of {}; it must take vectors of any length",
          code_.name, kind.name, x.size(), room_);
  require(question != Question::resolvent ||
              (step > 0 && std::isfinite(step) && kind.kind != Kind::linear && kind.kind != Kind::map),
          "{} asks for a resolvent of {} at the step {}, which it does not have", code_.name, kind.name,
          step);
  require(question != Question::adjoint || kind.kind == Kind::linear,
          "{} is no linear map, and has no adjoint", kind.name);
  if (!x.allFinite())
    throw NotTraceable(code_.name, "it asked " + kind.name + " about a vector that is not finite");
  if (calls_.size() == most_traced_calls)
    throw NotTraceable(code_.name, "it does not come to an end on symbols");
  const Index before = used_;
  Vector answer;
  if (kind.kind == Kind::linear) {
    answer = image_under_map(part, question, x);
  } else {
    answer = question == Question::forward ? pair_through(part, x, 0).image : pair_through(part, x, step).x;
  }
  calls_.push_back({part, question, step, x, answer, used_ > before ? before : -1});
  return answer;
}

Vector Tracer::minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) {
  is_loose_ = true;
  const Vector x = new_vector(largest_of(scene_.guesses[0].x));
  const std::size_t call = calls_.size();
  calls_.push_back({.part = part, .answer = x, .fresh = used_ - 1});
  calls_[call].query = add_pair(part, x, -slope(x)).image;
  return x;
}

std::optional<GramForm> Tracer::value_at(std::size_t part, const Vector& x) {
  const PartClass& kind = code_.parts[part];
  if (kind.kind == Kind::set) {
    const std::vector<TracedPair>& inside = pairs(part);
    Matrix offsets(room_, std::ssize(inside));
    for (Index i = 0; i < offsets.cols(); ++i) offsets.col(i) = inside[static_cast<std::size_t>(i)].x - x;
    const Vector weights = maximise_on_simplex(offsets, Vector::Zero(offsets.cols()));
    return (offsets * weights).norm() <= 1e-9 * x.norm() ? std::optional(GramForm()) : std::nullopt;
  }
  const TracedPair there = pair_through(part, x, 0);
  const TracedPair& first = pairs(part)[0];
  const Symbol move{there.x - first.x};
  return dot(Symbol{first.image}, move) +
         (there.unknown >= 0 ? GramForm::unknown(there.unknown) : kind.slopes().low / 2 * squared_norm(move));
}

std::optional<GramForm> Tracer::form_of(const Observable& observable) {
  GramForm sum;
  for (const auto& [left, right] : observable.products)
    sum = std::move(sum) + dot(Symbol{left}, Symbol{right});
  for (const Observable::Value& term : observable.values) {
    const std::optional<GramForm> value = value_at(term.part, term.x);
    if (!value) return std::nullopt;
    sum = std::move(sum) + term.weight * *value;
  }
  return sum;
}

Matrix Tracer::extreme_runs() const {
  SeededSource source(1);
  Matrix runs = Matrix::Zero(8 * used_ + 64, room_);
  for (Index i = 0; i < runs.rows(); ++i) {
    Vector values = Vector::Zero(room_);
    values.head(used_) = source.normal_vector(used_);
    // Each part keeps to one end of its slopes, but for a few calls.
    const Vector ends = source.normal_vector(std::ssize(code_.parts));
    const double straying = i % 2 == 0 ? 0 : 2 / static_cast<double>(used_);
    for (const Span& span : spans_) {
      const double end = ends[static_cast<Index>(span.part)] > 0 ? 1 : 0;
      const double share = source.chance(straying) ? source.uniform(0, 1) : end;
      values[span.column] = std::lerp(span.least.dot(values), span.most.dot(values), share);
    }
    runs.row(i) = values;
  }
  return runs / std::sqrt(static_cast<double>(runs.rows()));
}

std::vector<double> Tracer::natural_units(const GramForm& radius) const {
  const Vector diagonal = radius.matrix(room_).diagonal();
  std::vector<double> units(roots_.size(), 1);
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (const double weight = diagonal[static_cast<Index>(i)]; weight > 0) units[i] = 1 / std::sqrt(weight);
    if (!roots_[i]) continue;
    const auto [part, against] = *roots_[i];
    const auto bound_of = [&](std::size_t k) {
      return code_.parts[k].slope_bound.value_or(std::numeric_limits<double>::infinity());
    };
    if (part == against) {
      units[i] = units[1];
    } else if (diagonal[static_cast<Index>(i)] <= 0 && graphs_[against].steepness > 0) {
      // An element matters at the size of those that it cancels.
      const bool is_telling =
          code_.parts[against].is_tiltable() || std::isinf(std::min(bound_of(part), bound_of(against)));
      units[i] = is_telling ? graphs_[against].steepness * units[0] : std::numeric_limits<double>::infinity();
    }
    units[i] = std::min({units[i], bound_of(part), bound_of(against)});
  }
  return units;
}

}  // namespace firmly::detail
