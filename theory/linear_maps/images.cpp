// Differences and convolutions. A signal is an image of one row.

#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace firmly {
using namespace detail;
namespace {

/// Calls visit(edge, from, to) for each pair of neighbouring pixels: those down, and then those across.
template <class Visit>
void for_each_edge(Index rows, Index columns, const Visit& visit) {
  const Index down = (rows - 1) * columns;
  for (Index pixel = 0; pixel < down; ++pixel) visit(pixel, pixel, pixel + columns);
  for (Index row = 0; row < rows; ++row) {
    for (Index pixel = row * columns; pixel + 1 < (row + 1) * columns; ++pixel)
      visit(down + pixel - row, pixel, pixel + 1);
  }
}

/// The square root of the greatest eigenvalue of the Laplacian of a path.
double path_difference_norm(Index length) {
  return 2 * std::cos(std::numbers::pi / static_cast<double>(2 * length));
}

/// `direction` is 1 for the convolution, and −1 for its adjoint, the correlation.
void convolve(const Matrix& kernel, Index columns, Index direction, ConstVectorRef x, VectorRef out) {
  const Index rows = x.size() / columns;
  out.setZero();
  for (Index i = 0; i < kernel.rows(); ++i) {
    for (Index j = 0; j < kernel.cols(); ++j) {
      const Index down = rows + direction * (i - kernel.rows() / 2);
      const Index across = (columns + direction * (j - kernel.cols() / 2)) % columns;
      const double weight = kernel(i, j);
      for (Index row = 0; row < rows; ++row) {
        const Index from = row * columns;
        const Index to = (row + down) % rows * columns;
        out.segment(to + across, columns - across) += weight * x.segment(from, columns - across);
        out.segment(to, across) += weight * x.segment(from + columns - across, across);
      }
    }
  }
}

std::vector<std::complex<double>> roots_of_unity(Index n) {
  std::vector<std::complex<double>> roots(static_cast<std::size_t>(n));
  for (double k = 0; auto& root : roots)
    root = std::polar(1.0, 2 * std::numbers::pi * k++ / static_cast<double>(n));
  return roots;
}

/// The greatest modulus in the discrete Fourier transform of the kernel, plus the rounding of its sums.
double convolution_norm(const Matrix& kernel, Index rows, Index columns) {
  const auto down = roots_of_unity(rows);
  const auto across = roots_of_unity(columns);
  const auto at = [](auto& values, Index k) -> auto& {
    return values[static_cast<std::size_t>(k % std::ssize(values))];
  };
  std::vector<std::complex<double>> partial;
  double greatest = 0;
  for (Index p = 0; p < rows; ++p) {
    partial.assign(static_cast<std::size_t>(kernel.cols()), 0.0);
    for (Index j = 0; j < kernel.cols(); ++j) {
      for (Index i = 0; i < kernel.rows(); ++i) at(partial, j) += kernel(i, j) * at(down, p * i);
    }
    for (Index q = 0; q <= columns / 2; ++q) {  // The other half holds the conjugates.
      std::complex<double> sum;
      for (Index j = 0; j < kernel.cols(); ++j) sum += at(partial, j) * at(across, q * j);
      greatest = std::max(greatest, std::abs(sum));
    }
  }
  return greatest + static_cast<double>(16 + kernel.rows() + kernel.cols()) * ulp * kernel.cwiseAbs().sum();
}

/// The rows of an image of n pixels.
Index draw_image_rows(Source& source, Index n) {
  Index rows = source.integer(1, n);
  while (n % rows != 0) --rows;
  return rows;
}

Parameter count_parameter(std::string name, Index count) {
  return {std::move(name), static_cast<double>(count)};
}

}  // namespace

