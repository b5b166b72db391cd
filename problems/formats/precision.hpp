#pragma once

#include <firmly/problems/formats/number_table.hpp>

namespace firmly::detail {

/// The floating-point type in which numbers were held before they were saved.
enum class HeldAs { float16, float32, float32_or_float64, float64 };

struct TablePrecision {
  std::vector<double> errors;  ///< How far each value may lie from the number that was saved.
  HeldAs held_as = HeldAs::float64;
  int rounded_to = 0;  ///< The most significant digits of values that were rounded before they were saved.
};

/// For a table that was read with `keep_digits`.
///
/// A writer keeps either so many significant digits or so many decimals, and may drop zeros at the end. So
/// the most digits and the most decimals that the table shows are each a lower bound for one kind of writer,
/// and a value gets the larger of the two errors: 0.5 beside 0.333333 stands for 0.500000. Values with and
/// without an exponent are counted apart, as is a column that shows a format of its own.
///
/// Values that were rounded, and then saved with more digits or as an array, count as if they had been
/// printed in their shortest form.
TablePrecision precision_of(const NumberTable& table);

}  // namespace firmly::detail
