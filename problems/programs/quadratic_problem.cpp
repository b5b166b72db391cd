#include <firmly/problems/programs/best_multipliers.hpp>
#include <firmly/problems/programs/program_certificates.hpp>
#include <firmly/problems/programs/program_convexity.hpp>
#include <firmly/problems/programs/program_kkt.hpp>
#include <firmly/problems/programs/program_splittings.hpp>
#include <firmly/problems/programs/quadratic_problem.hpp>
#include <firmly/theory/require.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

/// Gives absent matrices their sizes, and drops stored zeros.
void settle_matrices(QuadraticProgram& program) {
  const Index n = program.cost.size();
  if (program.hessian.size() == 0) program.hessian.resize(n, n);
  if (program.matrix.rows() == 0) program.matrix.resize(0, n);
  const auto is_kept = [](Index /*row*/, Index /*column*/, double value) { return value != 0; };
  program.hessian.prune(is_kept);
  program.matrix.prune(is_kept);
}

void require_sound_data(const QuadraticProgram& program) {
  const Index n = program.cost.size();
  const Index m = program.matrix.rows();
  require(n > 0, "{}: a program needs at least one variable", program.name);
  require(program.matrix.cols() == n && program.hessian.rows() == n && program.hessian.cols() == n &&
              program.lower.size() == n && program.upper.size() == n && program.row_lower.size() == m &&
              program.row_upper.size() == m,
          "{}: the matrices and bounds must fit {} variables and {} rows", program.name, n, m);
  require(std::isfinite(program.constant + program.cost.sum() + program.matrix.sum() + program.hessian.sum()),
          "{}: the objective and the matrix must be finite", program.name);
  require(!joined(program.lower, program.upper).hasNaN() &&
              !joined(program.row_lower, program.row_upper).hasNaN(),
          "{}: each bound must be a number or infinite", program.name);
}

void require_convex_objective(const QuadraticProgram& program) {
  require(
      is_convex_within(program.hessian, printed_indefiniteness),
      "{}: the objective is not {}, since Q has a clearly {} eigenvalue; only convex programs can be solved",
      program.name, program.maximises ? "concave" : "convex", program.maximises ? "positive" : "negative");
}

class ProgramProblem final : public Problem {
 public:
  ProgramProblem(std::string_view kind, std::shared_ptr<const QuadraticProgram> program)
      : kind_(kind), program_(std::move(program)) {}

  std::string name() const override { return kind_ + "(" + program_->name + ")"; }
  Index dimension() const override { return program_->cost.size(); }

  Vector multipliers_for(ConstVectorRef x) const override {
    require_length(x);
    return best_multipliers(*program_, x);
  }

  Kkt kkt(const Candidate& point) const override {
    require_length(point.x);
    const Index m = program_->matrix.rows();
    const Index given = point.multipliers.size();
    require(given == 0 || given == m || given == m + dimension(),
            "{} has {} multipliers of its rows, or {} with those of its bounds; got {}", program_->name, m,
            m + dimension(), given);
    Kkt kkt = program_kkt(*program_, point.x, given > 0 ? point.multipliers : multipliers_for(point.x));
    if (program_->maximises) {
      // Subtracting from zero never gives −0.
      kkt.objective = 0 - kkt.objective;
      kkt.dual_objective = 0 - kkt.dual_objective;
    }
    return kkt;
  }

  bool is_refuted_by(const Certificate& certificate, double tolerance) const override {
    return certificate_stands(*program_, certificate, tolerance);
  }

  std::vector<FormulationMaker> formulations() const override {
    std::vector<FormulationMaker> makers = program_splittings(*program_);
    if (kind_ != "feasibility") return makers;
    const std::vector<FormulationMaker> sets = two_set_splittings(*program_);
    makers.insert(makers.begin(), sets.begin(), sets.end());
    return makers;
  }

  std::optional<QuadraticForm> quadratic_form() const override { return QuadraticForm{program_}; }
  std::string default_method() const override { return "newton-multipliers"; }
  std::vector<std::string> unknown_names() const override { return program_->column_names; }

 private:
  void require_length(ConstVectorRef x) const {
    require(x.size() == dimension(), "{} has {} variables; got {}", program_->name, dimension(), x.size());
  }

  std::string kind_;
  std::shared_ptr<const QuadraticProgram> program_;
};

}  // namespace

ProblemPtr quadratic_problem(std::string_view kind, QuadraticProgram program) {
  require(kind == "lp" || kind == "qp" || kind == "feasibility",
          "a program is of the class lp, qp or feasibility; got {}", kind);
  if (kind == "feasibility") {
    program.hessian.setZero();
    program.cost.setZero();
    program.constant = 0;
    program.maximises = false;
  }
  settle_matrices(program);
  require_sound_data(program);
  require(kind != "lp" || program.hessian.nonZeros() == 0,
          "{}: the objective has a quadratic term, which an lp cannot have; use --problem qp", program.name);
  require_convex_objective(program);
  return std::make_shared<ProgramProblem>(kind, std::make_shared<const QuadraticProgram>(std::move(program)));
}

}  // namespace firmly::detail
