#pragma once

#include <firmly/problems/formats/number_table.hpp>
#include <firmly/problems/formats/row_share.hpp>
#include <firmly/theory/kkt.hpp>
#include <firmly/theory/splitting.hpp>

#include <map>
#include <stop_token>

namespace firmly::detail {

struct GivenData;
struct QuadraticProgram;

/// From an answer in other variables to one of the problem. It may leave the multipliers out.
using Recovery = std::function<Candidate(const Candidate&)>;

/// One way to split a problem. Terms on x are nameless, so that they can take whichever roles of a method
/// they fit. A linear map is named A, and the term on its image g, as are smooth constraints.
struct Formulation {
  Splitting splitting;
  Recovery recover{};  ///< Empty if the variables and multipliers are the problem's own.
};

/// Builds fresh subjects, which may take as long as many iterations.
using FormulationMaker = std::function<Formulation()>;

/// A problem as a quadratic program, for the solvers that take only those.
struct QuadraticForm {
  std::shared_ptr<const QuadraticProgram> program;
  Recovery recover{};  ///< Empty if the problem is that program.
};

/// A reason why there is no solution.
struct Certificate {
  enum class Of { infeasibility, unboundedness };

  Of of = Of::infeasibility;
  Vector ray{};  ///< Multipliers along which the dual grows for ever, or a direction in which x improves for
                 ///< ever.
  Vector point{};  ///< For unboundedness, a feasible point.
};

/// An optimisation problem with its data. Its judgement of a point shares no code with its splittings or
/// solvers.
///
/// Each class is min f(x) + g(Ax), or its negative, and its multipliers v are those of the second term: at a
/// solution v ∈ ∂g(Ax) and −Aᵀv ∈ ∂f(x). A maximisation reports its own objective and an upper bound.
class Problem {
 public:
  virtual ~Problem() = default;

  /// As in "lasso(heart_scale, λ=1.41)".
  virtual std::string name() const = 0;
  virtual Index dimension() const = 0;
  /// The best multipliers that follow from x alone.
  virtual Vector multipliers_for(ConstVectorRef x) const = 0;
  /// Uses `multipliers_for` if the point has none. Throws std::invalid_argument for a wrong length.
  virtual Kkt kkt(const Candidate& point) const = 0;
  /// Whether the certificate stands, on the original data. Most classes always have a solution.
  virtual bool is_refuted_by(const Certificate& /*certificate*/, double /*tolerance*/) const { return false; }

  /// The preferred one first. They may refer to the problem, which must outlive them.
  virtual std::vector<FormulationMaker> formulations() const = 0;
  virtual std::optional<QuadraticForm> quadratic_form() const { return std::nullopt; }
  /// The name of the solver or method that suits these data.
  virtual std::string default_method() const = 0;

  /// The rows and columns of x, if it is an image or a matrix, stored row after row.
  virtual std::optional<std::pair<Index, Index>> shape() const { return std::nullopt; }
  /// Those of the entries of x, if the file gives them.
  virtual std::vector<std::string> unknown_names() const { return {}; }
};

using ProblemPtr = std::shared_ptr<const Problem>;

struct ProblemOptions {
  std::string name{};              ///< The class; empty for the one that the file suggests.
  std::optional<double> lambda{};  ///< Absent: the class's own default.
  /// Those that the class lists. Each is a number, or several.
  std::map<std::string, std::vector<double>, std::less<>> parameters{};
  bool intercept = false;       ///< An unpenalised one, as the last unknown.
  bool relax_integers = false;  ///< Otherwise a file with integer variables is refused.
  std::string target{};         ///< The column of a table that holds the targets or labels.
  Index size = 200;             ///< About the number of unknowns of a generated problem.
  TableOptions reading{};       ///< With the limits and the stop token for any kind of file.
  GivenData* given = nullptr;   ///< In place of the file, whose path is then only a name. `name` must be set.
  RowShare share{};  ///< For a class with agents. The problem's multipliers are then of its own rows.

  /// Throws std::invalid_argument if the parameter is given as several numbers.
  double number(std::string_view parameter, double usual) const;
};

/// A row of the registry.
struct ProblemClass {
  struct Setting {
    std::string name;     ///< "lambda", "intercept", or that of a parameter.
    std::string meaning;  ///< With its default.
  };

  std::string name;
  std::string formula;
  std::string dual;
  std::string input{};  ///< What its file holds.
  std::vector<Setting> settings{};
  std::function<ProblemPtr(const std::filesystem::path& path, const ProblemOptions& options)> load{};
  std::function<ProblemPtr(const ProblemOptions& options, std::uint64_t seed)> generate{};

  bool has_setting(std::string_view setting) const;
};

/// Every class, in the order of `classes.inc`.
const std::vector<ProblemClass>& problem_classes();

/// Throws std::invalid_argument, with the nearest name, if there is no such class.
const ProblemClass& find_problem_class(std::string_view name);

/// Each throws std::invalid_argument for an unknown name, with the nearest, or for a bad option. A bad file
/// is a std::runtime_error with its line and cause.
ProblemPtr load_problem(const std::filesystem::path& path, const ProblemOptions& options = {});
ProblemPtr generate_problem(std::string_view name, const ProblemOptions& options, std::uint64_t seed);

}  // namespace firmly::detail
