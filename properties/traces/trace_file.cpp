#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/precision.hpp>
#include <firmly/properties/traces/logging_slips.hpp>
#include <firmly/properties/traces/trace_file.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

[[noreturn]] void refuse_file(const std::string& path, const std::string& cause) {
  throw std::runtime_error(path + ": " + cause);
}

bool has_counter_name(const FileColumn& column) {
  return matches_any(
      {"iter*", "it", "k", "i", "n", "t", "step", "steps", "epoch", "index", "idx", "count*", "round", "row"},
      lower_case(column.name));
}

/// What logs hold beside the iterate.
bool has_statistic_name(const FileColumn& column) {
  return matches_any({"time", "time?(*", "timestamp", "seconds", "elapsed*", "obj", "objective*", "loss",
                      "cost", "*residual", "gap", "error", "*norm", "step?size", "stepsize"},
                     lower_case(column.name));
}

/// The first row at which a column stops rising by equal whole steps; the height if it never does.
Index end_of_count(const NumberTable& table, Index column) {
  const double first = table.at(0, column);
  const double stride = table.at(1, column) - first;
  if (!(first >= 0 && first < 1e15 && first == std::floor(first))) return 0;
  if (!(stride >= 1 && stride < 1e9 && stride == std::floor(stride))) return 1;
  Index row = 2;
  while (row < table.height() && table.at(row, column) == first + stride * static_cast<double>(row)) ++row;
  return row;
}

/// Whether a column is the iteration counter, by its name or, if it leads and has none, by its values.
bool is_counter(const NumberTable& table, Index index, const std::string& path,
                std::vector<std::string>& notes) {
  const FileColumn& column = table.columns[static_cast<std::size_t>(index)];
  const Index end = end_of_count(table, index);
  const bool counts = end == table.height();
  if (has_counter_name(column) && (counts || end > 1 || column.name.size() > 1)) {
    if (counts) return true;
    refuse_file(
        table.lines.empty() ? path : path + ":" + std::to_string(table.lines[static_cast<std::size_t>(end)]),
        column.label() +
            " does not count on in equal whole steps here; give the rows of one run, evenly "
            "spaced, or say what the column is with --drop or --column");
  }
  if (index > 0 || !counts || table.height() < 3) return false;
  if (column.name.empty() && table.at(0, 0) <= 1) return true;
  notes.push_back(column.label() +
                  " rises in equal whole steps, and is taken for a coordinate (--drop leaves it out)");
  return false;
}

/// A log of every m-th iterate often ends with the final one, which comes sooner.
void drop_early_last_row(NumberTable& table, std::vector<std::string>& notes) {
  const Index last = table.height() - 1;
  if (last < 3 || table.width() < 2) return;
  if (!std::all_of(table.values.end() - table.width(), table.values.end(),
                   [](double value) { return std::isfinite(value); }))
    return;
  for (Index index = 0; index < table.width(); ++index) {
    const FileColumn& column = table.columns[static_cast<std::size_t>(index)];
    const double stride = table.at(1, index) - table.at(0, index);
    const double gap = table.at(last, index) - table.at(last - 1, index);
    const bool may_count =
        has_counter_name(column) || (index == 0 && column.name.empty() && table.at(0, 0) <= 1 && stride > 1);
    if (!may_count || end_of_count(table, index) != last ||
        !(gap >= 0 && gap < stride && gap == std::floor(gap)))
      continue;
    notes.emplace_back("the last row follows sooner than the others, and is left out");
    remove_row(table, last);
    return;
  }
}

/// Removes counters, from which the log takes its numbering.
void set_counters_aside(NumberTable& table, IterateLog& log, const std::string& path,
                        std::vector<std::string>& notes) {
  bool numbered = false;
  for (Index index = table.width() - 1; index >= 0 && table.width() > 1; --index) {
    const FileColumn column = table.columns[static_cast<std::size_t>(index)];
    if (has_statistic_name(column)) {
      refuse_file(path, column.label() +
                            " does not sound like a coordinate; leave it out with --drop, or name "
                            "the coordinates with --column");
    }
    if (!is_counter(table, index, path, notes)) continue;
    const auto stride = static_cast<std::int64_t>(table.at(1, index) - table.at(0, index));
    if (!numbered || stride > log.stride) {
      log.first = static_cast<std::int64_t>(table.at(0, index));
      log.stride = stride;
    }
    numbered = true;
    notes.push_back(column.label() +
                    " counts the iterations, and is left out (--column '*' keeps every column)");
    table.remove_column(index);
  }
  if (log.stride > 1) {
    notes.push_back("the rows are " + std::to_string(log.stride) +
                    " iterations apart, so they are held to what the claim implies for so many steps");
  }
}

