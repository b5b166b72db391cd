#pragma once

// The readers of problem files. Each recognises gzip and the format by content, and throws std::runtime_error
// with the file, the place and the cause, and also when it is told to stop.

#include <firmly/problems/formats/file_format.hpp>
#include <firmly/problems/formats/libsvm.hpp>
#include <firmly/problems/formats/number_table.hpp>
#include <firmly/problems/quadratic_program.hpp>

namespace firmly::detail {

/// MPS or QPS, fixed or free.
QuadraticProgram read_mps(const std::filesystem::path& path, const TableOptions& options = {},
                          bool relax_integers = false);

/// Samples from a LIBSVM file, or from a table, array or Matrix Market file whose column `target` holds the
/// targets.
Dataset read_dataset(const std::filesystem::path& path, const TableOptions& options = {},
                     const std::string& target = {});

/// This process's rows of them. Only of a LIBSVM file does it never hold the others.
Dataset read_dataset_share(const std::filesystem::path& path, const TableOptions& options,
                           const std::string& target, const RowShare& share, Index agents);

/// This process's rows of samples that it has in full.
Dataset share_of(const Dataset& whole, const RowShare& share, Index agents);

/// A matrix from a table, an array, a Matrix Market file, or a PNG or PGM image with its greys scaled to [0,
/// 1].
struct MatrixFile {
  SparseMatrix sparse{};  ///< Of a Matrix Market file in coordinate form, with the zeros that it lists.
  Matrix dense{};         ///< Of any other.
  bool is_sparse = false;
  bool is_image = false;
};

MatrixFile read_matrix(const std::filesystem::path& path, const TableOptions& options = {});

/// The bytes of a file with these greys in [0, 1], row after row.
std::string encode_png(ConstVectorRef greys, Index rows, Index columns);
std::string encode_pgm(ConstVectorRef greys, Index rows, Index columns);

}  // namespace firmly::detail
