// f(Ax). The more that is known of A, the more oracles follow.

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>

#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// The oracles of a rule share one copy of its matrix.
using SharedMatrix = std::shared_ptr<const Matrix>;

void multiply_into(const Matrix& matrix, ConstVectorRef x, Vector& z) { z.noalias() = matrix * x; }
void add_transposed_product(const Matrix& matrix, double factor, const Vector& z, VectorRef out) {
  for (Index j = 0; j < out.size(); ++j) out[j] += factor * matrix.col(j).dot(z);
}

SharedMatrix matrix_for(std::string_view name, const Function& f, const Matrix& matrix) {
  require_finite(name, "matrix", matrix);
  require(std::isfinite(matrix.squaredNorm()), "{}: the square of matrix must be finite", name);
  require(f.dimension().value_or(matrix.rows()) == matrix.rows(),
          "{}: matrix must have a row for each of the {} entries that {} takes; got {}", name,
          f.dimension().value_or(0), f.name(), matrix.rows());
  return std::make_shared<const Matrix>(matrix);
}

/// The rounding of Ax, as a share of ‖A‖‖x‖.
double product_rounding(const Matrix& matrix) {
  return ulp * static_cast<double>(matrix.rows() + matrix.cols());
}

/// The most by which A or Aᵀ lengthens the largest entry, given its norm; at least 1.
double entry_stretch(const Matrix& matrix, double norm) {
  return std::max(1.0, norm * std::sqrt(static_cast<double>(std::max(matrix.rows(), matrix.cols()))));
}

/// Times ‖x‖, this bounds the terms of an entry of Ax, which is all rounding if x is in the kernel.
double longest_row(const Matrix& matrix) { return matrix.rowwise().norm().maxCoeff(); }

ScalarOracle composed_value(FunctionSide side, const SharedMatrix& matrix) {
  if (!side.has_value()) return {};
  return
      [side = std::move(side), matrix, row = longest_row(*matrix), z = Vector()](ConstVectorRef x) mutable {
        multiply_into(*matrix, x, z);
        return side.settle(z, row * safe_norm(x));
      };
}

/// All but the two sides and the accuracy. The derivatives are Aᵀ∂f(Ax), and `gram` bounds AᵀA.
FunctionSpec composed_spec(std::string name, const Function& f, const FunctionSide& own,
                           const SharedMatrix& matrix, SpectrumBounds gram) {
  const auto derivative = [&](Oracle oracle) -> VectorOracle {
    if (!survives_mixing(f, oracle)) return {};
    return [side = own, matrix, oracle, row = longest_row(*matrix), z = Vector(), u = Vector(matrix->rows())](
               ConstVectorRef x, VectorRef out) mutable {
      multiply_into(*matrix, x, z);
      side.derivative(oracle, z, u, row * safe_norm(x));
      out.setZero();
      add_transposed_product(*matrix, 1, u, out);
    };
  };
  return {.name = std::move(name),
          .dimension = matrix->cols(),
          .gradient = derivative(Oracle::gradient),
          .subgradient = derivative(Oracle::subgradient),
          .claims = with_curvature(f.claims(), gram.lowest, gram.highest),
          .derived = f.description().derived};
}

/// x + Qᵀ(p − Qx)/ν for p = prox(Qx, νt).
SteppedOracle frame_prox(const Function& f, const SharedMatrix& frame, double bound) {
  if (!f.has(Oracle::prox)) return {};
  return [f, frame, bound, z = Vector(), p = Vector(frame->rows())](ConstVectorRef x, double step,
                                                                    VectorRef out) mutable {
    multiply_into(*frame, x, z);
    f.prox(z, bound * step, p);
    if (frame->rows() == frame->cols()) {
      out.setZero();
      add_transposed_product(*frame, 1 / bound, p, out);
      return;
    }
    // A short result carries the rounding of x, which the second pass takes out of its image.
    out = x;
    for (int pass = 0; pass < 2; ++pass) {
      multiply_into(*frame, out, z);
      z = p - z;
      add_transposed_product(*frame, 1 / bound, z, out);
    }
  };
}