TablePrecision precision_under(const NumberTable& table, const TraceOptions& options) {
  TablePrecision precision = precision_of(table);
  if (!options.digits) return precision;
  precision.rounded_to = 0;
  const double share = 5 * std::pow(10.0, -static_cast<double>(*options.digits));
  for (std::size_t i = 0; i < table.values.size(); ++i)
    precision.errors[i] = share * std::abs(table.values[i]);
  if (*options.digits > 9 && precision.held_as == HeldAs::float32_or_float64)
    precision.held_as = HeldAs::float64;
  return precision;
}

/// The error of a step is relative·(‖input‖ + ‖output‖), and a share of the size of the solver's data, which
/// shows where the iterates approach 0. The largest iterate so far stands for that size.
struct StepAccuracy {
  double relative = 1e-10;
  double of_largest = 1e-12;
  double absolute = 1e-12;
};

StepAccuracy step_accuracy(HeldAs type, std::optional<double> declared) {
  if (declared) return {*declared, *declared / 100, *declared / 100};
  if (type == HeldAs::float16) return {4e-3, 1e-3};
  if (type == HeldAs::float32) return {1e-6, 2.5e-7};
  return type == HeldAs::float64 ? StepAccuracy{} : StepAccuracy{1e-6};
}

void set_step_errors(IterateLog& log, const StepAccuracy& accuracy) {
  log.step_errors.assign(static_cast<std::size_t>(log.size()), 0);
  double before = 0;
  double largest = 0;
  for (Index k = 0; k < log.size(); ++k) {
    const double length = safe_norm(log.iterates.col(k));
    largest = std::max(largest, length);
    const double error =
        accuracy.relative * (before + length) + accuracy.of_largest * largest + accuracy.absolute;
    if (k > 0) log.step_errors[static_cast<std::size_t>(k)] = static_cast<double>(log.stride) * error;
    before = length;
  }
}

std::string rounding_note(const std::string& whose, int digits) {
  return whose + " have at most " + std::to_string(digits) +
         " significant digits, so they are taken to have been rounded (--digits vouches for more)";
}

Vector stretch_of(const std::vector<double>& numbers, Index start, Index length) {
  return Eigen::Map<const Vector>(numbers.data() + start, length);
}

/// Keeps the rows before the first that is not finite.
void end_at_breakdown(NumberTable& table, IterateLog& log, const std::string& path) {
  const auto bad = std::ranges::find_if(table.values, [](double value) { return !std::isfinite(value); });
  if (bad == table.values.end()) return;
  const Index place = bad - table.values.begin();
  log.breakdown = table.columns[static_cast<std::size_t>(place % table.width())].label() + " holds " +
                  fmt::to_string(*bad);
  if (place < table.width())
    refuse_file(path, "in the first row " + log.breakdown + ", where a finite start is needed");
  table.values.resize(static_cast<std::size_t>(place - place % table.width()));
  table.digits.resize(std::min(table.digits.size(), table.values.size()));
  table.may_be_cut = false;
}

NumberTable fixed_point_table(const TraceOptions& options, std::optional<Index> dimension) {
  NumberTable table = read_logged_table(options.solution, {.delimiter = options.table.delimiter,
                                                           .decimal = options.table.decimal,
                                                           .keep_digits = true,
                                                           .limits = options.table.limits,
                                                           .stop = options.table.stop});
  // A column beside its index, or a row of the log with its counter.
  const auto fits = [&](Index count) { return count == dimension.value_or(count); };
  if (table.width() > 1 && !fits(std::ssize(table.values)) && has_counter_name(table.columns.front()))
    table.remove_column(0);
  if (!fits(std::ssize(table.values))) {
    refuse_file(options.solution,
                fmt::format("the solution has {} entries ({} by {}), but an iterate has {}",
                            table.values.size(), table.height(), table.width(), dimension.value_or(0)));
  }
  return table;
}

