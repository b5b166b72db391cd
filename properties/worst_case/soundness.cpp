#include <firmly/properties/worst_case/soundness.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Rules that adapt may lie idle in the first steps.
constexpr std::int64_t fewest_surveyed_steps = 8;
constexpr int linearity_trials = 24;

/// Answers as the trace did, for given basis vectors, and holds the questions to it.
class Rehearsal final : public Responder {
 public:
  Rehearsal(const std::string& code, const Tracer& trace, const Matrix& basis)
      : code_(code), trace_(trace), basis_(basis), lengths_(basis.colwise().norm()) {}

  Vector answer(std::size_t part, Question question, const Vector& x, double step) override {
    const TracedCall& call = next_call(part, question);
    if (std::abs(step - call.step) > 1e-12 * call.step) refuse("has another step");
    compare(x, call.query, "is about another point than the same combination of earlier answers");
    return basis_ * call.answer;
  }

  Vector minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) override {
    const TracedCall& call = next_call(part, std::nullopt);
    const Vector x = basis_ * call.answer;
    compare(-slope(x), call.query, "minimises something else");
    return x;
  }

  void compare_ends(const Observations& seen, const Observations& traced) {
    if (done_ < trace_.calls().size() || seen.measures.size() != traced.measures.size())
      refuse("is the last");
    const char* differs = "is followed by another result than the same combination of the answers";
    for (std::size_t i = 0; i < seen.measures.size(); ++i) {
      const Observable& mine = seen.measures[i];
      for (std::size_t k = 0; k < mine.products.size(); ++k)
        compare(mine.products[k].first, traced.measures[i].products.at(k).first, differs);
      for (std::size_t k = 0; k < mine.values.size(); ++k)
        compare(mine.values[k].x, traced.measures[i].values.at(k).x, differs);
    }
  }

 private:
  const TracedCall& next_call(std::size_t part, std::optional<Question> question) {
    if (++done_ > trace_.calls().size()) refuse("is one too many");
    const TracedCall& call = trace_.calls()[done_ - 1];
    if (call.part != part || call.question != question) refuse("goes to another oracle");
    return call;
  }

  void compare(const Vector& seen, const Vector& symbol, const char* difference) {
    // Rounding is relative to the terms that the code has met, which may since have cancelled.
    largest_term_ = std::max(largest_term_, lengths_.dot(symbol.cwiseAbs()));
    if (seen.size() != basis_.rows() || !((seen - basis_ * symbol).norm() <= 1e-10 * largest_term_))
      refuse(difference);
  }

  [[noreturn]] void refuse(const char* difference) const {
    throw NotTraceable(code_, fmt::format("on other data, call {} {}", done_, difference));
  }

  const std::string& code_;
  const Tracer& trace_;
  const Matrix& basis_;
  Vector lengths_;
  std::size_t done_ = 0;
  double largest_term_ = 0;
};

/// Replaces the vectors that the calls bring in by those of diagonal members of the classes. On these a
/// method converges, which some rules wait for.
void make_lifelike(const Tracer& trace, Source& source, Matrix& basis) {
  std::vector<Vector> diagonals;
  for (const PartClass& part : trace.parts()) {
    const SlopeRange slopes = part.slopes();
    Vector& diagonal = diagonals.emplace_back(basis.rows());
    for (double& slope : diagonal) {
      const double width = std::isinf(slopes.high) ? 10 * std::max(slopes.low, 1.0) : slopes.width();
      const double share = std::pow(10.0, source.uniform(-2, 0)) * width;
      slope = part.kind == Kind::map ? slopes.high - share : slopes.low + share;
    }
  }
  for (const TracedCall& call : trace.calls()) {
    if (call.fresh < 0 || !call.question) continue;
    const Vector query = basis * call.query;
    const Vector& slopes = diagonals[call.part];
    const Vector wanted = call.question == Question::resolvent
                              ? Vector(query.array() / (1 + call.step * slopes.array()))
                              : Vector(slopes.cwiseProduct(query));
    basis.col(call.fresh) += (wanted - basis * call.answer) / call.answer[call.fresh];
  }
}