LinearMap difference_2d(Index rows, Index columns) {
  const Index pixels = matrix_entries("difference-2d", rows, columns);
  require(pixels >= 2, "difference-2d: the image must have at least two pixels; got {}×{}", rows, columns);
  return make_linear_map(
      {.name = "difference-2d",
       .dimension = pixels,
       .output_dimension = 2 * pixels - rows - columns,
       .apply =
           [=](ConstVectorRef x, VectorRef out) {
             for_each_edge(rows, columns,
                           [&](Index edge, Index from, Index to) { out[edge] = x[to] - x[from]; });
           },
       .adjoint =
           [=](ConstVectorRef x, VectorRef out) {
             out.setZero();
             for_each_edge(rows, columns, [&](Index edge, Index from, Index to) {
               out[to] += x[edge];
               out[from] -= x[edge];
             });
           },
       .claims = {.norm =
                      std::hypot(path_difference_norm(rows), path_difference_norm(columns)) * (1 + 4 * ulp)},
       .accuracy = closed_form()});
}

LinearMap difference_1d(Index length) {
  require(length >= 2, "difference-1d: length must be at least 2; got {}", length);
  return LinearMap(under_name("difference-1d", difference_2d(1, length)));
}

LinearMap convolution(const Matrix& kernel, Index rows, Index columns) {
  require_finite("convolution", "kernel", kernel);
  require(kernel.rows() <= rows && kernel.cols() <= columns,
          "convolution: the kernel must fit in the {}×{} entries; got {}×{}", rows, columns, kernel.rows(),
          kernel.cols());
  const Index pixels = matrix_entries("convolution", rows, columns);
  Accuracy accuracy = closed_form();
  accuracy.relative += static_cast<double>(kernel.size()) * ulp;
  return make_linear_map(
      {.name = "convolution",
       .dimension = pixels,
       .apply = [=](ConstVectorRef x, VectorRef out) { convolve(kernel, columns, 1, x, out); },
       .adjoint = [=](ConstVectorRef x, VectorRef out) { convolve(kernel, columns, -1, x, out); },
       .claims = {.norm = convolution_norm(kernel, rows, columns)},
       .accuracy = accuracy});
}

LinearMap convolution(const Vector& kernel, Index length) {
  return convolution(kernel.transpose(), 1, length);
}

namespace detail {
Entry difference_1d_entry() {
  return {.name = "difference-1d",
          .kind = Kind::linear,
          .formula = "(Ax)ᵢ = xᵢ₊₁ − xᵢ",
          .parameters = {{"length", "of x, at least 2"}},
          .draw = [](Source& /*source*/,
                     Index n) { return Parameters{count_parameter("length", std::max<Index>(n, 2))}; },
          .make = [](const Arguments& given) -> Subject { return difference_1d(given.count("length")); }};
}

Entry difference_2d_entry() {
  return {
      .name = "difference-2d",
      .kind = Kind::linear,
      .formula = "the differences down an image and then across it, each stored row after row",
      .parameters = {{"rows", "of the image"}, {"columns", "of the image, which has at least two pixels"}},
      .draw =
          [](Source& source, Index n) {
            const Index pixels = std::max<Index>(n, 2);
            const Index rows = draw_image_rows(source, pixels);
            return Parameters{count_parameter("rows", rows), count_parameter("columns", pixels / rows)};
          },
      .make = [](const Arguments& given) -> Subject {
        return difference_2d(given.count("rows"), given.count("columns"));
      }};
}

Entry convolution_entry() {
  return {
      .name = "convolution",
      .kind = Kind::linear,
      .formula = "Ax = k ∗ x, periodic, with the kernel centred",
      .parameters = {{"kernel", "k, no larger than x: a vector for a signal, a list of rows for an image"},
                     {"rows", "of the image; 1 for a signal", 1},
                     {"columns", "of the image, or the length of the signal"}},
      .draw =
          [](Source& source, Index n) {
            const Index rows = draw_image_rows(source, n);
            const Index height = source.integer(1, std::min<Index>(rows, 4));
            const Index width = source.integer(1, std::min<Index>(n / rows, 5));
            return Parameters{rows == 1 ? Parameter("kernel", source.real_vector(width))
                                        : Parameter("kernel", source.real_matrix(height, width)),
                              count_parameter("rows", rows), count_parameter("columns", n / rows)};
          },
      .make = [](const Arguments& given) -> Subject {
        const Index rows = given.count("rows");
        return rows == 1 ? convolution(given.vector("kernel"), given.count("columns"))
                         : convolution(given.matrix("kernel"), rows, given.count("columns"));
      }};
}
}  // namespace detail

}  // namespace firmly