/// `zero_error` is that of an entry, should all be a short 0, which says nothing of how it was printed.
Point fixed_point_of(const NumberTable& table, const TraceOptions& options, double zero_error) {
  TablePrecision precision = precision_under(table, options);
  const Vector point = stretch_of(table.values, 0, std::ssize(table.values));
  if (safe_norm(point) == 0 && std::ranges::none_of(table.digits, &PrintedDigits::is_padded)) {
    for (double& error : precision.errors) error = std::min(error, zero_error);
  }
  // It is the end of a long run, in which the errors of the steps have gathered.
  const double relative =
      options.accuracy.value_or(std::min(100 * step_accuracy(precision.held_as, {}).relative, 1e-2));
  const bool is_short = precision.held_as == HeldAs::float32_or_float64 && !options.accuracy;
  return Point(point, safe_norm(stretch_of(precision.errors, 0, point.size())) +
                          (is_short ? 1e-6 : relative) * safe_norm(point));
}

}  // namespace

Point read_fixed_point(const TraceOptions& options, std::optional<Index> dimension) {
  return fixed_point_of(fixed_point_table(options, dimension), options, 0);
}

LoggedTrace read_trace(const std::string& path, const TraceOptions& options) {
  TableOptions reading = options.table;
  reading.allow_non_finite = true;
  reading.keep_digits = true;
  NumberTable table = read_logged_table(path, reading);
  if (table.height() < (options.solution.empty() ? 3 : 2)) {
    refuse_file(path,
                fmt::format("there {}; a trace has one iterate a row, and needs three, or two and --solution",
                            table.height() == 1 ? "is one row" : "are two rows"));
  }
  LoggedTrace trace{.log = {}, .notes = table.notes};
  IterateLog& log = trace.log;
  std::vector<std::string>& notes = trace.notes;
  drop_repeated_start(table, notes);
  if (options.table.columns.empty()) {
    const Index width = table.width();
    drop_early_last_row(table, notes);
    set_counters_aside(table, log, path, notes);
    if (table.width() < width && drop_repeated_start(table, notes)) log.first += log.stride;
  }
  log.lines = table.lines;
  end_at_breakdown(table, log, path);

  const Index n = table.width();
  const TablePrecision precision = precision_under(table, options);
  trace.is_decimal = !table.digits.empty() || precision.rounded_to > 0;
  if (precision.rounded_to > 0) notes.push_back(rounding_note("the numbers", precision.rounded_to));
  if (precision.held_as == HeldAs::float32 && table.float_bits != 32)
    notes.emplace_back("the numbers are those of single precision, and are trusted as such");
  log.iterates = Eigen::Map<const Matrix>(table.values.data(), n, table.height());
  log.radii.reserve(static_cast<std::size_t>(log.size()));
  for (Index k = 0; k < log.size(); ++k)
    log.radii.push_back(safe_norm(stretch_of(precision.errors, k * n, n)) +
                        ulp * safe_norm(log.iterates.col(k)));
  set_step_errors(log, step_accuracy(precision.held_as, options.accuracy));
  if (options.solution.empty()) return trace;

  const NumberTable solution = fixed_point_table(options, n);
  const double zero_error = std::ranges::min(precision.errors);
  log.solution = fixed_point_of(solution, options, zero_error);
  trace.solution_digits_radius =
      fixed_point_of(solution, {.accuracy = 0.0, .digits = options.digits}, zero_error).radius();
  if (const int digits = precision_under(solution, options).rounded_to; digits > 0) {
    trace.is_decimal = true;
    notes.push_back(rounding_note("the entries of the solution", digits));
  }
  return trace;
}

void declare_accuracy(LoggedTrace& trace, double accuracy) {
  IterateLog& log = trace.log;
  set_step_errors(log, step_accuracy(HeldAs::float64, accuracy));
  if (log.solution)
    log.solution =
        log.solution->exact().widened(trace.solution_digits_radius + accuracy * log.solution->length());
}

}  // namespace firmly::detail
