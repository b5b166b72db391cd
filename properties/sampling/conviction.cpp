#include <firmly/properties/sampling/conviction.hpp>
#include <firmly/properties/sampling/random.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace firmly::detail {
namespace {

/// How many times its radius a relation fails by.
double blatancy(const Evidence& evidence) {
  const auto& sides = evidence.comparison.sides();
  return sides ? sides->excess / sides->radius : std::numeric_limits<double>::infinity();
}

/// Work that is cheap in a few dimensions is cut down in many.
std::int64_t budget(std::int64_t usual, std::int64_t least, const Trial& trial) {
  return std::clamp<std::int64_t>(usual * 300 / std::max<Index>(trial.inputs.x.size(), 1), least, usual);
}

Offence simplest_offence(const Property& property, Offence offence, const RunOptions& options,
                         const Cutoff& cutoff) {
  // A counterexample at the very edge of its radius would convince nobody.
  const double least_blatancy = std::min(blatancy(offence.evidence), 4.0);
  std::int64_t tries_left = budget(property.draw ? 1500 : 500, 60, offence.trial);
  const bool may_resize = property.draw || !Examiner(property, {}).domain().dimension;
  const auto fails = [&](const Trial& trial) {
    try {
      Examiner examiner(property, trial.instance);
      if (!examiner.domain().admits(trial.inputs, property.inputs)) return false;
      --tries_left;
      Evidence evidence = examiner.examine(trial.inputs);
      if (!evidence.unavailable.empty()) tries_left = 0;
      if (!evidence.comparison.violated() || blatancy(evidence) < least_blatancy) return false;
      // Kept as it is seen, since a subject with state may not show it again.
      offence = {trial, std::move(evidence)};
      return true;
    } catch (const std::invalid_argument&) {
      return false;
    }
  };
  shrink(offence.trial, property.inputs, may_resize, fails,
         [&] { return tries_left <= 0 || options.stop.stop_requested() || cutoff.passed(); });
  return offence;
}

/// The most blatant violation among some further cases. The first one found may be mild by chance.
Offence worst_offence(const Property& property, Offence worst, const RunOptions& options,
                      const Cutoff& cutoff) {
  const std::int64_t batches = options.cases == 0 ? 0 : budget(6, 1, worst.trial);
  for (std::int64_t batch = 1; batch <= batches && !options.stop.stop_requested(); ++batch) {
    RapidCheckSource source(options.seed, property, static_cast<std::uint64_t>(-batch));
    const auto examiner = draw_examiner(property, source);
    for (std::int64_t i = 0; examiner && i < batch_size && !cutoff.passed(); ++i) {
      Case c;
      Evidence evidence = examiner->sample(source, false, c);
      if (evidence.comparison.violated() && evidence.comparison.sides() &&
          blatancy(evidence) > blatancy(worst.evidence)) {
        worst = {{examiner->instance(), std::move(c)}, std::move(evidence)};
      }
    }
  }
  return worst;
}

/// The least power of ten up to 1 that lets the trial pass.
std::optional<double> excusing_accuracy(const Property& property, const Offence& offence) {
  const Trial& trial = offence.trial;
  Examiner examiner(property, trial.instance);
  // Radii grow about in proportion to the accuracy, so the search starts just below what that predicts.
  const double predicted =
      std::max(examiner.domain().range.relative, std::numeric_limits<double>::epsilon()) *
      blatancy(offence.evidence);
  for (auto exponent = static_cast<int>(std::min(std::log10(predicted) - 2, -2.0)); exponent <= 0;
       ++exponent) {
    const double accuracy = 1 / std::round(std::pow(10, -exponent));
    if (accuracy > examiner.domain().range.relative &&
        !examiner.examine(trial.inputs, accuracy).comparison.violated())
      return accuracy;
  }
  return std::nullopt;
}

}  // namespace

Violation convict(const Property& property, Offence offence, const RunOptions& options, bool simplify,
                  const Cutoff& cutoff) {
  Offence shown =
      simplify && !property.inputs.empty() ? simplest_offence(property, offence, options, cutoff) : offence;
  Violation violation{.counterexample = property.inputs.quantities(shown.trial.inputs),
                      .derived = shown.evidence.shown,
                      .sides = shown.evidence.comparison.sides(),
                      .message = shown.evidence.comparison.message()};
  if (property.inputs.empty()) std::swap(violation.counterexample, violation.derived);
  for (const Recipe& recipe : shown.trial.instance) violation.instance.push_back(to_string(recipe));
  if (violation.sides && !property.expected && !cutoff.passed()) {
    const auto for_shown = excusing_accuracy(property, shown);
    const auto for_worst =
        for_shown ? excusing_accuracy(property, worst_offence(property, std::move(offence), options, cutoff))
                  : std::nullopt;
    if (!cutoff.passed()) violation.excusing_accuracy = std::max(for_shown, for_worst);
  }
  return violation;
}

}  // namespace firmly::detail
