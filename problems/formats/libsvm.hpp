#pragma once

#include <firmly/problems/formats/line_reader.hpp>
#include <firmly/problems/formats/row_share.hpp>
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

/// This process's rows alone, with the columns of the whole file. It counts the samples in a first pass, and
/// parses no line of another process.
Dataset read_libsvm_share(const std::filesystem::path& path, const InputLimits& limits,
                          const std::stop_token& stop, const RowShare& share, Index agents);

}  // namespace firmly::detail
