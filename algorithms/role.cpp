#include <firmly/algorithms/operand.hpp>
#include <firmly/algorithms/role.hpp>

#include <array>

namespace firmly::detail {
namespace {

std::string need_in_words(Need need) {
  static constexpr std::array words{"monotone",
                                    "monotone and Lipschitz",
                                    "cocoercive",
                                    "a convex function or set",
                                    "a convex, smooth function",
                                    "a strongly convex function",
                                    "a convex set",
                                    "a nonexpansive map",
                                    "an averaged map or a contraction",
                                    "a linear map with a bound on its norm",
                                    "a symmetric, positive definite linear map with a bound on its norm"};
  return words.at(static_cast<std::size_t>(need));
}

bool meets_need(const Description& subject, const OperatorView& view, Need need) {
  const bool convex = view.monotone && view.is_subdifferential;
  const double slope = std::min(subject.claims.averaged.value_or(2), subject.claims.lipschitz.value_or(2));
  switch (need) {
    case Need::monotone:
      return view.monotone;
    case Need::lipschitz:
      return view.monotone && view.lipschitz;
    case Need::cocoercive:
      return view.monotone && view.cocoercive.value_or(0) > 0;
    case Need::convex:
      return convex;
    case Need::smooth_convex:
      return convex && view.lipschitz;
    case Need::strongly_convex:
      return convex && view.strongly_monotone > 0;
    case Need::convex_set:
      return convex && subject.kind == Kind::set;
    case Need::nonexpansive:
      return subject.kind == Kind::map && slope <= 1;
    case Need::averaged:
      return subject.kind == Kind::map && slope < 1;
    case Need::bounded:
    case Need::metric:
      break;
  }
  return subject.kind == Kind::linear && subject.claims.norm;
}

/// The oracles that would do, or null if the subject has them.
const char* missing_oracles(const Description& subject, const OperatorView& view, const Role& role) {
  const auto unless = [](bool has, const char* names) { return has ? nullptr : names; };
  switch (role.use) {
    case Use::forward:
      return unless(view.forward.has_value(), "the oracle gradient or apply");
    case Use::resolvent:
      return unless(view.resolvent.has_value(), "the oracle prox, project or resolvent");
    case Use::subgradient:
      return unless(view.forward || subject.oracles.contains(Oracle::subgradient),
                    "the oracle subgradient or gradient");
    case Use::minimise:
      return unless(view.resolvent || (view.forward && view.cocoercive),
                    "the oracle prox, project or resolvent, or a gradient with the claim smooth");
    case Use::constraint:
      return unless(view.forward && subject.oracles.contains(Oracle::value),
                    "the oracles value and gradient");
    case Use::linear:
      break;
  }
  if (role.need == Need::metric) return unless(view.forward.has_value(), "the oracle apply");
  return unless(view.forward && subject.oracles.contains(Oracle::adjoint), "the oracles apply and adjoint");
}

}  // namespace

std::string to_string(const Role& role) {
  static constexpr std::array uses{", by a forward step",     ", by its resolvent",
                                   ", by a subgradient",      ", in an inner minimisation",
                                   ", by value and gradient", ""};
  static constexpr std::array arities{"", " (optional)", " (one or more)", " (any number)"};
  return role.part + arities.at(static_cast<std::size_t>(role.arity)) + ": " + need_in_words(role.need) +
         uses.at(static_cast<std::size_t>(role.use));
}

std::optional<std::string> mismatch(const Role& role, const Description& subject) {
  const OperatorView view = view_with_implied_constants(subject);
  if (const char* oracles = missing_oracles(subject, view, role))
    return role.part + " to have " + oracles + ", which " + subject.name + " lacks";
  if (!meets_need(subject, view, role.need))
    return role.part + " to be " + need_in_words(role.need) + ", which " + subject.name + " does not claim";
  return std::nullopt;
}

}  // namespace firmly::detail
