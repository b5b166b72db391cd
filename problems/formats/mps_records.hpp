#pragma once

// The lines of an MPS file: headers, and the two ways to divide a data line into its six fields.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace firmly::detail {

enum class MpsSection {
  none,
  sense,
  objective_name,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  triangle,
  square,
  end
};

/// The section that a line of these words begins, if any.
std::optional<MpsSection> mps_header(const std::vector<std::string_view>& words);

/// What the section holds that these words begin, if it is one beyond quadratic programs; otherwise empty.
std::string_view unsupported_mps_section(const std::vector<std::string_view>& words);

struct MpsRecord {
  struct Pair {
    std::string_view key{};  ///< A row; in BOUNDS and the quadratic sections, a column.
    std::string_view value{};
  };

  std::string_view code{};  ///< The type of a row or a bound.
  std::string_view name{};  ///< Of a row, a column or a set.
  std::array<Pair, 2> pairs{};
};

/// By the columns 2–3, 5–12, 15–22, 25–36, 40–47 and 50–61, if the line has nothing between them. Names may
/// hold blanks.
std::optional<MpsRecord> fixed_record(std::string_view line);

/// By words, if the section allows so many. Their number tells whether the name of a set is left out, except
/// in "FR a b", where `last_is_column` does.
std::optional<MpsRecord> free_record(const std::vector<std::string_view>& words, MpsSection section,
                                     bool last_is_column);

/// Whether a type of bound needs no value.
bool is_bare_bound(std::string_view code);

/// For a message: what a line of the section holds.
std::string_view record_form(MpsSection section);

}  // namespace firmly::detail
