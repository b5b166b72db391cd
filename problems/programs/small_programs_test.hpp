#pragma once

#include <firmly/problems/programs/quadratic_problem.hpp>

#include <cmath>

namespace firmly::detail {

/// min ⟨c, x⟩ subject to Ax ≤ b and x ≥ 0.
inline QuadraticProgram inequality_program(const Vector& c, const Matrix& a, const Vector& b) {
  return {.name = "small",
          .cost = c,
          .matrix = a.sparseView(),
          .row_lower = Vector::Constant(b.size(), -HUGE_VAL),
          .row_upper = b,
          .lower = Vector::Zero(c.size()),
          .upper = Vector::Constant(c.size(), HUGE_VAL)};
}

/// min −x − y subject to x + 2y ≤ 4 and 3x + y ≤ 6. It is −2.8 at (1.6, 1.2), with multipliers (0.4, 0.2).
inline QuadraticProgram corner_program() {
  return inequality_program(Vector{{-1, -1}}, Matrix{{1, 2}, {3, 1}}, Vector{{4, 6}});
}

/// min ½‖(x, y) − (3, −1)‖² subject to x + y ≤ 1. It is 2.5 at (1, 0), with multipliers 2 and (0, −3).
inline QuadraticProgram projection_program() {
  QuadraticProgram program = inequality_program(Vector{{-3, 1}}, Matrix{{1, 1}}, Vector{{1}});
  program.hessian = Matrix::Identity(2, 2).sparseView();
  program.constant = 5;
  return program;
}

/// x − y ≤ −1 and y − (1 + tilt)x ≤ 0, which is feasible from x = 1/tilt on, and not at all without a tilt.
inline QuadraticProgram wedge_program(double tilt) {
  return inequality_program(Vector{{1, 0}}, Matrix{{1, -1}, {-1 - tilt, 1}}, Vector{{-1, 0}});
}

/// min −x subject to x − y ≤ 1 and y − (1 − tilt)x ≤ 1, which without a tilt is unbounded along (1, 1).
inline QuadraticProgram corridor_program(double tilt) {
  return inequality_program(Vector{{-1, 0}}, Matrix{{1, -1}, {tilt - 1, 1}}, Vector{{1, 1}});
}

}  // namespace firmly::detail
