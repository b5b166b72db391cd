#pragma once

#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/problems/formats/table_layout.hpp>

namespace firmly::detail {

/// A table whose fields are divided by commas, semicolons, tabs, bars or blanks, with or without a header,
/// which may be a # comment or stand under a title. Empty rows, comments and an index column without a name
/// are left out. Every field of a chosen column must be a number, unless the use allows gaps.
NumberTable read_delimited(ByteReader file, const TableOptions& options, TableUse use = TableUse::columns);

}  // namespace firmly::detail
