#pragma once

#include <firmly/problems/formats/number_table.hpp>
#include <firmly/properties/traces/iterate_log.hpp>

namespace firmly::detail {

struct TraceOptions {
  std::string solution{};  ///< The path of a fixed point.
  TableOptions table{};
  /// The relative error of the solver's steps and of the solution; by default, what suits their type.
  std::optional<double> accuracy{};
  /// All numbers are good to so many significant digits, however short they look.
  std::optional<std::int64_t> digits{};
};

/// A log as it was read from a file.
struct LoggedTrace {
  IterateLog log;
  std::vector<std::string> notes{};   ///< Whatever the user should know about how it was read.
  bool is_decimal = false;            ///< Its precision is that of decimal digits.
  double solution_digits_radius = 0;  ///< The part of the solution's radius that its digits account for.
};

/// Reads one iterate a row. A column that counts the iterations is no coordinate. The log ends before a row
/// that is not finite. Throws std::runtime_error with the file and the cause.
LoggedTrace read_trace(const std::string& path, const TraceOptions& options);

/// Gives the steps and the solution the errors that they have when they are read with this accuracy.
void declare_accuracy(LoggedTrace& trace, double accuracy);

/// The fixed point of `options.solution`, stored as a row or a column, or as an array of any shape.
Point read_fixed_point(const TraceOptions& options, std::optional<Index> dimension);

}  // namespace firmly::detail
