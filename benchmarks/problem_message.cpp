#include <firmly/benchmarks/problem_message.hpp>
#include <firmly/problems/models/model_data.hpp>
#include <firmly/problems/quadratic_program.hpp>
#include <firmly/reports/json_tree.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/require.hpp>

#include <array>
#include <cmath>

namespace firmly::detail {
namespace {

// The text is written directly, since a tree would take several times the memory of the data.

std::string json_number(double value) {
  return std::isfinite(value) ? exact_text(value) : '"' + exact_text(value) + '"';
}

void append_item(std::string& list, const std::string& item) {
  list.append(list.empty() ? "" : ",").append(item);
}

std::string json_object(std::initializer_list<std::pair<std::string, std::string>> members) {
  std::string list;
  for (const auto& [name, value] : members) append_item(list, ('"' + name).append("\":").append(value));
  return '{' + list + '}';
}

std::string json_vector(const Vector& vector) {
  std::string list;
  for (const double entry : vector) append_item(list, json_number(entry));
  return '[' + list + ']';
}

/// In compressed columns.
std::string json_matrix(const SparseMatrix& matrix) {
  std::string starts = "0";
  std::string indices;
  std::string values;
  Index count = 0;
  for (Index column = 0; column < matrix.cols(); ++column) {
    for (SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry, ++count) {
      append_item(indices, std::to_string(entry.row()));
      append_item(values, json_number(entry.value()));
    }
    append_item(starts, std::to_string(count));
  }
  return json_object({{"rows", std::to_string(matrix.rows())},
                      {"columns", std::to_string(matrix.cols())},
                      {"starts", '[' + starts + ']'},
                      {"indices", '[' + indices + ']'},
                      {"values", '[' + values + ']'}});
}

std::string program_request(const std::string& name, const QuadraticProgram& program) {
  const Index unknowns = program.cost.size();
  return json_object(
      {{"call", R"("load")"},
       {"name", compact_json({name})},
       {"hessian", program.hessian.nonZeros() > 0 ? json_matrix(program.hessian)
                                                  : json_matrix(SparseMatrix(unknowns, unknowns))},
       {"cost", json_vector(program.cost)},
       {"constant", json_number(program.constant)},
       {"matrix",
        program.matrix.rows() > 0 ? json_matrix(program.matrix) : json_matrix(SparseMatrix(0, unknowns))},
       {"row_lower", json_vector(program.row_lower)},
       {"row_upper", json_vector(program.row_upper)},
       {"lower", json_vector(program.lower)},
       {"upper", json_vector(program.upper)}});
}

std::string model_request(const std::string& name, const ModelData& data) {
  const LinearModel& model = data.model;
  constexpr std::array losses{"squares", "logistic", "hinge", "margin", "equality"};  // In the order of Loss.
  return json_object({{"call", R"("load")"},
                      {"name", compact_json({name})},
                      {"features", json_matrix(data.matrix)},
                      {"targets", json_vector(data.targets)},
                      {"loss", compact_json({std::string(losses.at(static_cast<std::size_t>(model.loss)))})},
                      {"cost", json_number(model.cost)},
                      {"l1", json_number(model.l1)},
                      {"l2", json_number(model.l2)},
                      {"group", json_number(model.group)},
                      {"group_size", std::to_string(model.group_size)},
                      {"nonnegative", model.nonnegative ? "true" : "false"},
                      {"intercept", model.intercept ? "true" : "false"}});
}

}  // namespace

void require_known_form(const std::string& form) {
  require(form == "quadratic-program" || form == "linear-model",
          R"("takes" must be "quadratic-program" or "linear-model"; got "{}")", form);
}

std::optional<ProblemMessage> problem_message(const Problem& problem, const std::string& form) {
  if (form == "linear-model") {
    const ModelData* data = model_data_of(problem);
    if (data == nullptr) return std::nullopt;
    return ProblemMessage{.request = model_request(problem.name(), *data)};
  }
  const auto quadratic = problem.quadratic_form();
  if (!quadratic) return std::nullopt;
  const QuadraticProgram& program = *quadratic->program;
  ProblemMessage message{.request = program_request(problem.name(), program)};
  if (!quadratic->recover) return message;
  message.recover = [recover = quadratic->recover, unknowns = program.cost.size(),
                     rows = program.matrix.rows()](Candidate point) {
    require(point.x.size() == unknowns, "x has {} entries, where {} would do", point.x.size(), unknowns);
    if (point.multipliers.size() == 0) {
      point.multipliers = Vector::Zero(rows + unknowns);
      return Candidate{recover(point).x};
    }
    require(point.multipliers.size() == rows + unknowns, "there are {} multipliers, where {} would do",
            point.multipliers.size(), rows + unknowns);
    return recover(point);
  };
  return message;
}

}  // namespace firmly::detail
