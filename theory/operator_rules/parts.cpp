#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operator_rules/parts.hpp>
#include <firmly/theory/operator_view.hpp>

#include <cmath>

namespace firmly::detail {

Subject under_name(std::string name, const Subject& subject) {
  Description description = subject.description();
  description.name = std::move(name);
  return subject.described_as(std::move(description));
}

Operator read_as_operator(const Subject& subject) {
  if (subject.kind() == Kind::function) return subdifferential(Function(subject));
  return subject.kind() == Kind::set ? normal_cone(Set(subject)) : Operator(subject);
}

std::optional<Oracle> forward_everywhere(const Subject& subject) {
  if (subject.has(Oracle::value) && !subject.claims().smooth) return std::nullopt;
  return view_as_operator(subject.description()).forward;
}

Claims with_implied_constants(Claims claims) {
  if (claims.strongly_monotone && claims.lipschitz && !claims.cocoercive)
    claims.cocoercive = *claims.strongly_monotone / *claims.lipschitz / *claims.lipschitz;
  for (auto* constant : {&claims.strongly_monotone, &claims.cocoercive}) {
    if (!std::isnormal(constant->value_or(0))) constant->reset();
  }
  if (claims.cocoercive && !claims.lipschitz) claims.lipschitz = 1 / *claims.cocoercive;
  return claims;
}

void require_some_range(std::string_view rule, const Accuracy& accuracy) {
  if (accuracy.max_abs > 0 && accuracy.min_step <= accuracy.max_step && accuracy.max_step > 0) return;
  throw RangeExhausted(fmt::format(
      "{}: no input or step keeps the parts within the max_abs and the steps that they declare; widen those",
      rule));
}

void require_step_of(std::string_view rule, const Subject& part, double step) {
  const Accuracy& range = part.accuracy();
  if (step >= range.min_step && step <= range.max_step) return;
  throw RangeExhausted(fmt::format("{}: {} takes steps in [{}, {}]; got {}", rule, part.name(),
                                   range.min_step, range.max_step, step));
}

Recipe draw_with_resolvent(Source& source, Index n, const PartSource& parts) {
  static constexpr std::array kinds{Kind::operator_, Kind::operator_, Kind::function, Kind::set};
  return parts.draw(source.pick(kinds), n, [](const Subject& part) {
    const OperatorView view = view_as_operator(part.description());
    return view.monotone && view.resolvent.has_value();
  });
}

Recipe draw_with_forward(Source& source, Index n, const PartSource& parts) {
  return parts.draw(source.chance(0.6) ? Kind::operator_ : Kind::function, n, [](const Subject& part) {
    const OperatorView view = view_as_operator(part.description());
    return view.monotone && view.lipschitz.has_value() && forward_everywhere(part).has_value();
  });
}

Ingredients draw_decidable(const std::string& rule, const std::function<Ingredients()>& draw) {
  constexpr int most_draws = 500;
  for (int attempt = 0; attempt < most_draws; ++attempt) {
    Ingredients drawn = draw();
    try {
      const Accuracy accuracy = build({rule, drawn.parts, drawn.parameters}).accuracy();
      if (accuracy.relative <= 1e-5 && accuracy.max_abs >= 10 && accuracy.min_step <= 1 &&
          accuracy.max_step >= 1)
        return drawn;
    } catch (const RangeExhausted&) {
      continue;
    }
  }
  throw std::runtime_error(rule + ": no random parts leave a range and an accuracy at which laws can decide");
}

}  // namespace firmly::detail
