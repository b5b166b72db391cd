#include <firmly/problems/formats/delimited.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/formats/images.hpp>
#include <firmly/problems/formats/matrix_market.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

bool chooses_columns(const TableOptions& options) {
  return !options.columns.empty() || !options.drop.empty();
}

NumberTable read_noted_table(ByteReader file, const TableOptions& options, TableUse use = TableUse::columns) {
  const std::string prefix = file.name() + ": ";
  NumberTable table = use == TableUse::columns ? read_table(std::move(file), options)
                                               : read_delimited(std::move(file), options, use);
  if (options.note) {
    for (const std::string& note : table.notes) options.note(prefix + note);
  }
  return table;
}

std::vector<FileColumn> chosen_positions(Index width, const TableOptions& options) {
  std::vector<FileColumn> all(static_cast<std::size_t>(width));
  for (std::size_t i = 0; i < all.size(); ++i) all[i].position = static_cast<Index>(i) + 1;
  return choose_columns(all, options);
}

SparseMatrix sparse_columns(const SparseMatrix& matrix, const std::vector<FileColumn>& columns) {
  SparseMatrix kept(matrix.rows(), std::ssize(columns));
  kept.reserve(matrix.nonZeros());
  for (Index j = 0; j < kept.cols(); ++j) {
    kept.startVec(j);
    for (SparseMatrix::InnerIterator entry(matrix, columns[static_cast<std::size_t>(j)].position - 1); entry;
         ++entry)
      kept.insertBack(entry.row(), j) = entry.value();
  }
  kept.finalize();
  return kept;
}

/// Of the entries that are not zero.
template <class Entry>
SparseMatrix sparse_from(Index rows, Index columns, const Entry& entry) {
  SparseMatrix matrix(rows, columns);
  for (Index j = 0; j < columns; ++j) {
    matrix.startVec(j);
    for (Index i = 0; i < rows; ++i) {
      if (const double value = entry(i, j); value != 0) matrix.insertBack(i, j) = value;
    }
  }
  matrix.finalize();
  return matrix;
}

std::string column_choices(const std::vector<FileColumn>& columns) {
  if (columns.back().name.empty())
    return fmt::format("a position from {} to {}", columns.front().position, columns.back().position);
  constexpr std::size_t shown = 20;
  std::string names = "one of ";
  for (std::size_t i = 0; i + 1 < columns.size() && i < shown; ++i)
    names += quote_field(columns[i].name) + ", ";
  return names + (columns.size() > shown + 1 ? "…, " : "") + quote_field(columns.back().name) +
         ", or a position from 1";
}

Index target_among(const std::vector<FileColumn>& columns, const std::string& target,
                   const TableOptions& options) {
  require(columns.size() > 1, "there is one column, where targets and at least one feature are needed");
  require(!target.empty(), "say with --target which column holds the targets: {}", column_choices(columns));
  try {
    return find_column(columns, target);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(
        std::string(options.drop.empty() ? "for --target, " : "for --target, after --drop, ") + error.what() +
        (columns.back().name.empty() ? "" : " (it takes " + column_choices(columns) + ")"));
  }
}

Dataset dataset_of_table(const NumberTable& table, const std::string& target, const TableOptions& options) {
  const Index chosen = target_among(table.columns, target, options);
  Vector targets(table.height());
  for (Index i = 0; i < targets.size(); ++i) targets[i] = table.at(i, chosen);
  return {sparse_from(table.height(), table.width() - 1,
                      [&](Index i, Index j) { return table.at(i, j < chosen ? j : j + 1); }),
          std::move(targets)};
}

Dataset dataset_of_matrix(MatrixFile file, const std::string& target, const TableOptions& options) {
  if (!file.is_sparse)
    sparse_from(file.dense.rows(), file.dense.cols(), [&](Index i, Index j) {
      return file.dense(i, j);
    }).swap(file.sparse);
  std::vector<FileColumn> columns = chosen_positions(file.sparse.cols(), options);
  const auto chosen = columns.begin() + target_among(columns, target, options);
  Vector targets = Vector::Zero(file.sparse.rows());
  for (SparseMatrix::InnerIterator entry(file.sparse, chosen->position - 1); entry; ++entry)
    targets[entry.row()] = entry.value();
  columns.erase(chosen);
  return {sparse_columns(file.sparse, columns), std::move(targets)};
}

