#include <firmly/problems/models/model_data.hpp>
#include <firmly/theory/catalogue/source.hpp>

#include <algorithm>

namespace firmly::detail {

Dataset random_samples(Loss loss, Index rows, Index n, std::uint64_t seed) {
  SeededSource source(seed);
  const Index longest_stride = std::max<Index>(1, rows / 20 - 1);
  const Index drawn = loss == Loss::margin ? n - 1 : n;
  Dataset data{SparseMatrix(rows, n), Vector::Zero(rows)};
  for (Index column = 0; column < drawn; ++column) {
    data.features.startVec(column);
    for (Index row = source.integer(0, longest_stride - 1); row < rows;
         row += source.integer(1, longest_stride))
      data.features.insertBack(row, column) = source.normal();
    if (column % 10 != 0) continue;
    const double signal = source.normal();
    for (SparseMatrix::InnerIterator entry(data.features, column); entry; ++entry)
      data.targets[entry.row()] += signal * entry.value();
  }
  if (loss != Loss::equality)
    data.targets += (loss == Loss::squares ? 0.1 : 0.5) * source.normal_vector(rows);
  if (loss != Loss::squares && loss != Loss::equality) {
    for (double& label : data.targets) label = label > 0 ? 1 : -1;
    data.targets[rows - 1] = -data.targets[0];
  }
  if (loss == Loss::margin) {  // The last feature separates the classes, though narrowly.
    data.features.startVec(drawn);
    for (Index row = 0; row < rows; ++row)
      data.features.insertBack(row, drawn) = data.targets[row] * source.uniform(0.2, 1);
  }
  data.features.finalize();
  return data;
}

}  // namespace firmly::detail
