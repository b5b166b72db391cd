#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

// Numbers as people read them, the same in every view.

namespace firmly::detail {

/// The shortest text that reads back as the same number; otherwise inf, -inf or nan.
std::string exact_text(double value);

/// At most `digits` significant digits.
std::string rounded_text(double value, int digits = 3);

/// Two significant digits, rounded up, so that an upper bound stays one.
std::string upper_bound_text(double value);

/// "12.3 µs".
std::string duration_text(double seconds);

/// "12,345".
std::string count_text(std::int64_t count);

/// "1 law", "2 laws".
std::string counted(std::int64_t count, std::string_view noun);

/// "[1, 0, 2.5]". Unless `whole`, a long vector is given by its length with its nonzero entries (counted
/// from 1) or with its two ends.
std::string vector_text(std::span<const double> values, bool whole = false);

}  // namespace firmly::detail
