#include <firmly/properties/sampling/drawing.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/random.hpp>

namespace firmly::detail {

Examiner::Examiner(const Property& property, Instance instance)
    : property_(property),
      instance_(std::move(instance)),
      subjects_(build_subjects(property, instance_)),
      domain_(domain_of(subjects_)) {
  probes_.reserve(subjects_.size());
  for (const Subject& subject : subjects_) probes_.emplace_back(subject, scrutiny_);
}

Evidence Examiner::sample(Source& source, bool aimed, Case& c) {
  c = draw_case(source, domain_, property_.inputs);
  scrutiny_ = {};
  try {
    if (!probes_.empty()) steer(source, probes_.front(), domain_, property_.inputs, c);
    if (aimed && property_.aim) {
      Case sharper = c;
      property_.aim(probes_, sharper);
      if (domain_.admits(sharper, property_.inputs)) c = std::move(sharper);
    }
  } catch (const OracleFailure& failure) {
    return {.failure = failure};
  } catch (const SubjectUnavailable&) {
    // The law may not need the oracle that steering does.
  }
  return examine(c);
}

Evidence Examiner::examine(const Case& c, std::optional<double> accuracy) {
  Evidence first = look(c, false, accuracy);
  // A failed call needs no second look, which might cost another crash or time-out.
  if (!first.comparison.violated() || first.failure) return first;
  return look(c, true, accuracy);
}

Evidence Examiner::look(const Case& c, bool careful, std::optional<double> accuracy) {
  scrutiny_ = {.careful = careful, .accuracy = accuracy};
  try {
    Comparison comparison = property_.check(probes_, c);
    return {.comparison = std::move(comparison), .shown = std::move(scrutiny_.shown)};
  } catch (const OracleFailure& failure) {
    return {.comparison = property_.refers_failures ? Comparison() : Comparison::failure(failure.what()),
            .failure = failure};
  } catch (const SubjectUnavailable& refusal) {
    return {.unavailable = refusal.what()};
  }
}

std::unique_ptr<Examiner> draw_examiner(const Property& property, Source& source) {
  if (!property.draw) return std::make_unique<Examiner>(property, Instance{});
  // Dense parameters cost n³ to analyse. An instance without any takes vectors of all lengths anyway.
  constexpr Index largest_dimension = 33;
  for (int attempt = 0; attempt < 64; ++attempt) {
    Instance instance = property.draw(source, draw_dimension(source, largest_dimension));
    try {
      return std::make_unique<Examiner>(property, std::move(instance));
    } catch (const UnsuitedInstance&) {
      continue;
    }
  }
  return nullptr;
}

bool finds_violation(const Property& property, std::uint64_t seed, std::int64_t cases,
                     const std::stop_token& stop) {
  for (std::int64_t first = 0; first < cases && !stop.stop_requested(); first += batch_size) {
    RapidCheckSource source(seed, property, static_cast<std::uint64_t>(first / batch_size));
    const auto examiner = draw_examiner(property, source);
    for (std::int64_t i = first; examiner && i < std::min(first + batch_size, cases); ++i) {
      Case c;
      const Evidence evidence = examiner->sample(source, i % aimed_every == 0, c);
      if (evidence.comparison.violated() || evidence.failure) return true;
    }
  }
  return false;
}

}  // namespace firmly::detail
