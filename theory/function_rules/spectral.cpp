// f(σ(X)). Each oracle is that of f on the singular values, with the singular vectors of X kept.

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>
#include <firmly/theory/linear_algebra/svd.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// One of three changes, which together generate all those of order and sign.
Vector rearranged(Vector x, int change) {
  if (change == 0) x[0] = -x[0];
  if (change == 1 && x.size() > 1) std::swap(x[0], x[1]);
  if (change == 2) std::rotate(x.begin(), x.begin() + 1, x.end());
  return x;
}

bool commutes_with_rearranging(const Subject& f, Oracle oracle, const Vector& x) {
  const Accuracy& accuracy = f.accuracy();
  const double step = std::clamp(0.7, accuracy.min_step, accuracy.max_step);
  Vector before(f.output_size(oracle, x.size()));
  Vector after(before.size());
  f.call(oracle, x, step, before);
  const double radius =
      hidden_slope * (accuracy.radius(oracle, step, x.norm(), before.norm()) + ulp * before.norm());
  for (int change = 0; change < 3; ++change) {
    f.call(oracle, rearranged(x, change), step, after);
    const Vector expected = is_scalar(oracle) ? before : rearranged(before, change);
    if (after != expected && !(std::isfinite(radius) && (after - expected).norm() <= radius)) return false;
  }
  return true;
}

/// Whether order and signs make no difference to the values and proxes, at points of several sizes.
bool seems_absolutely_symmetric(const Subject& f, Index n) {
  using enum Oracle;
  SeededSource source(0);
  for (const double scale : {1.0, 1e-3, 0.05, 5.0, 30.0, 1e3}) {
    const Vector x = source.normal_vector(n).normalized() * std::min(scale, f.accuracy().max_abs);
    for (const Oracle oracle : {value, prox, conjugate_value, conjugate_prox}) {
      if (f.has(oracle) && !commutes_with_rearranging(f, oracle, x)) return false;
    }
  }
  // A weighted count of nonzeros is the same at every dense point.
  for (Index i = 0; i < std::min<Index>(n, 64) && f.has(value); ++i) {
    if (!commutes_with_rearranging(f, value, std::min(1.0, f.accuracy().max_abs) * Vector::Unit(n, i)))
      return false;
  }
  return true;
}

/// x holds X row by row, which is Xᵀ column by column.
ThinSvd svd_of_transpose(ConstVectorRef x, Index columns) {
  return thin_svd(Eigen::Map<const Matrix>(x.data(), columns, x.size() / columns));
}

void with_singular_values(const ThinSvd& svd, const Vector& values, VectorRef out) {
  const Index rows = svd.left.rows();
  out.setZero();
  for (Index j = 0; j < svd.right.rows(); ++j) {
    for (Index k = 0; k < values.size(); ++k)
      out.segment(j * rows, rows) += values[k] * svd.right(j, k) * svd.left.col(k);
  }
}

SideOracles spectral_side(FunctionSide side, Index columns) {
  SideOracles made;
  if (side.has_value()) {
    made.value = [side, columns](ConstVectorRef x) mutable {
      Vector values = svd_of_transpose(x, columns).values;
      return side.settle(values);
    };
  }
  if (side.has_prox()) {
    made.prox = [side = std::move(side), columns, p = Vector()](ConstVectorRef x, double step,
                                                                VectorRef out) mutable {
      const ThinSvd svd = svd_of_transpose(x, columns);
      p.resize(svd.values.size());
      side.prox(svd.values, step, p);
      with_singular_values(svd, p, out);
    };
  }
  return made;
}

}  // namespace

Function spectral(const Function& f, Index rows, Index columns) {
  const Index entries = matrix_entries("spectral", rows, columns);
  const Index n = std::min(rows, columns);
  require(f.dimension().value_or(n) == n, "spectral: a {}×{} matrix has {} singular values, but {} takes {}",
          rows, columns, n, f.name(), f.dimension().value_or(n));
  require(seems_absolutely_symmetric(f, n),
          "spectral: {} must not change with the order or the signs of its entries", f.name());
  // The SVD is that of a matrix within this share of X, and norms are the same on both sides of it.
  const double defect = 4 * ulp * static_cast<double>(rows + columns);
  const double root = std::sqrt(static_cast<double>(entries));
  FunctionSide own(f, false, 0, defect);
  const auto derivative = [&](Oracle oracle) -> VectorOracle {
    if (!survives_mixing(f, oracle)) return {};
    return [own, columns, oracle, u = Vector(n)](ConstVectorRef x, VectorRef out) mutable {
      ThinSvd svd = svd_of_transpose(x, columns);
      own.derivative(oracle, svd.values, u);
      with_singular_values(svd, u, out);
    };
  };
  return assemble_function(
      {.name = "spectral",
       .dimension = entries,
       .gradient = derivative(Oracle::gradient),
       .subgradient = derivative(Oracle::subgradient),
       .claims = f.claims(),
       .accuracy = transfer_accuracy(f.accuracy(), {.gain = root, .stretch = root, .defect = defect}),
       .derived = f.description().derived},
      spectral_side(own, columns), spectral_side({f, true, 0, defect}, columns));
}

namespace detail {
Entry spectral_entry() {
  return {.name = "spectral",
          .formula = "f(σ(X)), for the singular values of X, which x holds row by row",
          .parameters = {{"rows", "of X"}, {"columns", "of X"}},
          .make = [](const Arguments& given) -> Subject {
            return spectral(Function(given.only_part()), given.count("rows"), given.count("columns"));
          },
          .parts = "a function f to which the order and the signs of its entries do not matter",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                Index rows = source.integer(1, n);
                while (n % rows != 0) --rows;
                const Index columns = n / rows;
                const auto symmetric = [&](const Subject& f) {
                  return seems_absolutely_symmetric(f, std::min(rows, columns));
                };
                return Ingredients{
                    {draw_proximable(parts, std::min(rows, columns), symmetric)},
                    {{"rows", static_cast<double>(rows)}, {"columns", static_cast<double>(columns)}}};
              }};
}
}  // namespace detail

}  // namespace firmly
