#pragma once

#include <firmly/algorithms/inner/descent.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <memory>

namespace firmly::detail {

/// H = weight·AᵀA + shift·I, or weight·M for a metric M.
struct Curvature {
  Operand map{};
  double weight = 0;
  double shift = 0;
  bool is_metric = false;
};

/// Computes (F + H)⁻¹r for a monotone part F. It calls the resolvent of F if H is a multiple of I, keeps a
/// factorisation if F is affine and the matrices are known, and otherwise iterates. It never allocates.
class InnerSolver {
 public:
  InnerSolver(Operand part, Curvature curvature, Index n, std::int64_t iterations);
  InnerSolver(const InnerSolver&) = delete;
  InnerSolver& operator=(const InnerSolver&) = delete;

  /// x comes in as a first guess.
  void solve(ConstVectorRef right_side, VectorRef x);
  /// Minimises F(x) + (weight/2)‖Ax − w‖².
  void fit(ConstVectorRef w, VectorRef x);
  void fit(const Tile& t, TileInput w, TileOutput x);

  /// Whether `fit` is one call of the resolvent, which needs no first guess.
  bool is_resolvent() const { return multiple_ > 0 && !h_.map.present(); }
  bool is_entrywise() const { return is_resolvent() && part_.is_entrywise(); }

  /// How far the answers since the last call may lie from the exact ones, beyond `oracle_error` itself, if
  /// the oracles, r and w together were off by that much. It is the residual over the modulus of F + H, and
  /// so infinite where the answer need not be unique.
  double error(double oracle_error);

 private:
  /// Hx − r.
  void slope(ConstVectorRef x, VectorRef out);
  double refine(VectorRef x);
  void solve_for_stored(VectorRef x);
  double modulus() const;

  Operand part_;
  Curvature h_;
  Vector right_side_, image_, residual_, work_;
  double multiple_ = 0;  ///< s, if H = sI and the resolvent serves.
  LinearSolver factors_;
  std::optional<InnerDescent> descent_;
  double worst_residual_ = 0;
  std::optional<double> modulus_;
};

/// λmin of a linear map. Throws std::invalid_argument unless it is symmetric and positive definite.
double least_eigenvalue(const Subject& metric, Index n);

}  // namespace firmly::detail
