#include <firmly/problems/given_data.hpp>
#include <firmly/problems/programs/program_classes.hpp>
#include <firmly/problems/programs/program_convexity.hpp>
#include <firmly/problems/programs/quadratic_problem.hpp>
#include <firmly/problems/programs/random_program.hpp>

namespace firmly::detail {
namespace {

ProblemClass program_class(const std::string& kind, std::string formula, std::string dual) {
  return {.name = kind,
          .formula = std::move(formula),
          .dual = std::move(dual) + ", where σ is the support function of the box of all the bounds",
          .input = "MPS or QPS",
          .load =
              [kind](const std::filesystem::path& path, ProblemOptions options) {
                options.name = kind;
                return load_program(path, options);
              },
          .generate =
              [kind](const ProblemOptions& options, std::uint64_t seed) {
                return quadratic_problem(kind, random_program(options.size, kind == "qp", seed).program);
              }};
}

}  // namespace

ProblemPtr load_program(const std::filesystem::path& path, const ProblemOptions& options) {
  QuadraticProgram program = program_for(path, options);
  program.name = path.filename().string();
  const std::string own = program.hessian.nonZeros() > 0 ? "qp" : "lp";
  ProblemPtr problem = quadratic_problem(options.name.empty() ? own : options.name, std::move(program));
  const std::optional<QuadraticForm> form = problem->quadratic_form();
  if (options.reading.note && form && !is_convex_within(form->program->hessian, arithmetic_indefiniteness)) {
    options.reading.note(path.string() +
                         ": Q is slightly indefinite, as rounded data can make it, so an answer called "
                         "optimal is only stationary, and a better point may exist");
  }
  return problem;
}

std::vector<ProblemClass> program_classes() {
  return {program_class("lp", "min c₀ + ⟨c, x⟩ subject to a ≤ Ax ≤ b and l ≤ x ≤ u",
                        "max c₀ − σ(v, w) subject to c + Aᵀv + w = 0"),
          program_class("qp", "min c₀ + ⟨c, x⟩ + ½⟨x, Qx⟩ subject to a ≤ Ax ≤ b and l ≤ x ≤ u, for Q ⪰ 0",
                        "max c₀ − ½⟨x, Qx⟩ − σ(v, w) subject to Qx + c + Aᵀv + w = 0"),
          program_class("feasibility", "find x with a ≤ Ax ≤ b and l ≤ x ≤ u",
                        "max −σ(v, w) subject to Aᵀv + w = 0")};
}

}  // namespace firmly::detail
