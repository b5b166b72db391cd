// Proves a rate of plain Eigen code, or prints the counterexample.

#include <firmly/firmly.hpp>

#include <iostream>

namespace {

/// Kim and Fessler's optimised gradient method, for L = 1.
template <class Gradient>
Eigen::VectorXd optimised_gradient(Eigen::VectorXd x, const Gradient& gradient, int steps) {
  Eigen::VectorXd y = x;
  double theta = 1;
  for (int k = 1; k <= steps; ++k) {
    const Eigen::VectorXd new_y = x - gradient(x);
    const double new_theta = (1 + std::sqrt(1 + (k == steps ? 8 : 4) * theta * theta)) / 2;
    x = new_y + (theta - 1) / new_theta * (new_y - y) + theta / new_theta * (new_y - x);
    y = new_y;
    theta = new_theta;
  }
  return x;
}

}  // namespace

int main() {
  const auto five_steps = [](const Eigen::VectorXd& start, const firmly::AssumedParts& parts) {
    return optimised_gradient(start, parts["f"], 5);
  };
  const firmly::Assessment result =
      firmly::worst_case_is_within(0.0186, five_steps, {.measure = "function-gap", .assume = {"f.smooth=1"}});
  std::cout << result;
  return result ? 0 : 1;
}