Dataset dataset_in(ByteReader file, TableOptions options, const std::string& target) {
  const FileFormat format = file_format(file);
  if (format == FileFormat::libsvm) {
    require(
        target.empty() && !chooses_columns(options),
        "this is a LIBSVM file, whose lines start with their targets; --target and --drop are for tables");
    return read_libsvm(std::move(file), options.stop);
  }
  if (std::string piece; file.peek().empty()) {
    const std::string fault = file.read(piece);
    throw std::invalid_argument(fault.empty() ? "the file has no samples: it is empty" : fault);
  }
  if (!options.columns.empty() && !target.empty()) options.columns.push_back(target);
  if (format == FileFormat::matrix_market)
    return dataset_of_matrix(read_matrix_market(std::move(file), options), target, options);
  require(format == FileFormat::table || format == FileFormat::array,
          "this is {}, where samples are needed: a LIBSVM file, a table, an array or a Matrix Market file",
          format_name(format));
  return dataset_of_table(read_noted_table(std::move(file), options), target, options);
}

void keep_chosen_columns(MatrixFile& file, const TableOptions& options) {
  const std::vector<FileColumn> columns =
      chosen_positions(file.is_sparse ? file.sparse.cols() : file.dense.cols(), options);
  if (file.is_sparse) return sparse_columns(file.sparse, columns).swap(file.sparse);
  Index kept = 0;
  for (const FileColumn& column : columns) file.dense.col(kept++) = file.dense.col(column.position - 1);
  file.dense.conservativeResize(Eigen::NoChange, kept);
}

MatrixFile whole_matrix_in(ByteReader file, FileFormat format, const TableOptions& options) {
  if (format == FileFormat::png) return {.dense = read_png(std::move(file), options), .is_image = true};
  if (format == FileFormat::pgm) return {.dense = read_pgm(std::move(file), options), .is_image = true};
  require(format == FileFormat::matrix_market,
          "this is {}, where a matrix is needed: a table, an array, a Matrix Market file or an image",
          format_name(format));
  return read_matrix_market(std::move(file), options);
}

Matrix matrix_of_table(const NumberTable& table) {
  Matrix matrix(table.height(), table.width());
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = 0; j < matrix.cols(); ++j) matrix(i, j) = table.at(i, j);
  }
  return matrix;
}

MatrixFile chosen_matrix_in(ByteReader file, FileFormat format, const TableOptions& options) {
  MatrixFile matrix = whole_matrix_in(std::move(file), format, options);
  if (chooses_columns(options)) keep_chosen_columns(matrix, options);
  return matrix;
}

}  // namespace

Dataset read_dataset(const std::filesystem::path& path, const TableOptions& options,
                     const std::string& target) {
  try {
    return dataset_in(ByteReader(path, options.limits), options, target);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(path.string() + ": " + error.what());
  }
}

Dataset share_of(const Dataset& whole, const RowShare& share, Index agents) {
  const auto [first, end] = share.own_rows(agents, whole.targets.size());
  return {whole.features.middleRows(first, end - first), whole.targets.segment(first, end - first)};
}

Dataset read_dataset_share(const std::filesystem::path& path, const TableOptions& options,
                           const std::string& target, const RowShare& share, Index agents) {
  try {
    require(!std::filesystem::is_other(path), "rows are split only from a regular file, which all can read");
    if (file_format(path, options.limits) == FileFormat::libsvm && target.empty() &&
        !chooses_columns(options))
      return read_libsvm_share(path, options.limits, options.stop, share, agents);
    const Dataset whole = dataset_in(ByteReader(path, options.limits), options, target);
    if (options.note)
      options.note(path.string() +
                   ": each rank reads all of it before it keeps its rows; LIBSVM avoids that");
    return share_of(whole, share, agents);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(path.string() + ": " + error.what());
  }
}

MatrixFile read_matrix(const std::filesystem::path& path, const TableOptions& options) {
  ByteReader file(path, options.limits);
  const FileFormat format = file_format(file);
  if (format == FileFormat::array)
    return {.dense = matrix_of_table(read_noted_table(std::move(file), options))};
  try {
    if (format == FileFormat::table) {
      const TableUse use = options.allow_non_finite ? TableUse::matrix_with_gaps : TableUse::matrix;
      return {.dense = matrix_of_table(read_noted_table(std::move(file), options, use))};
    }
    return chosen_matrix_in(std::move(file), format, options);
  } catch (const std::invalid_argument& error) {
    throw std::runtime_error(path.string() + ": " + error.what());
  }
}

}  // namespace firmly::detail
