#include <firmly/benchmarks/condat.hpp>
#include <firmly/benchmarks/plain_forms.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/set.hpp>

namespace firmly::detail {
namespace {

PlainForm eigen_clamp(double lower, double upper) {
  return [=](ConstVectorRef x, VectorRef out) { out = x.cwiseMax(lower).cwiseMin(upper); };
}

/// x − scale·clamp(x, −level, level)
PlainForm eigen_shrink(double level, double scale) {
  return [=](ConstVectorRef x, VectorRef out) { out = x - scale * x.cwiseMax(-level).cwiseMin(level); };
}

}  // namespace

PlainForm eigen_form(const Recipe& recipe) {
  for (const Parameter& parameter : recipe.parameters) {
    if (!std::holds_alternative<double>(parameter.value)) return {};
  }
  const std::string& name = recipe.entry;
  const Arguments given(find_entry(name), recipe);
  if (name == "box") return eigen_clamp(given.number("lower"), given.number("upper"));
  if (name == "linf-ball") return eigen_clamp(-given.number("radius"), given.number("radius"));
  if (name == "nonnegative-orthant") return [](ConstVectorRef x, VectorRef out) { out = x.cwiseMax(0.0); };
  if (name == "huber") return eigen_shrink(given.number("delta") + 1, 1 / (given.number("delta") + 1));
  if (name == "l1-norm") {
    return [w = given.number("weight")](ConstVectorRef x, VectorRef out) {
      out = x - x.cwiseMax(-w).cwiseMin(w);
    };
  }
  if (name == "elastic-net") {
    return [w = given.number("l1"), scale = 1 / (1 + given.number("l2"))](ConstVectorRef x, VectorRef out) {
      out = scale * (x - x.cwiseMax(-w).cwiseMin(w));
    };
  }
  if (name == "squared-l2-norm") {
    return [scale = 1 / (1 + given.number("weight"))](ConstVectorRef x, VectorRef out) { out = scale * x; };
  }
  if (name == "l2-norm") {
    return [w = given.number("weight")](ConstVectorRef x, VectorRef out) {
      out = std::max(1 - w / x.norm(), 0.0) * x;
    };
  }
  if (name == "l2-ball" && given.number("centre") == 0) {
    return [r = given.number("radius")](ConstVectorRef x, VectorRef out) {
      out = std::min(r / x.norm(), 1.0) * x;
    };
  }
  return {};
}

PlainForm condat_form(const Recipe& recipe, Index n) {
  const bool is_simplex = recipe.entry == "simplex";
  if (!is_simplex && recipe.entry != "l1-ball") return {};
  const double size = Arguments(find_entry(recipe.entry), recipe).number(is_simplex ? "total" : "radius");
  // Behind a handle like the entry's, whose checks are much of the time of a short call.
  const Set set =
      make_set({.project = [project = is_simplex ? condat_simplex : condat_l1_ball, size,
                            scratch = Vector(Vector::Zero(n))](ConstVectorRef x, VectorRef out) mutable {
        project(as_span(x), size, as_output_span(scratch), as_output_span(out));
      }});
  return [set](ConstVectorRef x, VectorRef out) { set.project(x, out); };
}

}  // namespace firmly::detail
