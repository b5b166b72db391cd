#include <firmly/theory/catalogue/source.hpp>

#include <array>
#include <cmath>
#include <numbers>

namespace firmly::detail {

double Source::log_uniform(double low, double high) { return low * std::pow(high / low, uniform()); }

double Source::normal() {
  const double length = std::sqrt(-2 * std::log(1 - uniform()));  // Box–Muller
  return length * std::cos(2 * std::numbers::pi * uniform());
}

Vector Source::normal_vector(Index n) { return normal_matrix(n, 1); }

Matrix Source::normal_matrix(Index rows, Index columns) {
  Matrix drawn(rows, columns);
  for (double& entry : drawn.reshaped()) entry = normal();
  return drawn;
}

double Source::positive() {
  static constexpr std::array round{1.0, 2.0, 0.5, 3.0, 0.25, 10.0, 0.1};
  if (chance(0.4)) return pick(round);
  return chance(0.6) ? log_uniform(0.2, 5) : log_uniform(0.01, 100);
}

double Source::real() {
  if (chance(0.15)) return 0;
  const double size = positive();
  return chance(0.5) ? size : -size;
}

Vector Source::real_vector(Index n) {
  if (chance(0.5)) return normal_vector(n);
  Vector drawn(n);
  for (double& entry : drawn) entry = real();
  return drawn;
}

Vector Source::nonzero_vector(Index n) {
  Vector drawn = real_vector(n);
  if (drawn.isZero(0)) drawn[integer(0, n - 1)] = 1;
  return drawn;
}

Matrix Source::real_matrix(Index rows, Index columns) {
  Matrix drawn = normal_matrix(rows, columns);
  switch (integer(0, 4)) {
    case 0:
      return drawn.array().round();
    case 1:
      for (double& entry : drawn.reshaped()) entry = chance(0.6) ? 0 : entry;
      return drawn;
    case 2:  // A repeated column, and a repeated row, lower the rank.
      drawn.col(columns - 1) = drawn.col(0);
      drawn.row(rows - 1) = drawn.row(0);
      return drawn;
    default:
      return drawn;
  }
}

Coefficients Source::offsets(Index n) {
  return chance(0.4) ? Coefficients(real()) : Coefficients(real_vector(n));
}

Coefficients Source::weights(Index n, bool allow_zero) {
  if (chance(0.5)) return positive();
  Vector drawn(n);
  for (double& entry : drawn) entry = allow_zero && chance(0.15) ? 0 : positive();
  return drawn;
}

std::uint64_t SeededSource::bits() {
  std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
  mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
  return mixed ^ (mixed >> 31U);
}

}  // namespace firmly::detail
