#include <firmly/problems/classes/judging.hpp>
#include <firmly/problems/classes/matrix_data.hpp>
#include <firmly/problems/classes/restoration_judge.hpp>
#include <firmly/problems/quadratic_program.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/linear_algebra/sparse.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/structure.hpp>

#include <cmath>

namespace firmly::detail {
namespace {

using GridEntries = std::vector<Eigen::Triplet<double>>;

SparseMatrix from_grid_entries(Index rows, Index columns, const GridEntries& entries) {
  SparseMatrix matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

GridEntries difference_entries(Index rows, Index columns) {
  GridEntries entries;
  const auto join = [&](Index from, Index to) {
    const auto edge = static_cast<int>(entries.size() / 2);
    entries.emplace_back(edge, static_cast<int>(from), -1);
    entries.emplace_back(edge, static_cast<int>(to), 1);
  };
  for (Index pixel = 0; pixel < (rows - 1) * columns; ++pixel) join(pixel, pixel + columns);
  for (Index pixel = 0; pixel < rows * columns; ++pixel) {
    if ((pixel + 1) % columns != 0) join(pixel, pixel + 1);
  }
  return entries;
}

SparseMatrix blur_matrix(const Restoration& data) {
  const Vector down = data.blur_weights(data.rows);
  const Vector across = data.blur_weights(data.columns);
  const Index n = data.observed.size();
  GridEntries entries;
  entries.reserve(static_cast<std::size_t>(n * down.size() * across.size()));
  for (Index pixel = 0; pixel < n; ++pixel) {
    for (Index i = 0; i < down.size(); ++i) {
      const Index row = (pixel / data.columns + data.rows + i - down.size() / 2) % data.rows;
      for (Index j = 0; j < across.size(); ++j) {
        const Index column = (pixel + data.columns + j - across.size() / 2) % data.columns;
        entries.emplace_back(static_cast<int>(pixel), static_cast<int>(row * data.columns + column),
                             down[i] * across[j]);
      }
    }
  }
  return from_grid_entries(n, n, entries);
}

LinearMap blur_map(const Restoration& data) {
  return linear_product(
      convolution(Matrix(data.blur_weights(data.rows)), data.rows, data.columns),
      convolution(Matrix(data.blur_weights(data.columns).transpose()), data.rows, data.columns));
}

class TotalVariation final : public Problem {
 public:
  TotalVariation(std::string_view source, Restoration data) : source_(source), data_(std::move(data)) {
    require(data_.observed.size() >= 2 && data_.observed.size() == data_.rows * data_.columns,
            "{}: total-variation needs a signal or an image of at least two values; got {} for {}×{}", source,
            data_.observed.size(), data_.rows, data_.columns);
    require_moderate_data(source, data_.observed.squaredNorm());
    require(data_.lambda >= 0 && std::isfinite(data_.lambda), "total-variation needs a finite λ ≥ 0; got {}",
            data_.lambda);
    require(data_.blur >= 0 && std::isfinite(data_.blur), "total-variation needs a finite blur ≥ 0; got {}",
            data_.blur);
  }

  const Restoration& data() const { return data_; }

  std::string name() const override {
    const std::string blur = data_.blur > 0 ? fmt::format(", blur={:.12g}", data_.blur) : "";
    return fmt::format("total-variation({}, λ={:.12g}{})", source_, data_.lambda, blur);
  }
  Index dimension() const override { return data_.observed.size(); }

  std::optional<std::pair<Index, Index>> shape() const override {
    return data_.is_signal() ? std::nullopt : std::optional(std::pair(data_.rows, data_.columns));
  }

  Vector multipliers_for(ConstVectorRef x) const override {
    require_unknowns(*this, x);
    return balancing_flow(data_, x);
  }

  Kkt kkt(const Candidate& point) const override {
    return judge_restoration(data_, point.x, multipliers_to_judge(*this, point, data_.edges()));
  }

  std::vector<FormulationMaker> formulations() const override {
    std::vector<FormulationMaker> makers{[this] { return through_differences(restoration_misfit(data_)); }};
    if (data_.is_signal()) {
      makers.emplace_back([this] {
        return Formulation{
            {dimension(), {{"", restoration_misfit(data_)}, {"", total_variation_1d(data_.lambda)}}}};
      });
    }
    if (data_.blur > 0 && can_factor_blur()) {
      makers.emplace_back(
          [this] { return through_differences(least_squares(blur_matrix(data_), data_.observed)); });
    }
    return makers;
  }

  /// min ½‖Hx − y‖² + λΣ(p + q) subject to Dx − p + q = 0 and p, q ≥ 0.
  std::optional<QuadraticForm> quadratic_form() const override {
    if (!can_factor_blur()) return std::nullopt;
    constexpr double unbounded = std::numeric_limits<double>::infinity();
    const Index n = dimension();
    const Index m = data_.edges();
    const SparseMatrix blur = blur_matrix(data_);
    GridEntries entries = difference_entries(data_.rows, data_.columns);
    entries.reserve(2 * entries.size());
    for (int edge = 0; edge < m; ++edge) {
      entries.emplace_back(edge, static_cast<int>(n + edge), -1);
      entries.emplace_back(edge, static_cast<int>(n + m + edge), 1);
    }
    const auto program = std::make_shared<QuadraticProgram>();
    program->hessian = gram(blur);
    program->hessian.conservativeResize(n + 2 * m, n + 2 * m);
    program->cost = Vector::Constant(n + 2 * m, data_.lambda);
    program->cost.head(n) = -Vector(blur * data_.observed);
    program->constant = data_.observed.squaredNorm() / 2;
    program->matrix = from_grid_entries(m, n + 2 * m, entries);
    program->row_lower = program->row_upper = Vector::Zero(m);
    program->lower = Vector::Zero(n + 2 * m);
    program->lower.head(n).setConstant(-unbounded);
    program->upper = Vector::Constant(n + 2 * m, unbounded);
    return QuadraticForm{
        program, [n, m](const Candidate& point) {
          return Candidate{point.x.head(n), point.multipliers.head(std::min(m, point.multipliers.size()))};
        }};
  }

  std::string default_method() const override { return "alternating-lines"; }

 private:
  /// HᵀH fills in with the square of the size of the kernel.
  bool can_factor_blur() const {
    const Index taps = data_.blur_weights(data_.rows).size() * data_.blur_weights(data_.columns).size();
    return taps == 1 || taps * dimension() <= 200'000;
  }

  Formulation through_differences(const Function& misfit) const {
    const auto matrix = [this](Index n) {
      return from_grid_entries(data_.edges(), n, difference_entries(data_.rows, data_.columns));
    };
    return {{dimension(),
             {{"", misfit},
              {"A", with_matrix(difference_2d(data_.rows, data_.columns), matrix)},
              {"g", l1_norm(data_.lambda)}}}};
  }

  std::string source_;
  Restoration data_;
};

/// Sets λ and the blur.
Restoration with_restoration_options(Restoration data, const ProblemOptions& options) {
  data.blur = options.number("blur", 0);
  const double range = data.observed.maxCoeff() - data.observed.minCoeff();
  data.lambda = options.lambda.value_or(range / (data.blur > 0 ? 1000 : 10));
  return data;
}

ProblemPtr load_total_variation(const std::filesystem::path& path, const ProblemOptions& options) {
  const Matrix by_rows = read_dense_data(path, options).transpose();
  Restoration data{Eigen::Map<const Vector>(by_rows.data(), by_rows.size()), by_rows.cols(), by_rows.rows()};
  return total_variation(path.filename().string(), with_restoration_options(std::move(data), options));
}

/// Six grey rectangles, blurred if so asked, under a noise of 0.1, or of 0.01 after a blur.
ProblemPtr generate_total_variation(const ProblemOptions& options, std::uint64_t seed) {
  const auto [rows, columns] = squarish_shape(std::max<Index>(options.size, 2));
  SeededSource source(seed);
  Restoration data{Vector::Zero(rows * columns), rows, columns, 0, options.number("blur", 0)};
  for (int patch = 0; patch < 6; ++patch) {
    const Index top = source.integer(0, rows / 2);
    const Index left = source.integer(0, columns / 2);
    const Index bottom = source.integer(top, rows - 1);
    const Index width = source.integer(1, columns - left);
    const double grey = source.uniform();
    for (Index row = top; row <= bottom; ++row)
      data.observed.segment(row * columns + left, width).setConstant(grey);
  }
  const bool is_blurred = data.blur > 0 && std::isfinite(data.blur);
  if (is_blurred) blur_map(data).apply(Vector(data.observed), data.observed);
  data.observed += (is_blurred ? 0.01 : 0.1) * source.normal_vector(rows * columns);
  return total_variation(generated_source(rows, columns, seed),
                         with_restoration_options(std::move(data), options));
}

}  // namespace

Vector Restoration::blur_weights(Index length) const {
  const Index room = (length - 1) / 2;
  const auto reach = static_cast<Index>(std::min(std::ceil(3 * blur), static_cast<double>(room)));
  Vector weights = Vector::Ones(2 * reach + 1);
  for (Index k = 1; k <= reach; ++k)
    weights[reach - k] = weights[reach + k] = std::exp(-std::pow(static_cast<double>(k) / blur, 2) / 2);
  weights /= weights.sum();
  return weights;
}

Function restoration_misfit(const Restoration& data) {
  if (data.blur == 0) return translated(squared_l2_norm(), data.observed);
  const auto misfit = [blur = blur_map(data), &data](ConstVectorRef x) {
    Vector image(x.size());
    blur.apply(x, image);
    image -= data.observed;
    return image;
  };
  return make_function({.name = "blurred-misfit",
                        .dimension = data.observed.size(),
                        .value = [misfit](ConstVectorRef x) { return misfit(x).squaredNorm() / 2; },
                        .gradient = [misfit, blur = blur_map(data)](
                                        ConstVectorRef x, VectorRef out) { blur.adjoint(misfit(x), out); },
                        .claims = {.smooth = 1 + 1e-12}});
}

ProblemPtr total_variation(std::string_view source, Restoration data) {
  return std::make_shared<TotalVariation>(source, std::move(data));
}

const Restoration* restoration_of(const Problem& problem) {
  const auto* known = dynamic_cast<const TotalVariation*>(&problem);
  return known != nullptr ? &known->data() : nullptr;
}

std::vector<ProblemClass> total_variation_classes() {
  return {
      {.name = "total-variation",
       .formula = "min ½‖Hx − y‖² + λ‖Dx‖₁, with D the differences of neighbours and H a blur or I",
       .dual = "max −½‖u‖² − ⟨y, u⟩ subject to Hᵀu + Dᵀv = 0 and ‖v‖∞ ≤ λ",
       .input = "y: a signal in one row or one column, a matrix, or an image with its greys scaled to [0, 1]",
       .settings = {{"lambda", "by default a tenth of the range of y, or a thousandth under a blur"},
                    {"blur", "the standard deviation in pixels of a periodic Gaussian H; by default 0"}},
       .load = load_total_variation,
       .generate = generate_total_variation}};
}

}  // namespace firmly::detail
