#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace firmly {

enum class Verdict {
  holds,         ///< No violation, and enough cases could have shown one.
  violated,      ///< False for every value within the error radii.
  inconclusive,  ///< Too few cases could decide.
  skipped,       ///< The subject lacks an oracle or a claim that the law needs.
};

std::string_view to_string(Verdict verdict);

/// A number or a vector, under the name that it has in a law's statement.
struct Quantity {
  std::string name;
  std::variant<double, std::vector<double>> value;

  bool operator==(const Quantity&) const = default;
};

/// Both sides of a broken relation. For an identity between vectors, `left` and `right` are their norms.
struct Sides {
  double left = 0;
  double right = 0;
  double excess = 0;  ///< By how much the relation fails.
  double radius = 0;  ///< How much of that the declared accuracy and rounding explain.

  bool operator==(const Sides&) const = default;
};

/// The evidence behind a `violated` verdict.
struct Violation {
  std::vector<std::string> instance;     ///< Catalogue expressions, such as "huber(delta=2)"; may be empty.
  std::vector<Quantity> counterexample;  ///< The inputs, shrunk: x, y, step and so on.
  std::vector<Quantity> derived;         ///< What the law computed from them: p, z and so on.
  std::optional<Sides> sides;            ///< Absent where nothing is compared, as after a crash.
  std::optional<double> excusing_accuracy;  ///< The declared accuracy that would have let it pass.
  std::string message;                      ///< What went wrong, in words; may have several lines.
  std::string replay;                       ///< A command that shows it again.
  /// Under a time budget: with so many cases and no budget, the same seed finds it again.
  std::optional<std::int64_t> found_within{};

  bool operator==(const Violation&) const = default;
};

/// One law on one subject. The checks of a subject are listed with the most telling law first.
struct Check {
  std::string subject;
  std::string law;
  std::string statement;
  Verdict verdict = Verdict::skipped;
  std::int64_t cases = 0;                    ///< Cases that decided.
  std::int64_t attempted = 0;                ///< Cases that were run.
  std::optional<double> failure_rate_bound;  ///< With `holds`: Clopper–Pearson, at 95% confidence.
  std::string reason;                        ///< Why it was skipped or inconclusive.
  bool expected = false;                     ///< A false claim, whose violation is no finding.
  std::optional<Violation> violation;
  /// Listed as a known failure: a violation is no finding, and `holds` is one, with a `reason`.
  bool known_failure = false;

  bool operator==(const Check&) const = default;
};

/// A small fault that was put into a subject, to see whether the laws notice.
struct Mutation {
  std::string subject;
  std::string mutation;  ///< As in "prox: step halved".
  bool killed = false;
  std::string killed_by;  ///< The first law that it violated.
  std::string advice;     ///< For a survivor: what would expose it.

  bool operator==(const Mutation&) const = default;
};

/// What the sampled chords of one subject's graph say about its constants.
struct Profile {
  struct Constant {
    std::string name;  ///< That of the claim.
    std::optional<double> claimed;
    double best = 0;             ///< No better constant can be true.
    bool is_upper_bound = true;  ///< Whether a true constant is at least `best`, as a Lipschitz constant is.

    bool operator==(const Constant&) const = default;
  };

  std::string subject;
  std::string instance;  ///< For a catalogue entry, the parameters that were used.
  std::vector<Constant> constants;
  std::string graph_of;  ///< The oracle whose scaled relative graph follows; empty if there is none.
  std::vector<double> real, imaginary;                ///< A point in the upper half plane for each chord.
  std::vector<double> region_real, region_imaginary;  ///< The outline of what the claims allow there.

  bool operator==(const Profile&) const = default;
};

/// Something that firmly knows by name.
struct Listing {
  struct Detail {
    std::string label;
    std::string text;

    bool operator==(const Detail&) const = default;
  };

  std::string kind;  ///< function, set, operator, law, method, problem or false-claim.
  std::string name;
  std::string summary;          ///< The formula or statement, on one line.
  std::vector<Detail> details;  ///< Parameters, claims, what it needs.

  bool operator==(const Listing&) const = default;
};

/// How the observed quantity of a run falls, from iteration `from` to iteration `to`.
struct Decay {
  /// linear (as qᵏ), power (as k⁻ᵖ), finite (zero but for rounding, from `from` on) or flat.
  std::string kind;
  double from = 0;
  double to = 0;
  std::optional<double> value;      ///< The factor q or the order p.
  std::optional<double> low, high;  ///< The ends of its 95% interval.
  std::optional<double> level;      ///< The fitted curve at `from`.
  bool turns = false;               ///< The run is linear only locally, and was not before `from`.

  bool operator==(const Decay&) const = default;
};

