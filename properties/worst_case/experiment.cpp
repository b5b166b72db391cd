#include <firmly/properties/worst_case/experiment.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

class RespondingPart final : public Backend {
 public:
  RespondingPart(Responder& responder, std::size_t part) : responder_(responder), part_(part) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    const bool is_backward = takes_step(oracle) || oracle == Oracle::project;
    const Question question = is_backward
                                  ? Question::resolvent
                                  : (oracle == Oracle::adjoint ? Question::adjoint : Question::forward);
    out = responder_.answer(part_, question, x, oracle == Oracle::project ? 1 : step);
  }

 private:
  Responder& responder_;
  std::size_t part_;
};

class CallCounter final : public Responder {
 public:
  explicit CallCounter(Responder& responder) : responder_(responder) {}

  Vector answer(std::size_t part, Question question, const Vector& x, double step) override {
    most_ = std::max(most_, ++counts_[{part, question}]);
    return responder_.answer(part, question, x, step);
  }
  Vector minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) override {
    return responder_.minimise(part, slope);
  }
  std::int64_t most() const { return most_; }

 private:
  Responder& responder_;
  std::map<std::pair<std::size_t, Question>, std::int64_t> counts_;
  std::int64_t most_ = 0;
};

ImplicitStep implicit_step_by(Responder& responder, const std::vector<PartClass>& parts) {
  return [&responder, parts](const Subject& subject, const ImplicitSlope& slope, VectorRef x) {
    const auto part = std::ranges::find(parts, subject.name(), &PartClass::name) - parts.begin();
    x = responder.minimise(static_cast<std::size_t>(part), [&](const Vector& at) {
      Vector out(at.size());
      slope(at, out);
      return out;
    });
  };
}

}  // namespace

Vector in_basis(const Matrix& basis, const Vector& state) {
  const Index stretches = state.size() / basis.cols();
  Vector vectors(stretches * basis.rows());
  for (Index i = 0; i < stretches; ++i)
    vectors.segment(i * basis.rows(), basis.rows()) = basis * state.segment(i * basis.cols(), basis.cols());
  return vectors;
}

Scene Scene::in_basis(const Matrix& basis) const {
  Scene scene = *this;
  std::vector<Vector*> all{&scene.optimum.x, &scene.optimum.y, &scene.optimum.multipliers,
                           &scene.target,    &scene.rest,      &scene.settled};
  for (Candidate& guess : scene.guesses) all.insert(all.end(), {&guess.x, &guess.multipliers});
  for (Optimum::Element& element : scene.optimum.elements) all.push_back(&element.value);
  for (Vector* symbol : all) *symbol = detail::in_basis(basis, *symbol);
  return scene;
}

TracedCode code_of(const Method& method, std::vector<PartClass> parts, Settings settings) {
  settings.unguarded = true;
  const auto run = [method, parts, settings](const Splitting& splitting, Responder& responder,
                                             const Scene& scene, const Candidate* guess, std::int64_t steps) {
    Settings hooked = settings;
    hooked.implicit_step = implicit_step_by(responder, parts);
    const std::shared_ptr<Encoding> encoding = instantiate_unmatched(method, splitting, hooked);
    Course course{.states = {Vector::Zero(encoding->state_size())},
                  .decode =
                      [encoding](const Vector& state) {
                        Candidate point{.x = Vector(encoding->dimension())};
                        encoding->decode(state, point);
                        return point.x;
                      },
                  .guarantee = encoding->guarantee(),
                  .tunables = encoding->tunables(),
                  .fixed_point = Vector::Zero(encoding->state_size())};
    if (mismatch(method, splitting)) course.guarantee = {.metric = course.guarantee.metric};
    if (scene.guesses.size() < 2) encoding->encode(scene.optimum, course.fixed_point);
    course.fixed_start = course.states[0] = course.fixed_point;
    if (guess != nullptr) encoding->start(*guess, course.states[0]);
    for (std::int64_t k = 0; k < steps; ++k) {
      Vector next = Vector::Zero(encoding->state_size());
      encoding->step(k, course.states.back(), next);
      course.states.push_back(std::move(next));
    }
    return course;
  };
  return {.name = method.name, .parts = std::move(parts), .goal = method.goal, .run = run};
}

