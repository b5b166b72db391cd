#pragma once

// Runs code on vectors of coefficients. Each new question is answered with a new basis vector.

#include <firmly/properties/worst_case/experiment.hpp>
#include <firmly/properties/worst_case/symbols.hpp>

namespace firmly::detail {

struct TracedPair {
  Vector x;
  Vector image;
  Index unknown = -1;  ///< For a function: that of f(x) less its tangent at the part's first point.
};

struct TracedCall {
  std::size_t part = 0;
  std::optional<Question> question{};  ///< Absent for a minimisation, whose own calls follow it.
  double step = 0;
  Vector query;
  Vector answer;
  Index fresh = -1;  ///< The basis vector that it brought in, if any.
};

/// Thrown for code whose calls are not fixed linear combinations of what came before.
class NotTraceable : public std::invalid_argument {
 public:
  NotTraceable(const std::string& code, const std::string& evidence);
};

/// The solution of a scene.
enum class Pinning {
  general,  ///< Anywhere, with any elements that cancel.
  origin,   ///< At 0, with elements of 0 as far as the classes allow.
  none,     ///< There is none, and there are two starts.
};

class Tracer final : public Responder {
 public:
  /// Symbols have `room` coefficients. `limit` is what a refusal calls the limit. `units` are the sizes of
  /// the first basis vectors, which are there before any call.
  Tracer(const TracedCode& code, Pinning pinning, Index room, Index limit, std::vector<double> units = {});

  Vector answer(std::size_t part, Question question, const Vector& x, double step) override;
  Vector minimise(std::size_t part, const std::function<Vector(const Vector&)>& slope) override;

  /// May bring in further points, at which it needs values. Absent if it can be +∞ outright.
  std::optional<GramForm> form_of(const Observable& observable);
  /// Sizes for the first basis vectors, with which they are about 1 in a worst case of this radius.
  std::vector<double> natural_units(const GramForm& radius) const;
  Vector new_vector(double size);
  void forget_calls() { calls_.clear(); }

  const std::vector<PartClass>& parts() const { return code_.parts; }
  Scene& scene() { return scene_; }
  const Scene& scene() const { return scene_; }
  bool has_solution() const { return pinning_ != Pinning::none; }
  /// In the order of the calls. The solution comes first, except in a linear map.
  const std::vector<TracedPair>& pairs(std::size_t part, Question question = Question::forward) const;
  const std::vector<TracedCall>& calls() const { return calls_; }
  /// Values of the basis vectors in one dimension, a row for each of many runs on extreme members of the
  /// classes.
  Matrix extreme_runs() const;
  Index basis_size() const { return used_; }
  Index room() const { return room_; }
  Index unknowns() const { return unknowns_; }
  /// Whether some basis vector is not plainly bounded by those before it.
  bool is_loose() const { return is_loose_; }

 private:
  struct Graph {
    std::vector<TracedPair> pairs{};
    std::vector<TracedPair> orthonormal{};  ///< Of a linear map: the same span.
    double reach = 0;                       ///< The size of its first question.
    double steepness = 0;                   ///< That of its first new element, for a question of size 1.
  };

  /// In one dimension the basis vector lies between two multiples of earlier ones.
  struct Span {
    Index column;
    std::size_t part;
    Vector least, most;
  };

  /// An element at the solution, and the part whose element cancels it; for a multiplier, the same part.
  struct Balance {
    std::size_t part, against;
  };

  /// Where the parts stand in f(x) + g(y) subject to Ax + By = c.
  struct Places {
    explicit Places(const TracedCode& code);

    std::vector<std::size_t> on_x;
    std::optional<std::size_t> outer, a, b;
    bool has_multipliers = false;
    bool needs_multipliers = false;  ///< They cannot be taken as 0 at the solution.
  };

  void set_scene();
  void set_solution(const Places& places);
  void balance_elements(Vector sum, const std::vector<std::size_t>& parts);
  Vector root(std::optional<Balance> element = std::nullopt);
  Vector image_under_map(std::size_t part, Question question, const Vector& x);
  /// The pair (p, u) with p + step·u = x.
  const TracedPair& pair_through(std::size_t part, const Vector& x, double step);
  const TracedPair& add_pair(std::size_t part, Vector x, Vector image);
  std::optional<GramForm> value_at(std::size_t part, const Vector& x);

  const TracedCode& code_;
  Pinning pinning_;
  Index room_, limit_;
  std::vector<double> units_;
  std::vector<std::optional<Balance>> roots_;
  std::vector<Graph> graphs_, adjoint_graphs_;
  std::vector<TracedCall> calls_;
  std::vector<Span> spans_;
  Scene scene_;
  Index used_ = 0;
  Index unknowns_ = 0;
  bool is_loose_ = false;
};

/// The point of the ray from a pair's x along its image that is nearest to `to`. A set projects them all
/// alike.
Vector along_normal(const TracedPair& pair, const Vector& to);

/// Whether two symbols differ by no more than rounding.
bool same_symbol(const Vector& one, const Vector& other);

}  // namespace firmly::detail
