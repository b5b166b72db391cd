#include <firmly/properties/laws/needs.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace firmly::detail::need {
namespace {

/// The first of these oracles that the subject's kind can have.
Requirement of_kind(std::vector<Oracle> choices) {
  return [choices = std::move(choices)](const Description& subject) {
    const auto own = std::ranges::find_first_of(choices, oracles_of(subject.kind));
    return own == choices.end() ? "another kind" : oracle(*own)(subject);
  };
}

}  // namespace

Requirement oracle(Oracle oracle) {
  return [oracle](const Description& subject) {
    return std::string(subject.oracles.contains(oracle) ? "" : to_string(oracle));
  };
}

Requirement independent(Oracle oracle) {
  return [oracle](const Description& subject) {
    return subject.derived.contains(oracle)
               ? fmt::format("a {} that is not derived from this very identity", to_string(oracle))
               : need::oracle(oracle)(subject);
  };
}

Requirement claim(std::string_view name) {
  return [name](const Description& subject) {
    const auto fields = claims_of(subject.kind);
    const auto field = std::ranges::find(fields, name, &ClaimField::name);
    if (field == fields.end()) return std::string("another kind");
    return field->is_made_in(subject.claims) ? std::string() : fmt::format("the claim {}", name);
  };
}

Requirement resolvent() { return of_kind({Oracle::prox, Oracle::project, Oracle::resolvent}); }
Requirement value() { return of_kind({Oracle::value}); }
Requirement forward() { return of_kind({Oracle::gradient, Oracle::apply}); }
Requirement monotone() { return either(claim("convex"), claim("monotone")); }

Requirement graph() { return either(either(forward(), resolvent()), of_kind({Oracle::subgradient})); }

Requirement or_dual(Requirement own, Oracle dual) {
  return [own = std::move(own), dual](const Description& subject) {
    const bool met = takes_step(dual) ? view_as_operator(subject).inverse_resolvent.has_value()
                                      : subject.oracles.contains(dual);
    return met ? std::string() : own(subject);
  };
}

Requirement both(Requirement first, Requirement second) {
  return [first = std::move(first), second = std::move(second)](const Description& subject) {
    const std::string one = first(subject);
    const std::string other = second(subject);
    return one.empty() || other.empty() ? one + other : one + " with " + other;
  };
}

Requirement either(Requirement first, Requirement second) {
  return [first = std::move(first), second = std::move(second)](const Description& subject) {
    std::string one = first(subject);
    std::string other = second(subject);
    if (one.empty() || other.empty()) return std::string();
    // What this kind of subject cannot have is not worth naming.
    if (one == "another kind") return other;
    return other == "another kind" ? one : one + " or " + other;
  };
}

}  // namespace firmly::detail::need
