#include <firmly/properties/problems/problem_laws.hpp>
#include <firmly/properties/problems/problem_properties.hpp>
#include <firmly/solvers/referee.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/structure.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

struct ClassPlanting {
  std::string_view kind;
  PlantedProblem (*plant)(std::string_view kind, const ProblemSeeds& seeds);
  bool has_constraints = false;  ///< Whose multipliers are the problem's.
  Index most_columns = 16;
};

constexpr std::array<ClassPlanting, 19> class_plantings{{
    {"least-squares", plant_regression},
    {"ridge", plant_regression},
    {"lasso", plant_regression},
    {"elastic-net", plant_regression},
    {"group-lasso", plant_regression},
    {"nonnegative-least-squares", plant_regression},
    {"logistic", plant_classifier},
    {"svm", plant_classifier},
    {"max-margin", plant_classifier, true},
    {"basis-pursuit", plant_regression, true},
    {"consensus", plant_regression},
    {"lp", plant_program, true},
    {"qp", plant_program, true},
    {"feasibility", plant_program, true},
    {"total-variation", plant_total_variation, false, 6},
    {"water-filling", plant_water_filling, true},
    {"max-entropy", plant_max_entropy, true},
    {"matrix-game", plant_matrix_game},
    {"matrix-completion", plant_matrix_completion, false, 5},
}};

/// The matrix as a subject, so that it sets the lengths of a case and shrinks with it.
std::vector<Subject> build_seed_rows(const Instance& instance) {
  require(instance.size() == 1 && instance.front().entry == "rows",
          "the instance of a problem is rows(matrix=…)");
  const Entry signature{.name = "rows", .parameters = {{"matrix", "a list of rows"}}};
  const Matrix matrix = Arguments(signature, instance.front()).matrix("matrix");
  require_finite("rows", "matrix", matrix);
  return {make_linear_map({.name = "rows",
                           .dimension = matrix.cols(),
                           .output_dimension = matrix.rows(),
                           .apply = [matrix](ConstVectorRef x, VectorRef out) { out.noalias() = matrix * x; },
                           .accuracy = {.max_abs = 1e4}})};
}

Property problem_property(const ClassPlanting& planting, const ProblemLaw& law, const KktReader& reader) {
  const bool is_taken = std::ranges::count(registry(), planting.kind, &Entry::name) > 0;
  const auto check = [&planting, &law, reader](std::span<const Probe> probes, const Case& c) {
    const Probe& rows = probes.front();
    const ProblemSeeds seeds{matrix_of(rows.subject(), c.x.size()).toDense(), c.y.value(), c.v.value(),
                             c.step};
    const ProblemView view(planting.plant(planting.kind, seeds), reader);
    rows.show("x*", Point(view.planted().x));
    rows.show("v*", Point(view.planted().v));
    return law.check(view, c);
  };
  return {.subject = std::string(planting.kind).append(is_taken ? problem_suffix : ""),
          .law = law.name,
          .statement = law.statement,
          .inputs = "x y v step",
          .check = check,
          .draw =
              [most = planting.most_columns](Source& source, Index n) {
                const Index columns = std::min(n, most);
                const Matrix matrix = source.real_matrix(source.integer(1, columns + 3), columns);
                return Instance{Recipe{.entry = "rows", .parameters = {{"matrix", matrix}}}};
              },
          .build = build_seed_rows};
}

}  // namespace

std::vector<Listing> problem_listings() {
  std::vector<Listing> rows;
  for (const ProblemLaw& law : problem_laws()) {
    const char* needs = law.needs_constraints ? "a problem class with constraints on Ax" : "a problem class";
    rows.push_back({"law", law.name, law.statement, {{"needs", needs}}});
  }
  for (const ProblemClass& known : problem_classes()) {
    Listing row{"problem", known.name, known.formula, {{"dual", known.dual}}};
    if (!known.input.empty()) row.details.push_back({"input", known.input});
    for (const ProblemClass::Setting& setting : known.settings)
      row.details.push_back({setting.name, setting.meaning});
    rows.push_back(std::move(row));
  }
  for (const Solver& solver : solvers()) rows.push_back({"solver", solver.name, solver.about, {}});
  return rows;
}

std::vector<Property> problem_properties(const KktReader& reader) {
  std::vector<Property> properties;
  for (const ClassPlanting& planting : class_plantings) {
    for (const ProblemLaw& law : problem_laws()) {
      if (planting.has_constraints || !law.needs_constraints)
        properties.push_back(problem_property(planting, law, reader));
    }
  }
  return properties;
}

}  // namespace firmly::detail
