#include <firmly/properties/verify.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/theory/function.hpp>

#include <iostream>

int main() {
  const auto f = firmly::make_function({
      .name = "my-ridge",
      .value = [](firmly::ConstVectorRef x) { return x.squaredNorm() / 2; },
      .prox = [](firmly::ConstVectorRef x, double step) -> firmly::Vector { return x / (1 + step); },
      .claims = {.smooth = 1, .strongly_convex = 1},
  });
  firmly::Document result = firmly::new_document(1);
  result.checks = firmly::verify(f, {.run = {.seed = result.seed}});
  std::cout << firmly::to_terminal(result);
  return firmly::has_findings(result) ? 1 : 0;
}