/// Gives the answers at the solution, whatever it is asked, and notes how far off the questions are.
class AtSolution final : public Responder {
 public:
  struct Miss {
    Vector asked, due;
    std::size_t part;
  };

  explicit AtSolution(Tracer& tracer) : tracer_(tracer) {}

  Vector answer(std::size_t part, Question question, const Vector& x, double step) override {
    if (tracer_.parts()[part].kind == Kind::linear) return tracer_.answer(part, question, x, step);
    const TracedPair& solution = tracer_.pairs(part)[0];
    const bool is_projection = tracer_.parts()[part].kind == Kind::set && step > 0;
    questions.push_back(
        {x, is_projection ? along_normal(solution, x) : solution.x + step * solution.image, part});
    return question == Question::forward ? solution.image : solution.x;
  }

  Vector minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) override {
    const TracedPair solution = tracer_.pairs(part)[0];
    questions.push_back({-slope(solution.x), solution.image, part});
    return solution.x;
  }

  Course run(const Experiment& experiment) {
    questions.clear();
    const Scene& scene = tracer_.scene();
    return experiment.code.run(splitting_for(experiment.code, *this, scene), *this, scene, nullptr,
                               experiment.steps);
  }

  std::vector<Miss> questions;

 private:
  Tracer& tracer_;
};

/// From x* + s each question misses by a·s + b, and one with a ≠ 0 gives s. A set tells s least well.
void shift_rest(const Experiment& experiment, Tracer& tracer) {
  Vector& rest = tracer.scene().rest;
  const Index column = tracer.basis_size();
  rest += tracer.new_vector(1);
  AtSolution responder(tracer);
  responder.run(experiment);
  const auto is_set = [&](const AtSolution::Miss& miss) {
    return tracer.parts()[miss.part].kind == Kind::set;
  };
  std::ranges::stable_partition(responder.questions, std::not_fn(is_set));
  for (const AtSolution::Miss& miss : responder.questions) {
    if (!(std::abs(miss.asked[column]) > 1e-9)) continue;
    const TracedPair& solution = tracer.pairs(miss.part)[0];
    rest -= (miss.asked - (is_set(miss) ? solution.x + solution.image : miss.due)) / miss.asked[column];
    break;
  }
  rest[column] = 0;
}

/// Each coefficient apart, since those of x* and of the elements have different units.
bool stays_at(const Vector& reached, const Vector& due, const Vector& scale) {
  if (reached.size() != due.size()) return false;
  const Index room = scale.size();
  for (Index i = 0; i < due.size(); ++i) {
    if (!(std::abs(reached[i] - due[i]) <= 1e-9 * scale[i % room])) return false;
  }
  return true;
}

/// A state may rest at x* + t·u, and is then no answer: it is off by u, which pinning would hide.
std::string mismatch_of_returns(const Gauge& gauge, const std::vector<Vector>& rests, const Vector& solution,
                                const Vector& scale) {
  const auto is_answer = [&](const Vector& rest) {
    return stays_at(rest.head(solution.size()), solution, scale);
  };
  const bool reads_all = gauge.name == "best-function-gap";
  if (gauge.is_of_answers && !(reads_all ? std::ranges::all_of(rests, is_answer) : is_answer(rests.back())))
    return "it rests beside it, by a multiple of a gradient. If that is a state, return the x that it stands "
           "for, or measure distance";
  if (gauge.name == "step" && is_answer(rests.back()) != is_answer(rests[rests.size() - 2]))
    return "of its last two iterates one is a state, and the other an answer";
  return {};
}

}  // namespace

