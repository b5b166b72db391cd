#pragma once

#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/theory/functions.hpp>

#include <stop_token>

namespace firmly::detail {

/// Samples, one a row.
struct Dataset {
  SparseMatrix features;
  Vector targets;
};

/// Reads lines of `label index:value …`. Indices count from 1, or from 0 in a file that has an index 0, and
/// may come in any order. Blank lines, `#` comments and `qid:` fields are passed over. Throws
/// std::runtime_error with the file, the line and the cause, and also when it is told to stop.
Dataset read_libsvm(const std::filesystem::path& path, const InputLimits& limits = {},
                    const std::stop_token& stop = {});
Dataset read_libsvm(ByteReader file, const std::stop_token& stop);

}  // namespace firmly::detail
