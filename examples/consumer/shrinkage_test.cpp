#include <firmly/firmly.hpp>
#include <firmly/properties/matchers.hpp>

namespace {

double my_value(const Eigen::VectorXd& x) { return x.lpNorm<1>(); }

void my_prox(const Eigen::VectorXd& x, double step, Eigen::VectorXd& out) {
  out = x - x.cwiseMax(-step).cwiseMin(step);
}

TEST(MyShrinkage, ObeysItsLaws) {
  const auto f = firmly::make_function({.name = "my-l1", .value = my_value, .prox = my_prox});
  EXPECT_THAT(f, firmly::ObeysItsLaws());
}

firmly::Comparison scales(const firmly::Oracles& f, const firmly::LawCase& c) {
  const firmly::Point p = f.show("p", f.prox(c.x(), c.step()));
  return equal(f.prox(2 * c.x(), 2 * c.step()), 2 * p);
}

TEST(MyShrinkage, IsTheProxOfANorm) {
  const firmly::OwnLaw law{
      .name = "prox-scales", .statement = "prox(2x, 2t) = 2·prox(x, t)", .inputs = "x step", .check = scales};
  EXPECT_THAT(firmly::make_function({.prox = my_prox}), firmly::Obeys(law));
  EXPECT_THAT(firmly::huber(), testing::Not(firmly::Obeys(law)));
}

}  // namespace
