#pragma once

#include <firmly/problems/formats/byte_reader.hpp>

namespace firmly::detail {

enum class FileFormat { mps, libsvm, table, array, matrix_market, png, pgm };

/// By the start of the content, after gzip. Text that is nothing else is a table. A pipe loses nothing: the
/// next reader of its path gets all of it. Throws std::runtime_error if the file cannot be read, or is known
/// to be of a format for which there is no reader.
FileFormat file_format(const std::filesystem::path& path, const InputLimits& limits = {});
FileFormat file_format(const ByteReader& file);

/// As in "an MPS file".
std::string_view format_name(FileFormat format);

/// Throws std::runtime_error, saying what to do, for zip, bzip2, JPEG and the like.
void refuse_foreign_format(const ByteReader& file);

}  // namespace firmly::detail
