#pragma once

// Slips in writing a log, which say nothing about the solver.

#include <firmly/problems/formats/number_table.hpp>

namespace firmly::detail {

/// `read_table`, whose refusal says what to do if the file holds arrays as print(x) shows them.
NumberTable read_logged_table(const std::string& path, const TableOptions& options);

void remove_row(NumberTable& table, Index row);

/// Removes a first row that the second repeats and the third does not, with a note. Returns whether it did.
bool drop_repeated_start(NumberTable& table, std::vector<std::string>& notes);

/// Whether the steps shrink from each coordinate to the next, as they should from each iterate (a column) to
/// the next.
bool looks_transposed(const Matrix& iterates);

}  // namespace firmly::detail
