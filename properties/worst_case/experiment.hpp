#pragma once

// The runs that a worst case is about. The same code meets symbols, random numbers and the worst instance;
// only who answers its oracles differs.

#include <firmly/properties/worst_case/part_class.hpp>

namespace firmly::detail {

enum class Question { forward, resolvent, adjoint };

/// Answers for all the parts, which go by their index.
class Responder {
 public:
  virtual ~Responder() = default;
  virtual Vector answer(std::size_t part, Question question, const Vector& x, double step) = 0;
  /// The x at which −slope(x) is an element of the part.
  virtual Vector minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) = 0;
};

/// The vectors that are there before any run.
struct Scene {
  std::vector<Candidate> guesses{};  ///< Two for a contraction.
  Optimum optimum{};
  Vector target{};
  Vector rest{};     ///< z*, for code that does not say how it encodes a solution.
  Vector settled{};  ///< What that code returns from there.

  Index dimension() const { return optimum.x.size(); }
  /// The same for the vectors that the symbols stand for.
  Scene in_basis(const Matrix& basis) const;
};

/// Each stretch of a state is a symbol of its own.
Vector in_basis(const Matrix& basis, const Vector& state);

/// One run. It holds whatever its functions need.
struct Course {
  std::vector<Vector> states;  ///< z₀, …, z_N, or the two ends alone.
  bool has_every_state = true;
  std::int64_t steps = 0;  ///< Of plain code: by its iterates, or else by the calls to its busiest part.
  std::function<Vector(const Vector& state)> decode;
  Guarantee guarantee{};
  std::vector<Tunable> tunables{};
  Vector fixed_point{};  ///< What the last state is compared with.
  Vector fixed_start{};  ///< What the first is.
};

/// A method, as the code that runs it.
struct TracedCode {
  std::string name;
  std::vector<PartClass> parts;
  Goal goal = Goal::zero;
  /// From a guess, or without one from the scene's solution.
  std::function<Course(const Splitting&, Responder&, const Scene&, const Candidate* guess,
                       std::int64_t steps)>
      run{};
  bool encodes_solutions = true;  ///< Otherwise the scene must hold its `rest`.
};

TracedCode code_of(const Method& method, std::vector<PartClass> parts, Settings settings);

/// From a start to the last iterate, or to all of them. With a linear map the multipliers follow x.
using PlainRun = std::function<std::vector<Vector>(const Vector& start, Responder& parts)>;
TracedCode code_of(std::string name, PlainRun run, std::vector<PartClass> parts);

/// A sum of inner products and of function values, less those at the solution.
struct Observable {
  struct Value {
    std::size_t part;
    Vector x;
    double weight = 1;
  };
  std::vector<std::pair<Vector, Vector>> products{};
  std::vector<Value> values{};
};

/// What an observable may be made of.
struct Laboratory {
  const TracedCode& code;
  Responder& responder;
  const Scene& scene;
  std::vector<Course> courses;

  /// Adds weight·‖z‖², in the metric of the method.
  void add_square(Observable& sum, const Vector& z, double weight = 1) const;
  /// Adds weight·(F(x) − F(x*)).
  void add_gap(Observable& sum, const Vector& x, double weight = 1) const;
};

/// The least of some observables, whose worst case is sought among starts at distance 1.
struct Gauge {
  std::string name;
  std::string formula;
  std::function<std::vector<Observable>(const Laboratory&)> read;
  bool is_of_answers = false;  ///< It reads x, where the others read the state.
  bool needs_values = false;
  bool has_two_starts = false;
};

/// Throws std::invalid_argument, with the nearest name, if there is no such measure.
const Gauge& find_gauge(std::string_view name);

/// The name of the gauge for what a bound is about; empty if there is none.
const char* gauge_name(Measure measure);

struct Experiment {
  TracedCode code;
  Gauge gauge;
  std::int64_t steps = 1;
};

struct Observations {
  Observable radius;  ///< The squared distance of the start.
  std::vector<Observable> measures;
  std::vector<Vector> starts;
  std::int64_t steps = 0;
  std::vector<Tunable> tunables;
  Guarantee guarantee;  ///< Its metric must no longer be applied.
};

/// The parts as subjects that ask the responder, which must outlive them.
Splitting splitting_for(const TracedCode& code, Responder& responder, const Scene& scene);

Observations conduct(const Experiment& experiment, Responder& responder, const Scene& scene);

}  // namespace firmly::detail
