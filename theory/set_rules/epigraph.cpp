#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/functions/root.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

struct EpigraphOracles {
  Function function;
  Vector scratch{};

  double value(ConstVectorRef x) const { return x.size() == 0 ? 0 : function.value(x); }

  bool contains(ConstVectorRef point) const {
    const Index n = point.size() - 1;
    return value(point.head(n)) <=
           point[n] + function.accuracy().radius(Oracle::value, 0, safe_norm(point), 0);
  }

  /// The projection of (x, s) is (prox(x, t), s + t) at the t where f(prox(x, t)) − (s + t), which falls with
  /// t, reaches zero. The answer takes the least step tried at which it is not positive, and so is a member.
  void project(ConstVectorRef point, VectorRef out) const {
    const Index n = point.size() - 1;
    out = point;
    if (!point.allFinite() || value(point.head(n)) <= point[n]) return;
    if (n == 0) {
      out[0] = 0;
      return;
    }
    const double scale = 1 + safe_norm(point);
    double step = infinity;
    const auto excess = [&](double trial) {
      function.prox(point.head(n), trial, out.head(n));
      const double above = function.value(out.head(n)) - (point[n] + trial);
      if (above <= 0) step = std::min(step, trial);
      // A value may overflow, and the root finder needs a number.
      return above < scale / ulp ? above : scale / ulp;
    };
    constexpr double stride = 16;
    double low = scale / stride;
    while (excess(low) > 0) {
      low *= stride;
      if (low > scale / ulp)
        throw std::runtime_error(
            fmt::format("epigraph: no prox of {} has a value in reach", function.name()));
    }
    // Where x is only outside the domain the root is at zero, and a step of one ulp stands for it.
    bool bracketed = low > scale / stride;
    while (!bracketed && step > ulp * scale) bracketed = excess(step / stride) > 0;
    if (bracketed) find_root(std::cref(excess), step / stride, step);
    function.prox(point.head(n), step, out.head(n));
    out[n] = point[n] + step;
  }

  /// σ(y, −a) = a·f*(y/a) for a > 0. At a = 0 it is the support function of the domain, which is the limit.
  double support(ConstVectorRef direction) {
    const Index n = direction.size() - 1;
    if (direction[n] > 0) return infinity;
    if (n == 0 || direction.isZero(0)) return 0;
    if (direction[n] == 0 && function.claims().smooth) return infinity;
    const double weight = std::max(-direction[n], ulp * safe_norm(direction));
    scratch = direction.head(n) / weight;
    return weight * function.conjugate_value(scratch);
  }
};

/// Let the prox be off by e at the step t. Its value is then off by about e‖x − p‖/t, and the squared
/// distance from the true projection is at most that error times the error in t. So half the digits are sure.
/// The step is the rise of the last coordinate, so it is about as large as the input.
Accuracy epigraph_accuracy(const Accuracy& own) {
  const double max_abs = std::min(own.max_abs, own.max_step / 16);
  const double of_prox =
      std::max(own.relative, ulp) * (1 + own.floor_per_step) * (1 + max_abs * own.stiffness);
  return {.relative = std::max(4 * std::sqrt(of_prox), of_prox), .floor = 1 + own.floor, .max_abs = max_abs};
}

Ingredients compose_epigraph(Source& source, Index n, const PartSource& /*parts*/) {
  return {{draw_cheap_part(source, Kind::function, std::clamp<Index>(n - 1, 1, 8),
                           {Oracle::value, Oracle::prox})}};
}

}  // namespace

Set epigraph(const Function& function) {
  require(function.claims().convex, "epigraph needs a convex function; {} does not claim to be",
          function.name());
  require(function.has(Oracle::value), "epigraph needs a function with a value; {} has none",
          function.name());
  EpigraphOracles oracles{function};
  SetSpec spec{.name = "epigraph",
               .contains = [oracles](ConstVectorRef x) { return oracles.contains(x); },
               .accuracy = epigraph_accuracy(function.accuracy())};
  if (const auto dimension = function.dimension()) spec.dimension = *dimension + 1;
  if (function.has(Oracle::prox))
    spec.project = [oracles](ConstVectorRef x, VectorRef out) { oracles.project(x, out); };
  if (function.has(Oracle::conjugate_value))
    spec.support = [oracles](ConstVectorRef y) mutable { return oracles.support(y); };
  return make_set(std::move(spec));
}

namespace detail {
Entry epigraph_entry() {
  return {.name = "epigraph",
          .kind = Kind::set,
          .formula = "{(x, s) : f(x) ≤ s}, with s the last coordinate",
          .make = [](const Arguments& given) -> Subject { return epigraph(Function(given.only_part())); },
          .parts = "a convex function f",
          .compose = compose_epigraph};
}
}  // namespace detail

}  // namespace firmly