TracedCode code_of(std::string name, PlainRun run, std::vector<PartClass> parts) {
  const bool has_multipliers = std::ranges::count(parts, Kind::linear, &PartClass::kind) > 0;
  const auto follow = [name, run = std::move(run), has_multipliers](
                          const Splitting& /*unused*/, Responder& responder, const Scene& scene,
                          const Candidate* guess, std::int64_t /*its own*/) {
    const Index n = scene.dimension();
    Vector start = scene.rest;
    if (guess != nullptr) {
      start.resize(has_multipliers ? 2 * n : n);
      start.head(n) = guess->x;
      if (has_multipliers) start.tail(n) = guess->multipliers;
    }
    CallCounter counter(responder);
    Course course{.states = run(start, counter),
                  .decode = [n](const Vector& state) { return Vector(state.head(n)); },
                  .fixed_point = scene.settled,
                  .fixed_start = scene.rest};
    require(!course.states.empty(), "{} returned no iterate", name);
    for (const Vector& state : course.states) {
      require((state.size() == n || state.size() == start.size()) && state.size() == course.states[0].size(),
              "{} returned {} entries from a start of {}; it must take vectors of any length", name,
              state.size(), start.size());
    }
    course.has_every_state = course.states.size() > 1;
    const Vector& first = course.states[0];
    if (!course.has_every_state || first != start.head(first.size()))
      course.states.insert(course.states.begin(), start);
    course.states[0] = start;
    course.steps = course.has_every_state ? std::ssize(course.states) - 1 : counter.most();
    return course;
  };
  return {.name = std::move(name), .parts = std::move(parts), .run = follow, .encodes_solutions = false};
}

Splitting splitting_for(const TracedCode& code, Responder& responder, const Scene& scene) {
  Splitting splitting{.dimension = scene.dimension(), .goal = code.goal, .target = scene.target};
  for (std::size_t i = 0; i < code.parts.size(); ++i) {
    const PartClass& part = code.parts[i];
    splitting.parts.push_back({part.role, Subject(part.description(splitting.dimension),
                                                  std::make_shared<RespondingPart>(responder, i))});
  }
  return splitting;
}

void Laboratory::add_square(Observable& sum, const Vector& z, double weight) const {
  Vector image = z;
  if (const Metric& metric = courses[0].guarantee.metric; metric.apply) metric.apply(z, image);
  const Index n = scene.dimension();
  for (Index first = 0; first < z.size(); first += n)
    sum.products.emplace_back(z.segment(first, n), weight * image.segment(first, n));
}

void Laboratory::add_gap(Observable& sum, const Vector& x, double weight) const {
  const auto map = std::ranges::find(code.parts, Kind::linear, &PartClass::kind);
  require(code.goal == Goal::zero && scene.target.size() == 0,
          "{} meets its constraints only in the limit, so it has no function gap; try distance or step",
          code.name);
  for (std::size_t i = 0; i < code.parts.size(); ++i) {
    const PartClass& part = code.parts[i];
    if (part.kind == Kind::linear) continue;
    require(part.has_values(),
            "a function gap needs functions, and {} is none; assume {}.convex or {}.smooth=L", part.name,
            part.name, part.name);
    const bool is_mapped = part.on_image && map != code.parts.end();
    const auto index = static_cast<std::size_t>(map - code.parts.begin());
    sum.values.push_back({i, is_mapped ? responder.answer(index, Question::forward, x, 0) : x, weight});
  }
}

Observations conduct(const Experiment& experiment, Responder& responder, const Scene& scene) {
  const Splitting splitting = splitting_for(experiment.code, responder, scene);
  Laboratory lab{experiment.code, responder, scene, {}};
  Observations seen;
  for (const Candidate& guess : scene.guesses) {
    lab.courses.push_back(experiment.code.run(splitting, responder, scene, &guess, experiment.steps));
    seen.starts.push_back(lab.courses.back().states[0]);
  }
  const Course& first = lab.courses[0];
  lab.add_square(seen.radius,
                 first.states[0] - (seen.starts.size() > 1 ? seen.starts[1] : first.fixed_start));
  seen.measures = experiment.gauge.read(lab);
  seen.steps = first.steps;
  seen.tunables = first.tunables;
  seen.guarantee = first.guarantee;
  return seen;
}

}  // namespace firmly::detail
