#pragma once

#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/theory/kkt.hpp>
#include <firmly/theory/splitting.hpp>

#include <stop_token>

namespace firmly::detail {

/// One way to split a problem, perhaps in other variables.
struct Formulation {
  Splitting splitting;
  std::function<Candidate(const Candidate&)> recover;  ///< From the splitting's answer to the problem's.
};

/// An optimisation problem with its data. Its judgement of a point shares no code with its splittings.
class Problem {
 public:
  virtual ~Problem() = default;

  /// As in "lasso(heart_scale, λ=1.41)".
  virtual std::string name() const = 0;
  virtual Index dimension() const = 0;
  virtual double objective(ConstVectorRef x) const = 0;
  /// A lower bound on the objective, for multipliers that satisfy the constraints of the dual.
  virtual double dual_objective(ConstVectorRef multipliers) const = 0;
  /// The best multipliers that follow from x alone.
  virtual Vector multipliers_for(ConstVectorRef x) const = 0;
  /// Uses `multipliers_for` if the point has none. Throws std::invalid_argument for a wrong length.
  virtual Kkt kkt(const Candidate& point) const = 0;

  /// Fresh subjects on each call, the preferred splitting first.
  virtual std::vector<Formulation> formulations() const = 0;
  /// The name of the method that suits these data.
  virtual std::string default_method() const = 0;
};

using ProblemPtr = std::shared_ptr<const Problem>;

struct ProblemOptions {
  std::string name{};              ///< The class; empty for the one that the file suggests.
  std::optional<double> lambda{};  ///< Absent: a tenth of the least λ at which the solution is zero.
  Index size = 200;                ///< The number of unknowns of a generated problem.
  InputLimits limits{};
  std::stop_token stop{};
};

/// A row of the registry.
struct ProblemClass {
  std::string name;
  std::string formula;
  std::string dual;
  ProblemPtr (*load)(const std::filesystem::path& path, const ProblemOptions& options) = nullptr;
  ProblemPtr (*generate)(const ProblemOptions& options, std::uint64_t seed) = nullptr;
};

const std::vector<ProblemClass>& problem_classes();

/// Each throws std::invalid_argument for an unknown name, with the nearest, or for a bad option. A bad file
/// is a std::runtime_error with its line and cause.
ProblemPtr load_problem(const std::filesystem::path& path, const ProblemOptions& options = {});
ProblemPtr generate_problem(std::string_view name, const ProblemOptions& options, std::uint64_t seed);

}  // namespace firmly::detail
