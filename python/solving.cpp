// Problems, and their solves, judgements and comparisons.

#include <firmly/benchmarks/comparison.hpp>
#include <firmly/benchmarks/judgement.hpp>
#include <firmly/problems/given_data.hpp>
#include <firmly/python/bindings.hpp>
#include <firmly/theory/names.hpp>

namespace firmly::detail {
namespace {

struct PosedProblem {
  ProblemPtr problem;
  std::vector<std::string> notes;
};

/// From the rows, the columns, and the three arrays of a compressed sparse column matrix, which is canonical.
void copy_sparse(const py::tuple& parts, SparseMatrix& into) {
  const auto copy = [&](std::size_t part, auto* first) {
    const py::buffer_info array = parts[part].cast<py::buffer>().request();
    std::copy_n(static_cast<decltype(first)>(array.ptr), array.size, first);
  };
  into.resize(parts[0].cast<Index>(), parts[1].cast<Index>());
  into.resizeNonZeros(static_cast<Index>(py::len(parts[4])));
  copy(2, into.outerIndexPtr());
  copy(3, into.innerIndexPtr());
  copy(4, into.valuePtr());
}

void copy_program(const py::dict& data, QuadraticProgram& program) {
  copy_sparse(data["hessian"], program.hessian);
  copy_sparse(data["matrix"], program.matrix);
  program.constant = data["constant"].cast<double>();
  for (const auto& [name, vector] : {std::pair{"cost", &program.cost},
                                     {"lower", &program.lower},
                                     {"upper", &program.upper},
                                     {"row_lower", &program.row_lower},
                                     {"row_upper", &program.row_upper}})
    *vector = LentNumbers(data[name]).vector();
}

void copy_data(const py::dict& data, GivenData& given) {
  if (data.contains("cost")) return copy_program(data, given.content.emplace<QuadraticProgram>());
  if (data.contains("targets")) {
    Dataset& samples = given.content.emplace<Dataset>();
    samples.targets = LentNumbers(data["targets"]).vector();
    return copy_sparse(data["sparse"], samples.features);
  }
  MatrixFile& matrix = given.content.emplace<MatrixFile>();
  matrix.is_sparse = data.contains("sparse");
  if (matrix.is_sparse) return copy_sparse(data["sparse"], matrix.sparse);
  const LentNumbers by_columns(data["dense"]);
  const auto rows = data["rows"].cast<Index>();
  matrix.dense =
      Eigen::Map<const Matrix>(by_columns.vector().data(), rows, by_columns.vector().size() / rows);
}

/// From `data` if there are any, else from the file `source`, and else at random.
PosedProblem pose(const std::string& source, const py::dict& data, const py::dict& given) {
  ProblemOptions options;
  std::uint64_t seed = 1;
  read_option(given, "problem", options.name);
  read_option(given, "lam", options.lambda);
  read_option(given, "parameters", options.parameters);
  read_option(given, "intercept", options.intercept);
  read_option(given, "relax", options.relax_integers);
  read_option(given, "target", options.target);
  read_option(given, "drop", options.reading.drop);
  read_option(given, "size", options.size);
  read_option(given, "seed", seed);
  GivenData content;
  if (!data.empty()) {
    copy_data(data, content);
    options.given = &content;
  }
  PosedProblem posed;
  options.reading.note = [&](const std::string& note) { posed.notes.push_back(note); };
  run_interruptibly([&](std::stop_token stop) {
    options.reading.stop = std::move(stop);
    posed.problem =
        source.empty() ? generate_problem(options.name, options, seed) : load_problem(source, options);
  });
  return posed;
}

void read_limits(const py::dict& given, SolveOptions& options) {
  read_option(given, "method", options.method);
  read_option(given, "tol", options.tolerance);
  read_option(given, "time_limit", options.time_limit);
  read_option(given, "iterations", options.iteration_limit);
  read_option(given, "settings", options.settings.given);
  validate(options);
}

/// The rows that some work gives, with the names and the shape of the unknowns.
Document solutions_of(const Problem& problem,
                      const std::function<std::vector<Solution>(std::stop_token)>& work) {
  Document document = document_of_this_machine(1);
  run_interruptibly([&](std::stop_token stop) { document.solutions = work(std::move(stop)); });
  for (Solution& solution : document.solutions) {
    if (const auto shape = problem.shape()) solution.shape = {shape->first, shape->second};
    if (!solution.compared) solution.names = problem.unknown_names();
  }
  return document;
}

Document solve_posed(const PosedProblem& posed, const py::dict& given) {
  SolveOptions options;
  read_limits(given, options);
  return solutions_of(*posed.problem, [&](std::stop_token stop) {
    options.stop = std::move(stop);
    return std::vector{solve_to_report(*posed.problem, options)};
  });
}

Document judge_posed(const PosedProblem& posed, const py::handle& x, const py::handle& multipliers,
                     const py::dict& given) {
  SolveOptions options;
  read_limits(given, options);
  ClaimedAnswer claim;
  claim.point.x = LentNumbers(x).vector();
  claim.point.multipliers = LentNumbers(multipliers).vector();
  return solutions_of(*posed.problem, [&](const std::stop_token& /*quick*/) {
    Solution solution = judge_answer(*posed.problem, claim, options.tolerance);
    solution.method = "given";
    return std::vector{std::move(solution)};
  });
}

Document compare_posed(const PosedProblem& posed, const py::dict& given) {
  CompareOptions options;
  read_limits(given, options.each);
  read_option(given, "methods", options.methods);
  read_option(given, "trials", options.trials);
  read_option(given, "repeats", options.repeats);
  return solutions_of(*posed.problem, [&](std::stop_token stop) {
    options.each.stop = std::move(stop);
    return MethodContest(options).run(*posed.problem);
  });
}

}  // namespace

void bind_solving(py::module_& module) {
  py::class_<PosedProblem>(module, "Problem")
      .def(py::init(&pose))
      .def_readonly("notes", &PosedProblem::notes)
      .def("solve", solve_posed)
      .def("judge", judge_posed)
      .def("compare", compare_posed);
  module.def("problem_classes", [] { return names_of(problem_classes()); });
}

}  // namespace firmly::detail
