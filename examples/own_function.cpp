#include <firmly/firmly.hpp>

#include <iostream>

int main() {
  const auto f = firmly::make_function({
      .name = "my-ridge",
      .value = [](const Eigen::VectorXd& x) { return x.squaredNorm() / 2; },
      .prox = [](const Eigen::VectorXd& x, double step) { return x / (1 + step); },
      .claims = {.smooth = 1, .strongly_convex = 1},
  });
  const firmly::Assessment result = firmly::obeys_its_laws(f);
  std::cout << result;
  return result ? 0 : 1;
}
