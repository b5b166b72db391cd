#pragma once

#include <firmly/algorithms/guarantee.hpp>
#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/splitting.hpp>

#include <map>
#include <span>

namespace firmly::detail {

/// Replaces each number by its sum over all processes that share a run. Every norm, average and decision to
/// stop goes through this, so that the processes agree.
using Reduction = std::function<void(std::span<double> numbers)>;

struct Settings {
  std::map<std::string, double, std::less<>> given{};  ///< By name: "step", "relaxation".
  std::function<double(const Tunable&)> choose{};      ///< Picks those not given; empty for the defaults.
  bool unguarded = false;                              ///< Accept values outside the guarantee.
  Reduction reduction{};                               ///< Empty in a single process.
};

/// A named stretch of the state, which is one contiguous vector.
struct Block {
  std::string name;
  std::string space;  ///< "primal" or "dual".
  Index offset = 0;
  Index size = 0;

  template <class State>
  auto of(State& state) const {
    return state.segment(offset, size);
  }
};

/// A part as a method sees it: an operator, whatever its kind, whose calls are counted.
class Operand {
 public:
  Operand(Subject subject, std::int64_t& calls);

  const OperatorView& view() const { return view_; }
  const Claims& claims() const { return subject_.claims(); }
  void forward(ConstVectorRef x, VectorRef out) const { call(view_.forward, x, 0, out); }
  void resolvent(ConstVectorRef x, double step, VectorRef out) const { call(view_.resolvent, x, step, out); }

 private:
  void call(std::optional<Oracle> oracle, ConstVectorRef x, double step, VectorRef out) const;

  Subject subject_;
  OperatorView view_;
  std::int64_t* calls_;
};

/// A method put to a splitting: a map on a state, whose fixed points encode the solutions.
///
/// `start`, `step`, `decode` and `encode` use only linear combinations and oracle calls, so that they can be
/// traced, and `step` does not allocate. A method declares its operands, blocks and tunables as members, in
/// the order in which they depend on each other.
class Encoding {
 public:
  Encoding(std::string method, Splitting splitting, Settings settings);
  Encoding(const Encoding&) = delete;
  Encoding& operator=(const Encoding&) = delete;
  virtual ~Encoding() = default;

  /// The state z₀ for a first guess x.
  virtual void start(ConstVectorRef x, VectorRef z) { z = x; }
  /// zₖ₊₁ from zₖ, with k from 0. The two do not overlap.
  virtual void step(std::int64_t k, ConstVectorRef z, VectorRef next) = 0;
  /// The answer that a state stands for. `point.x` has its length already.
  virtual void decode(ConstVectorRef z, Candidate& point) { point.x = z; }
  /// The fixed point that stands for a solution.
  virtual void encode(const Optimum& optimum, VectorRef z) { z = optimum.x; }

  /// Has neither θ nor bounds if a tunable lies outside its range.
  Guarantee guarantee() const;
  const std::vector<Tunable>& tunables() const { return tunables_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  const Splitting& splitting() const { return splitting_; }
  Index dimension() const { return splitting_.dimension; }
  Index state_size() const { return blocks_.empty() ? 0 : blocks_.back().offset + blocks_.back().size; }
  std::int64_t oracle_calls() const { return calls_; }

  void reduce(std::span<double> numbers) const {
    if (settings_.reduction) settings_.reduction(numbers);
  }

 protected:
  /// The theorem at the chosen values. The KM bound follows from θ < 1 and need not be listed.
  virtual Guarantee theorem() const = 0;

  Operand operand(std::string_view part, std::size_t term = 0) {
    return {splitting_.part(part, term), calls_};
  }
  Block add_block(std::string name, std::string space, Index size);
  /// The value to use. Throws std::invalid_argument, with the range, for one that is not admissible.
  double tune(Tunable tunable);

 private:
  std::string method_;
  Splitting splitting_;
  Settings settings_;
  std::vector<Block> blocks_;
  std::vector<Tunable> tunables_;
  std::int64_t calls_ = 0;
};

}  // namespace firmly::detail
