// What every subject owes, convex or not.

#include <firmly/properties/laws/needs.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

std::vector<Oracle> offered(const Probe& a) {
  std::vector<Oracle> found;
  std::ranges::copy_if(oracles_of(a.subject().kind()), std::back_inserter(found),
                       [&](Oracle oracle) { return a.has(oracle); });
  return found;
}

const Point& input_for(Oracle oracle, const Case& c) { return oracle == Oracle::adjoint ? c.v : c.x; }

Comparison finite_output(const Probe& a, const Case& c) {
  // The probe throws at any answer that is not lawful.
  return for_all(offered(a), [&](Oracle oracle) {
    return a.ask(oracle, input_for(oracle, c), c.step).value().hasNaN() ? Comparison()
                                                                        : Comparison::success();
  });
}

Comparison possible_claims(const Probe& a, const Case& /*unused*/) {
  const Claims& claims = a.claims();
  for (const ClaimField& field : claims_of(a.subject().kind())) {
    if (field.constant == nullptr) continue;
    const auto constant = claims.*field.constant;
    if (constant && !(a.show(field.name, *constant).value >= 0)) {
      return Comparison::failure(
          fmt::format("the claim {} = {} cannot be true: it must not be negative", field.name, *constant));
    }
  }
  if (claims.averaged && *claims.averaged > 1)
    return Comparison::failure("the claim averaged must be at most 1");
  const OperatorView& view = a.view();
  const Real modulus(view.strongly_monotone, a.accuracy().relative * view.strongly_monotone);
  return Comparison::success() &
         (view.lipschitz ? modulus <= *view.lipschitz : Comparison())
             .saying("no operator is more strongly monotone than it is Lipschitz") &
         (view.cocoercive ? modulus * *view.cocoercive <= 1 : Comparison())
             .saying("no operator is μ-strongly monotone and β-cocoercive with μβ > 1");
}

Comparison same_answer(const Probe& a, Oracle oracle, const Point& first, const Point& again) {
  if (first.value().hasNaN() || again.value().hasNaN()) return {};
  if (first.value() == again.value()) return Comparison::success();
  a.show("first", first), a.show("again", again);
  const std::string message = fmt::format("{} gave two answers to one call", to_string(oracle));
  if (oracle == Oracle::contains || !first.is_finite() || !again.is_finite())
    return Comparison::failure(message);
  return equal(first, again).saying(message);
}

Comparison deterministic(const Probe& a, const Case& c) {
  struct Answer {
    Oracle oracle;
    Point first;
  };
  std::vector<Answer> answers;
  for (const Oracle oracle : offered(a))
    answers.push_back({oracle, a.ask(oracle, input_for(oracle, c), c.step)});
  for (const auto& [oracle, first] : answers)
    a.ask(oracle, oracle == Oracle::adjoint ? -0.5 * c.v : c.y, c.other_step);
  std::ranges::reverse(answers);
  return for_all(answers, [&](const Answer& answer) {
    const auto again = [&] {
      return same_answer(a, answer.oracle, answer.first,
                         a.ask(answer.oracle, input_for(answer.oracle, c), c.step));
    };
    Comparison repeated = again();
    if (repeated.violated() || !takes_step(answer.oracle)) return repeated;
    // This finds a cache that remembers the point and forgets the step.
    a.ask(answer.oracle, c.y, c.step), a.ask(answer.oracle, c.x, c.other_step);
    return again();
  });
}

Comparison input_untouched(const Probe& a, const Case& c) {
  return for_all(offered(a), [&](Oracle oracle) {
    const Vector& before = input_for(oracle, c).value();
    const Point lent{Vector(before)};
    a.ask(oracle, lent, c.step);
    if (lent.value() == before) return Comparison::success();
    a.show("afterwards", lent);
    return Comparison::failure(fmt::format("{} overwrote its argument", to_string(oracle)));
  });
}

std::string any_oracle(const Description& subject) { return subject.oracles.empty() ? "an oracle" : ""; }

std::string any_constant(const Description& subject) {
  const auto made = [&](const ClaimField& field) {
    return field.constant != nullptr && (subject.claims.*field.constant).has_value();
  };
  return std::ranges::any_of(claims_of(subject.kind), made) ? "" : "a claim with a constant";
}

std::string shared_memory(const Description& subject) {
  return subject.out_of_process ? "a subject in this process" : "";
}

}  // namespace

std::vector<Law> oracle_laws() {
  const std::vector<Kind> all(all_kinds.begin(), all_kinds.end());
  return {
      {.name = "finite-output",
       .statement =
           "a finite input gives a finite vector of the right length, or a value that is not NaN or −∞",
       .kinds = all,
       .needs = {any_oracle},
       .inputs = "x v step",
       .check = finite_output,
       .effort = 2},
      {.name = "input-untouched",
       .statement = "a call leaves its argument as it was",
       .kinds = all,
       .needs = {any_oracle, shared_memory},
       .inputs = "x v step",
       .check = input_untouched,
       .effort = 0.5},
      {.name = "deterministic",
       .statement = "the same call gives the same answer, whatever was called in between",
       .kinds = all,
       .needs = {any_oracle},
       .inputs = "x y v step other_step",
       .check = deterministic,
       .effort = 0.4},
      {.name = "possible-claims",
       .statement = "no claimed constant is negative, θ ≤ 1, μ ≤ L and μβ ≤ 1",
       .kinds = {Kind::function, Kind::operator_, Kind::map, Kind::linear},
       .needs = {any_constant},
       .inputs = {},
       .check = possible_claims,
       .effort = 0.25},
  };
}

}  // namespace firmly::detail
