#include <firmly/problems/formats/delimited.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/formats/precision.hpp>

#include <sys/mman.h>
#include <unistd.h>

#include "targets.hpp"

namespace firmly::fuzz {
namespace {

/// Low enough that any large allocation is one that a limit failed to stop.
constexpr detail::InputLimits low_limits{.dimension = 10'000, .bytes = 1'000'000};

detail::ByteReader reader_of(std::string_view input) { return {file_holding(input), low_limits}; }

void check_sparse(const SparseMatrix& matrix) {
  for (Index j = 0; j < matrix.outerSize(); ++j) {
    Index before = -1;
    for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
      promise(entry.index() > before && entry.index() < matrix.innerSize(), "indices ascend within the size");
      before = entry.index();
    }
  }
}

void check_dataset(const detail::Dataset& samples) {
  check_sparse(samples.features);
  promise(samples.features.rows() == samples.targets.size(), "each sample has a target");
}

void check_table(const detail::NumberTable& table) {
  promise(!table.values.empty() && table.height() * table.width() == std::ssize(table.values),
          "a table is a rectangle that is not empty");
}

void check_precision(const detail::NumberTable& table) {
  check_table(table);
  promise(detail::precision_of(table).errors.size() == table.values.size(), "each value has an error");
}

void mps(std::string_view input) { detail::read_mps(file_holding(input), {.limits = low_limits}, true); }

void libsvm(std::string_view input) { check_dataset(detail::read_libsvm(file_holding(input), low_limits)); }

/// The length of the input chooses the use.
void table(std::string_view input) {
  const auto use = static_cast<detail::TableUse>(input.size() % 3);
  if (use == detail::TableUse::columns)
    return check_precision(detail::read_table(reader_of(input), {.keep_digits = true, .limits = low_limits}));
  check_table(detail::read_delimited(
      reader_of(input), {.allow_non_finite = use == detail::TableUse::matrix_with_gaps, .limits = low_limits},
      use));
}

void matrix_market(std::string_view input) {
  const std::string path = file_holding(input);
  if (detail::file_format(path) != detail::FileFormat::matrix_market)
    throw std::invalid_argument("another format");
  check_sparse(detail::read_matrix(path, {.limits = low_limits}).sparse);
}

void npy(std::string_view input) {
  check_precision(detail::read_table(reader_of(input),
                                     {.allow_non_finite = true, .keep_digits = true, .limits = low_limits}));
}

void image(std::string_view input) {
  const detail::MatrixFile file = detail::read_matrix(file_holding(input), {.limits = low_limits});
  promise(!file.is_image || (file.dense.minCoeff() >= 0 && file.dense.maxCoeff() <= 1),
          "greys are in [0, 1]");
}

/// Gzip, the encodings of text, and the choice of a reader by content.
void any_file(std::string_view input) {
  const std::string path = file_holding(input);
  const detail::FileFormat format = detail::file_format(path, low_limits);
  if (format == detail::FileFormat::mps) return mps(input);
  check_dataset(
      detail::read_dataset(path, {.limits = low_limits}, format == detail::FileFormat::libsvm ? "" : "1"));
}

}  // namespace

std::string file_holding(std::string_view content) {
  static const int file = memfd_create("input", 0);
  promise(ftruncate(file, 0) == 0 && pwrite(file, content.data(), content.size(), 0) == std::ssize(content),
          "the input can be written to a file in memory");
  return "/proc/self/fd/" + std::to_string(file);
}

Parsers file_parsers() {
  return {{"mps", mps}, {"libsvm", libsvm}, {"table", table},      {"matrix-market", matrix_market},
          {"npy", npy}, {"image", image},   {"any-file", any_file}};
}

}  // namespace firmly::fuzz
