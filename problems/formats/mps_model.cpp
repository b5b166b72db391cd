#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/mps_model.hpp>
#include <firmly/problems/formats/mps_records.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr double no_mps_bound = std::numeric_limits<double>::infinity();

struct MpsInterval {
  double lower = 0;
  double upper = 0;
};

/// Writers spell infinity as 1e20 or 1e30.
double widened(double bound) { return std::abs(bound) >= 1e20 ? std::copysign(no_mps_bound, bound) : bound; }

MpsInterval interval_of(const MpsRow& row) {
  const double side = row.side.value_or(0);
  const double range = row.range.value_or(row.type == 'e' ? 0 : no_mps_bound);
  // A side of −1e20 with a range of 1e20 does end at 0.
  const double width = std::abs(std::isinf(widened(side)) ? range : widened(range));
  const bool downward = row.type == 'l' || (row.type == 'e' && range < 0);
  const double other = std::isinf(width) ? (downward ? -width : width) : side + (downward ? -width : width);
  return downward ? MpsInterval{widened(other), widened(side)} : MpsInterval{widened(side), widened(other)};
}

MpsInterval interval_of(const MpsColumn& column) {
  if (column.is_marked_integer && !column.lower && !column.upper) return {0, 1};
  const double upper = column.upper.value_or(no_mps_bound);
  return {widened(column.lower.value_or(upper < 0 ? -no_mps_bound : 0)), widened(upper)};
}

template <class Item>
void set_intervals(const std::vector<Item>& items, Vector& lower, Vector& upper,
                   std::vector<std::string>& names, const LineReader& lines) {
  lower.resize(std::ssize(items));
  upper.resize(std::ssize(items));
  names.reserve(items.size());
  for (const Item& item : items) {
    const MpsInterval interval = interval_of(item);
    if (interval.lower == no_mps_bound || interval.upper == -no_mps_bound)
      lines.fail_at(item.line,
                    quote_field(item.name) + " is held at infinity, as 1e20 and more are taken to be");
    lower[std::ssize(names)] = interval.lower;
    upper[std::ssize(names)] = interval.upper;
    names.push_back(column_name(item.name));
  }
}

std::string quoted_column(const MpsModel& model, int column) {
  return quote_field(model.columns[static_cast<std::size_t>(column)].name);
}

/// Parts the entries into the costs and the matrix, and leaves only the constraints among the rows.
void set_linear_part(MpsModel& model, QuadraticProgram& program, const LineReader& lines) {
  if (const ListedEntry* twice = sort_entries(model.entries)) {
    lines.fail_at(twice->line,
                  fmt::format("line {} has given column {} a value in row {} already", (twice - 1)->line,
                              quoted_column(model, twice->column),
                              quote_field(model.rows[static_cast<std::size_t>(twice->row)].name)));
  }
  const double sign = model.maximises ? -1 : 1;
  if (model.objective >= 0) {
    const MpsRow& objective = model.rows[static_cast<std::size_t>(model.objective)];
    program.constant -= sign * objective.side.value_or(0);
    if (std::isinf(program.constant))
      lines.fail_at(objective.line, "the constant of the objective is infinite");
  }
  std::vector<int> places(model.rows.size());
  int constraints = 0;
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = model.rows[i].type == 'n' ? -1 : constraints++;
  program.cost = Vector::Zero(std::ssize(model.columns));
  for (ListedEntry& entry : model.entries) {
    if (entry.row == model.objective) program.cost[entry.column] = sign * entry.value;
    entry.row = places[static_cast<std::size_t>(entry.row)];
  }
  std::erase_if(model.entries, [](const ListedEntry& entry) { return entry.row < 0 || entry.value == 0; });
  std::erase_if(model.rows, [](const MpsRow& row) { return row.type == 'n'; });
  sparse_of_entries(constraints, program.cost.size(), model.entries).swap(program.matrix);
}

/// Each entry of the sorted square becomes the mean of itself and its mirror image, which keeps ⟨x, Qx⟩.
void symmetrise_square(MpsModel& model, const LineReader& lines) {
  const Index n = std::ssize(model.columns);
  const SparseMatrix listed = sparse_of_entries(n, n, model.quadratic);
  for (ListedEntry& entry : model.quadratic) {
    const double mirrored = listed.coeff(entry.column, entry.row);
    if (mirrored == 0 && entry.value != 0) {
      lines.fail_at(entry.line,
                    fmt::format("QMATRIX lists both triangles, but lacks the mirror image of {}, {}; one "
                                "triangle goes under QUADOBJ",
                                quoted_column(model, entry.column), quoted_column(model, entry.row)));
    }
    entry.value = entry.value / 2 + mirrored / 2;
  }
}

SparseMatrix hessian_of_mps(MpsModel& model, const LineReader& lines) {
  std::vector<ListedEntry>& entries = model.quadratic;
  std::erase_if(entries, [](const ListedEntry& entry) { return entry.value == 0; });
  for (std::size_t i = entries.size(); i-- > 0;) {
    if (model.maximises) entries[i].value = -entries[i].value;
    const ListedEntry entry = entries[i];
    if (!model.lists_both_triangles && entry.row != entry.column)
      entries.push_back({entry.column, entry.row, entry.value, entry.line});
  }
  if (const ListedEntry* twice = sort_entries(entries)) {
    const bool may_be_square = !model.lists_both_triangles && twice->row != twice->column;
    lines.fail_at(twice->line,
                  fmt::format("line {} has given the product of {} and {} already{}", (twice - 1)->line,
                              quoted_column(model, twice->column), quoted_column(model, twice->row),
                              may_be_square ? "; both triangles go under QMATRIX" : ""));
  }
  if (model.lists_both_triangles) symmetrise_square(model, lines);
  return sparse_of_entries(std::ssize(model.columns), std::ssize(model.columns), entries);
}

}  // namespace

bool MpsColumn::bound(std::string_view type, double value) {
  const bool sets_lower =
      type == "lo" || type == "li" || type == "fx" || type == "mi" || type == "fr" || type == "bv";
  const bool sets_upper =
      type == "up" || type == "ui" || type == "fx" || type == "pl" || type == "fr" || type == "bv";
  const MpsInterval given = type == "bv"          ? MpsInterval{0, 1}
                            : is_bare_bound(type) ? MpsInterval{-no_mps_bound, no_mps_bound}
                                                  : MpsInterval{value, value};
  if (sets_lower) lower = given.lower;
  if (sets_upper) upper = given.upper;
  return sets_lower || sets_upper;
}

QuadraticProgram program_of_mps(MpsModel model, const LineReader& lines) {
  QuadraticProgram program{
      .name = column_name(model.name), .hessian = hessian_of_mps(model, lines), .maximises = model.maximises};
  set_linear_part(model, program, lines);
  set_intervals(model.rows, program.row_lower, program.row_upper, program.row_names, lines);
  set_intervals(model.columns, program.lower, program.upper, program.column_names, lines);
  return program;
}

}  // namespace firmly::detail