void require_linear(const Experiment& experiment, Index limit) {
  Experiment survey = experiment;
  if (survey.code.encodes_solutions) survey.steps = std::max(survey.steps, fewest_surveyed_steps);
  const auto parts = std::ssize(survey.code.parts);
  const Index room =
      room_for(limit) + (survey.steps > experiment.steps ? 4 * fewest_surveyed_steps * parts : 0);
  Tracer trace(survey.code, survey.gauge.has_two_starts ? Pinning::none : Pinning::origin, room, limit);
  if (!survey.code.encodes_solutions) {
    // Where the code would rest is beside the point here.
    Tracer first(survey.code, Pinning::origin, room, limit);
    const Course course =
        survey.code.run({}, first, first.scene(), first.scene().guesses.data(), survey.steps);
    trace.scene().rest = Vector::Zero(course.states.front().size());
    trace.scene().settled = Vector::Zero(course.states.back().size());
  }
  const Observations traced = conduct(survey, trace, trace.scene());

  SeededSource source(1);
  for (int trial = 0; trial < linearity_trials; ++trial) {
    static constexpr std::array scales{1.0, 1e-18, 1e18};
    // Code that keeps the largest entries shows itself only on long vectors.
    const bool is_long = !survey.code.encodes_solutions && trial == 3;
    Matrix basis = Matrix::Zero(is_long ? 2000 : 1 + trial % 4, room);
    for (Index j = 0; j < trace.basis_size(); ++j)
      basis.col(j) = scales.at(static_cast<std::size_t>(trial / 8)) * std::pow(10.0, source.uniform(-1, 1)) *
                     source.normal_vector(basis.rows());
    if (trial % 8 >= 4) make_lifelike(trace, source, basis);
    Rehearsal rehearsal(survey.code.name, trace, basis);
    rehearsal.compare_ends(conduct(survey, rehearsal, trace.scene().in_basis(basis)), traced);
  }
}

void find_rest(const Experiment& experiment, Tracer& tracer) {
  Scene& scene = tracer.scene();
  const Index room = tracer.room();
  AtSolution responder(tracer);
  if (std::ranges::count(tracer.parts(), Kind::linear, &PartClass::kind) > 0) {
    scene.rest.resize(2 * room);
    scene.rest << scene.optimum.x, scene.optimum.multipliers;
  } else {
    scene.rest = scene.optimum.x;
    responder.run(experiment);
    const auto is_due = [](const AtSolution::Miss& miss) { return same_symbol(miss.asked, miss.due); };
    if (!std::ranges::all_of(responder.questions, is_due)) shift_rest(experiment, tracer);
  }
  scene.settled = responder.run(experiment).states.back();
}

std::string departure_from_solution(const Experiment& experiment, Index limit) {
  Tracer tracer(experiment.code, Pinning::general, room_for(limit), limit);
  if (!experiment.code.encodes_solutions) find_rest(experiment, tracer);
  AtSolution responder(tracer);
  const Course course = responder.run(experiment);
  const Index room = tracer.room();
  Vector scale = tracer.scene().optimum.x.cwiseAbs();
  for (const AtSolution::Miss& miss : responder.questions) scale = scale.cwiseMax(miss.due.cwiseAbs());
  for (Index i = 0; i < course.fixed_start.size(); ++i)
    scale[i % room] = std::max(scale[i % room], std::abs(course.fixed_start[i]));
  for (std::size_t i = 0; i < tracer.parts().size(); ++i) {
    for (const TracedPair& pair : tracer.pairs(i)) scale = scale.cwiseMax(pair.image.cwiseAbs());
  }

  for (std::size_t i = 0; i < responder.questions.size(); ++i) {
    const AtSolution::Miss& miss = responder.questions[i];
    if (!stays_at(miss.asked, miss.due, scale))
      return fmt::format("its call {}, to {}, is about another point", i + 1, tracer.parts()[miss.part].name);
  }
  for (std::size_t k = 1; k < course.states.size(); ++k) {
    const Vector& state = course.states[k];
    // Plain code may return its state, or the answer that this stands for.
    const bool is_answer =
        !experiment.code.encodes_solutions && stays_at(state, tracer.scene().optimum.x, scale);
    if (!is_answer && !stays_at(state, course.fixed_start, scale))
      return course.has_every_state ? fmt::format("step {} ends elsewhere", k) : "it ends elsewhere";
  }
  if (!experiment.code.encodes_solutions)
    return mismatch_of_returns(experiment.gauge, course.states, tracer.scene().optimum.x, scale);
  if (!stays_at(course.decode(course.states.back()), tracer.scene().optimum.x, scale))
    return "its state decodes to another point";
  return {};
}

}  // namespace firmly::detail