/// One run of a method beside the bound that its theorem gives. The three series have one length.
struct Rate {
  std::string method;
  std::string problem;
  std::string law;
  std::string statement;
  std::string quantity;  ///< What is observed, as the title of an axis.
  Verdict verdict = Verdict::skipped;
  std::vector<double> iterations;
  std::vector<double> observed;
  std::vector<double> bound;
  double tightness = 0;            ///< The greatest observed ÷ bound.
  std::string about;               ///< A sentence on the problem.
  std::vector<Quantity> settings;  ///< The step and the like.
  std::optional<Decay> decay;      ///< Absent where no simple law describes the run.
  /// The exact worst case over the class of the problem, from this start, at the first few iterations.
  std::vector<double> exact_iterations{}, exact{};

  bool operator==(const Rate&) const = default;
};

/// The greatest that a measure can be after some steps, over a class of problems and starts at distance 1.
struct WorstCase {
  /// A point of the graph of one part. A linear part is given at the unit vectors e1, e2, ….
  struct Sample {
    std::string part;
    std::string label;  ///< "*" at the solution, and else the number of the call, from 0.
    std::vector<double> x;
    std::vector<double> image;
    std::optional<double> value{};  ///< Of a function, less that at its first point.

    bool operator==(const Sample&) const = default;
  };

  /// The weight of one inequality in the sum that proves the bound.
  struct Multiplier {
    std::string part{};  ///< Empty for the condition on the start.
    std::string law;
    std::string at{}, from{};  ///< The labels of its points.
    double value = 0;

    bool operator==(const Multiplier&) const = default;
  };

  std::string method;
  std::int64_t iterations = 0;
  std::string measure;
  std::string quantity{};                  ///< The formula of the measure.
  std::vector<std::string> assumptions{};  ///< As in "A.smooth=1".
  std::vector<Quantity> settings{};
  /// exact, upper-bound, replay-short, unbounded, inaccurate or moves-solution.
  std::string status{};
  std::string reason{};  ///< What any status but exact means here.
  double bound = 0;      ///< From the semidefinite program: ∞ if unbounded, and NaN if there is none.
  double replayed = 0;   ///< What the code attains on the instance; NaN if there is none.
  std::optional<double> proved{};  ///< What the method's theorem promises.
  std::string proved_by{};         ///< The law that says so.
  std::optional<double> claimed{};
  std::int64_t dimension = 0;      ///< Of the instance.
  std::vector<Quantity> starts{};  ///< Two for a contraction.
  std::vector<Sample> instance{};
  std::vector<Multiplier> multipliers{};
  double seconds = 0;

  bool operator==(const WorstCase&) const = default;
};

/// A worst case against one setting. The three series have one length, with NaN where there is no figure.
struct Tuning {
  std::string method{};
  std::string measure;
  std::string quantity{};
  std::int64_t iterations = 0;
  std::string setting;
  std::vector<double> values{};  ///< Rising.
  std::vector<double> bounds{};
  std::vector<double> proved{};
  double best = 0;  ///< The value with the least worst case, which may lie between the others; NaN for none.
  double best_bound = 0;

  bool operator==(const Tuning&) const = default;
};

/// The iterations that a method takes to ‖xₖ − x*‖ ≤ accuracy·‖x₀ − x*‖, against one of its settings. The
/// three series have one length.
struct StepSweep {
  std::string method;
  std::string problem;
  std::string setting;
  double accuracy = 0;
  double usual = 0;            ///< The default.
  double limit = 0;            ///< The guarantee holds from 0 to here; may be ∞.
  std::vector<double> values;  ///< Rising.
  std::vector<double> iterations;
  std::vector<std::string> outcomes;  ///< converged, iteration-limit, diverged or failed.

  bool operator==(const StepSweep&) const = default;
};

/// The iterates of a method in the plane, from the first guess on. The three series have one length.
struct IteratePath {
  /// A polygon that stands for a set of the problem, near the path.
  struct Outline {
    std::string name;
    std::vector<double> x, y;

    bool operator==(const Outline&) const = default;
  };

  std::string method;
  std::string problem;
  std::string about;  ///< A sentence on the problem.
  std::vector<double> iterations;
  std::vector<double> x, y;
  double solution_x = 0;
  double solution_y = 0;
  std::vector<Outline> sets;

  bool operator==(const IteratePath&) const = default;
};

/// The course of a solve, thinned. The series have one length.
struct History {
  std::vector<double> iterations;
  std::vector<double> seconds;
  std::vector<double> residual;        ///< The greatest of the relative KKT residuals and the relative gap.
  std::vector<double> oracle_calls{};  ///< Empty where they were not counted.

  bool operator==(const History&) const = default;
};