/// f*(w) at y = Qᵀw, and +∞ off the range of Qᵀ.
SideOracles frame_conjugate(FunctionSide side, const SharedMatrix& frame, double bound, double tolerance) {
  SideOracles made;
  if (side.has_value()) {
    made.value = [side, frame, bound, tolerance, w = Vector(), rest = Vector()](ConstVectorRef y) mutable {
      multiply_into(*frame, y, w);
      w /= bound;
      rest = y;
      add_transposed_product(*frame, -1, w, rest);
      const double slack = tolerance * safe_norm(y) + std::numeric_limits<double>::min();
      return safe_norm(rest) <= slack ? side.settle(w) : infinity;
    };
  }
  if (side.has_prox()) {
    made.prox = [side = std::move(side), frame, bound, w = Vector(), q = Vector(frame->rows())](
                    ConstVectorRef y, double step, VectorRef out) mutable {
      multiply_into(*frame, y, w);
      w /= bound;
      side.prox(w, step / bound, q);
      out.setZero();
      add_transposed_product(*frame, 1, q, out);
    };
  }
  return made;
}

}  // namespace

Function linear_composition(const Function& f, const Matrix& matrix) {
  const SharedMatrix shared = matrix_for("linear-composition", f, matrix);
  const double norm = spectral_norm_bound(matrix);
  const double least = matrix.rows() < matrix.cols() ? 0 : spectrum_bounds(gram(matrix)).lowest;
  const FunctionSide own(f, false);
  FunctionSpec spec = composed_spec("linear-composition", f, own, shared, {least, norm * norm});
  // A grows the argument and Aᵀ the answer. An error in Ax need not be in the range of A, so it counts with
  // the slope and the curvature of f, and not with those of the whole.
  spec.accuracy = transfer_accuracy(
      f.accuracy(),
      {.gain = std::max(1.0, norm * norm) * std::max(hidden_slope, f.claims().smooth.value_or(0)),
       .shift = 1,
       .stretch = entry_stretch(matrix, norm),
       .defect = product_rounding(matrix)});
  return assemble_function(std::move(spec), {.value = composed_value(own, shared)});
}

Function invertible_composition(const Function& f, const Matrix& matrix) {
  const SharedMatrix shared = matrix_for("invertible-composition", f, matrix);
  const Index n = matrix.cols();
  require(matrix.rows() == n, "invertible-composition: matrix must be square; got {}×{}", matrix.rows(), n);
  const SpectrumBounds squares = spectrum_bounds(gram(matrix));
  require(squares.lowest > 0,
          "invertible-composition: matrix must be invertible, with a condition number below about 1e7");
  Matrix inverse(n, n);
  const LinearSolver solve = factor_general(matrix.transpose());
  for (Index j = 0; j < n; ++j) solve(Vector::Unit(n, j), inverse.col(j));

  // An error in the argument of f or f* is one in x after the inverse map, and so grows by the condition
  // number.
  const double condition = std::sqrt(squares.highest / squares.lowest);
  const double growth = std::sqrt(std::max(squares.highest, 1 / squares.lowest));
  const double defect = condition * product_rounding(matrix);
  const FunctionSide own(f, false, 0, defect);
  FunctionSpec spec = composed_spec("invertible-composition", f, own, shared, squares);
  spec.accuracy =
      transfer_accuracy(f.accuracy(), {.gain = growth * growth * std::sqrt(static_cast<double>(n)),
                                       .stretch = entry_stretch(matrix, growth),
                                       .defect = defect});
  return assemble_function(
      std::move(spec), {.value = composed_value(own, shared)},
      {.value = composed_value({f, true, 0, defect}, std::make_shared<const Matrix>(std::move(inverse)))});
}

