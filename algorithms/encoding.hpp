#pragma once

#include <firmly/algorithms/guarantee.hpp>
#include <firmly/algorithms/operand.hpp>
#include <firmly/algorithms/sweep.hpp>
#include <firmly/theory/splitting.hpp>

#include <array>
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
  std::int64_t inner_iterations = 5000;                ///< The most for one inner minimisation.
  bool fused = true;             ///< Off, each stage of a step takes the whole vector as its tile.
  ImplicitStep implicit_step{};  ///< Empty except in a worst-case analysis.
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

  /// The state z₀ for a first guess, which has all its multipliers.
  virtual void start(const Candidate& guess, VectorRef z) { z = guess.x; }
  /// zₖ₊₁ from zₖ, with k from 0. The two do not overlap.
  virtual void step(std::int64_t k, ConstVectorRef z, VectorRef next) = 0;
  /// The answer that a state stands for. `point.x` has its length already.
  virtual void decode(ConstVectorRef z, Candidate& point) { point.x = z; }
  /// The fixed point that stands for a solution.
  virtual void encode(const Optimum& optimum, VectorRef z) {
    start({.x = optimum.x, .multipliers = optimum.multipliers}, z);
  }
  /// The error of the inner solves since the last call, if their oracles together were off by this much.
  virtual double inner_error(double /*oracle_error*/) { return 0; }

  /// Takes a step, and returns this process's share of ‖next − z‖².
  double measured_step(std::int64_t k, ConstVectorRef z, VectorRef next);

  /// Promises nothing if a tunable lies outside its range.
  Guarantee guarantee() const;
  const std::vector<Tunable>& tunables() const { return tunables_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  const Splitting& splitting() const { return splitting_; }
  const Settings& settings() const { return settings_; }
  Index dimension() const { return splitting_.dimension; }
  Index rows() const { return splitting_.rows(); }
  Index state_size() const { return blocks_.empty() ? 0 : blocks_.back().offset + blocks_.back().size; }
  std::int64_t oracle_calls() const { return calls_; }

  void reduce(std::span<double> numbers) const {
    if (settings_.reduction) settings_.reduction(numbers);
  }
  /// The driver's one reduction after a step to z, which must then stay as it is until the next step.
  void reduce_after_step(ConstVectorRef z, std::span<double> numbers) {
    if (settings_.reduction) reduce_along(z, numbers);
  }

 protected:
  /// A method may add to that message the sums that it will need at z.
  virtual void reduce_along(ConstVectorRef /*z*/, std::span<double> numbers) { reduce(numbers); }

  /// The theorem at the chosen values. The bounds that follow from θ or a contraction need not be listed, and
  /// a contraction factor of 1 or more is dropped.
  virtual Guarantee theorem() const = 0;

  /// Runs the stages that make up a whole step from z to `next`, in order for each entry.
  template <class... Work>
  void sweep(ConstVectorRef z, const VectorRef& next, const Stage<Work>&... stages) {
    if (z.size() < shortest_tiled_state || !settings_.fused) return (stages.work(Tile()), ...);
    const std::array sized{
        SizedStage{stages.is_entrywise, stages.on_rows ? rows() : dimension(), stages.work}...};
    squared_step_ = run_in_passes(sized, z, next, measures_);
  }

  Operand operand(std::string_view part, std::size_t term = 0);
  std::vector<Operand> operands(std::string_view part, std::size_t terms);
  Block add_block(std::string name, std::string space, Index size);
  /// The value to use. Throws std::invalid_argument, with the range, for one that is not admissible.
  double tune(Tunable tunable);
  /// A step in (0, 2β), by default β.
  double tune_forward_step(double cocoercive, std::string_view of);
  /// A step in (0, reach/L), by default nine tenths of that.
  double tune_lipschitz_step(double lipschitz, double reach);
  /// Any step, by default 1/κ for a typical curvature κ.
  double tune_resolvent_step() { return tune({.name = "step", .usual = 1 / typical_curvature(splitting_)}); }
  /// A variant, which is off by default.
  bool option(std::string name);

 private:
  std::string method_;
  Splitting splitting_;
  Settings settings_;
  std::vector<Block> blocks_;
  std::vector<Tunable> tunables_;
  std::int64_t calls_ = 0;
  bool measures_ = false;
  std::optional<double> squared_step_;
};

/// As in "A is 0.25-cocoercive".
std::string claim_in_words(std::string_view of, double constant, std::string_view property);

}  // namespace firmly::detail
