#include <firmly/firmly.hpp>

#include <iostream>

namespace {

/// x ← J(tB)(x − tAx), which is 2β/(4β − t)-averaged for a β-cocoercive A and 0 < t < 2β.
firmly::Iteration forward_backward(firmly::MethodSetup& setup) {
  const firmly::MethodPart a = setup.part("A");
  const firmly::MethodPart b = setup.part("B");
  const double beta = a.cocoercive();
  const double t = setup.tune({.name = "step", .limit = 2 * beta});
  const auto step = [=](const Eigen::VectorXd& x, std::int64_t /*k*/) {
    return b.resolvent(x - t * a.forward(x), t);
  };
  return {.step = step, .claims = {.averaged = 2 * beta / (4 * beta - t)}};
}

}  // namespace

int main() {
  const firmly::OwnMethod method{
      .name = "my-forward-backward",
      .parts = {{"A", firmly::Assumed::cocoercive, firmly::CalledBy::forward},
                {"B", firmly::Assumed::monotone, firmly::CalledBy::resolvent}},
      .make = forward_backward,
  };
  const firmly::Assessment result = firmly::obeys_its_laws(method);
  std::cout << result;

  const auto misfit = firmly::least_squares(Eigen::MatrixXd{{2, 0}, {0, 1}}, Eigen::Vector2d(4, 0.5));
  const firmly::MethodRun run =
      firmly::run_method(method, {{"A", misfit}, {"B", firmly::l1_norm()}}, Eigen::Vector2d(0, 0));
  std::cout << run.status << " at " << run.x.transpose() << '\n';
  return result && run.x.isApprox(Eigen::Vector2d(1.75, 0)) ? 0 : 1;
}
