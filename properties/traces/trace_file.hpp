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

/// Reads one iterate a row, and adds to `notes` whatever the user should know about how that was done. A
/// column that counts the iterations is no coordinate. The log ends before a row that is not finite. Throws
/// std::runtime_error with the file and the cause.
IterateLog read_trace(const std::string& path, const TraceOptions& options, std::vector<std::string>& notes);

/// The fixed point of `options.solution`, stored as a row or a column, or as an array of any shape.
Point read_fixed_point(const TraceOptions& options, std::optional<Index> dimension);

}  // namespace firmly::detail