Function tight_frame(const Function& f, const Matrix& matrix) {
  const SharedMatrix frame = matrix_for("tight-frame", f, matrix);
  const Matrix rows = gram(matrix.transpose());
  const double bound = rows.diagonal().mean();
  const double misfit = (rows / bound - Matrix::Identity(rows.rows(), rows.cols())).norm();
  require(std::isnormal(bound) && misfit <= 1e-8,
          "tight-frame: QQᵀ = νI must hold for some ν > 0, to 1e-8; the rows of matrix are not orthogonal "
          "and of one length");
  const double defect = 2 * misfit + product_rounding(matrix);
  const double shift = 16 * ulp * f.accuracy().max_abs;  // What two passes leave of the rounding of x.
  const double spread = std::max(bound, 1 / bound);
  const FunctionSide own(f, false, shift, defect);
  const double least = matrix.rows() == matrix.cols() ? bound * (1 - misfit) : 0;
  FunctionSpec spec = composed_spec("tight-frame", f, own, frame, {least, bound * (1 + misfit)});
  // Sizes change by √ν on the way in and again on the way out. A step along one coordinate of x may move
  // those of Qx by only 1/√n of its length.
  spec.accuracy =
      transfer_accuracy(f.accuracy(), {.gain = spread * std::sqrt(static_cast<double>(matrix.cols())),
                                       .shift = shift,
                                       .step_ratio = bound,
                                       .stretch = entry_stretch(matrix, std::sqrt(spread)),
                                       .defect = defect});
  return assemble_function(std::move(spec), {composed_value(own, frame), frame_prox(f, frame, bound)},
                           frame_conjugate({f, true, 0, defect}, frame, bound, membership_slack(1) + defect));
}

namespace detail {

Entry linear_composition_entry() {
  return {.name = "linear-composition",
          .formula = "f(Ax)",
          .parameters = {{"matrix", "A, a list of rows"}},
          .make = [](const Arguments& given) -> Subject {
            return linear_composition(Function(given.only_part()), given.matrix("matrix"));
          },
          .parts = "a function f, as a rule a smooth one",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                const Index rows = source.integer(1, n + 2);
                const auto smooth = [](const Subject& f) { return survives_mixing(f, Oracle::gradient); };
                return Ingredients{{draw_rule_part(parts, Kind::function, rows, {Oracle::value}, smooth)},
                                   {{"matrix", source.real_matrix(rows, n)}}};
              }};
}

Entry invertible_composition_entry() {
  return {.name = "invertible-composition",
          .formula = "f(Ax), whose conjugate is f*(A⁻ᵀy)",
          .parameters = {{"matrix", "an invertible A, a list of rows"}},
          .make = [](const Arguments& given) -> Subject {
            return invertible_composition(Function(given.only_part()), given.matrix("matrix"));
          },
          .parts = "a function f",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                Matrix matrix = draw_orthonormal_rows(source, n, n);
                for (Index i = 0; i < n; ++i) matrix.row(i) *= draw_moderate_factor(source);
                if (n > 1) matrix.row(0) += matrix.row(n - 1) / 2;
                return Ingredients{
                    {draw_rule_part(parts, Kind::function, n, {Oracle::value, Oracle::conjugate_value})},
                    {{"matrix", matrix}}};
              }};
}

Entry tight_frame_entry() {
  return {.name = "tight-frame",
          .formula = "f(Qx), for QQᵀ = νI",
          .parameters = {{"matrix", "Q, a list of orthogonal rows of one length"}},
          .make = [](const Arguments& given) -> Subject {
            return tight_frame(Function(given.only_part()), given.matrix("matrix"));
          },
          .parts = "a function f",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                const Index rows = source.chance(0.4) ? n : source.integer(1, n);
                Matrix frame = draw_orthonormal_rows(source, rows, n);
                frame *= std::sqrt(draw_moderate_factor(source));
                return Ingredients{{draw_proximable(parts, rows)}, {{"matrix", frame}}};
              }};
}

}  // namespace detail
}  // namespace firmly