/// One method's answer to one problem.
struct Solution {
  std::string problem;
  std::string method;
  /// optimal, infeasible, unbounded, iteration-limit, time-limit, diverged or interrupted; not-optimal for
  /// an answer from outside; and in a comparison failed, not-applicable or unreadable.
  std::string status;
  bool compared = false;  ///< Part of a comparison, where a failure is no finding.
  double objective = 0;
  std::vector<double> x;
  std::vector<double> multipliers;
  std::int64_t iterations = 0;
  std::int64_t oracle_calls = 0;
  double seconds = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  double gap = 0;
  History history;
  /// The checked ray behind infeasible or unbounded. For unbounded, x is a feasible point.
  std::vector<double> certificate{};
  std::string reason{};  ///< What the status leaves unsaid.
  std::optional<double> tolerance{};
  std::optional<double> time_limit{};
  std::vector<double> repeat_seconds{};  ///< Each timing in a comparison, of which `seconds` is the median.
  std::int64_t trials = 0;               ///< The tuning budget of a comparison.
  std::vector<Quantity> settings{};      ///< Those that were given, or that tuning chose.
  std::vector<std::string> names{};      ///< Of the entries of x, if the file gives them.
  std::vector<std::int64_t> shape{};     ///< The rows and columns of x, if it is a matrix, row after row.

  bool operator==(const Solution&) const = default;
};

/// A ratio of times against the same in a saved run.
struct RatioChange {
  double old_ratio = 0;
  double factor = 1;    ///< The new ratio over the old.
  double p_value = 1;   ///< Of no growth, adjusted for the number of rows.
  std::string outcome;  ///< slower, faster, unchanged, or unsure: grown, but by no more than noise explains.

  bool operator==(const RatioChange&) const = default;
};

/// One kernel at one size, beside a baseline timed in the same run.
struct Timing {
  std::string kernel;
  std::int64_t size = 0;
  double seconds = 0;  ///< For one call.
  std::string baseline;
  double ratio = 0;                     ///< Kernel time over baseline time.
  std::optional<double> allocations{};  ///< On the heap, for one call after warm-up. Absent: not counted.
  std::string shape{};                  ///< Of the input. Empty for a method.
  std::int64_t bytes = 0;               ///< Of the input and the output of one call.
  int threads = 0;                      ///< Of the kernel, where it had more than one.
  std::optional<double> exponent{};     ///< The p of time ∝ sizeᵖ, fitted to this kernel and shape.
  std::vector<double> ratios{};         ///< One for each round, of which `ratio` is the median.
  std::optional<RatioChange> change{};

  bool operator==(const Timing&) const = default;
};

struct Machine {
  std::string processor;
  int cores = 0;
  std::string compiler;
  std::string simd;                    ///< The SIMD target that the kernels chose.
  std::vector<std::int64_t> caches{};  ///< Bytes of each level of data cache, from the first on.

  bool operator==(const Machine&) const = default;
};

/// Says that a document holds one part of a run. The record goes once all parts have been merged.
struct Shard {
  std::int64_t index = 1;  ///< From 1.
  std::int64_t count = 1;
  std::string run{};                 ///< The command and the flags that all its shards have in common.
  std::vector<std::string> order{};  ///< The pieces of the whole run, by which merged rows are sorted.
  /// The lines of the known failures whose laws it tried in full. Only all shards together show a stale one.
  std::vector<std::string> tried_known_failures{};

  bool operator==(const Shard&) const = default;
};

/// What every command yields, and every view is drawn from.
struct Document {
  std::string version;
  std::uint64_t seed = 0;
  Machine machine;
  bool interrupted = false;  ///< The run was stopped early; this is what it had finished.
  std::vector<Listing> catalogue;
  std::vector<Check> checks;
  std::vector<Mutation> mutations;
  std::vector<Profile> profiles;
  std::vector<Rate> rates;
  std::vector<Solution> solutions;
  std::vector<Timing> timings;
  std::vector<StepSweep> sweeps;
  std::vector<IteratePath> paths;
  std::vector<WorstCase> worst_cases{};
  std::vector<Tuning> tunings{};
  std::vector<Shard> shards{};

  bool operator==(const Document&) const = default;
};

/// An empty document that records this release and this machine. The caller fills in `machine.simd`.
Document new_document(std::uint64_t seed);

/// Appends each array of `other`. The version, seed and machine stay those of `into`, unless it has no
/// version. The result is interrupted if either was.
void merge(Document& into, Document other);

/// Whether there is a violated check that is neither `expected` nor a known failure, an `expected` one that
/// was not refuted, a known failure that holds, a violated rate, a solve outside a comparison that reached no
/// answer, or a kernel that became slower.
bool has_findings(const Document& document);

}  // namespace firmly
