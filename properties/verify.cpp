#include <firmly/properties/false_claims/false_claims.hpp>
#include <firmly/properties/problems/problem_laws.hpp>
#include <firmly/properties/problems/problem_properties.hpp>
#include <firmly/properties/rates/method_laws.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/relations/relations.hpp>
#include <firmly/properties/sampling/dealer.hpp>
#include <firmly/properties/sampling/known_failures.hpp>
#include <firmly/properties/subjects/reference.hpp>
#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/properties/suites.hpp>
#include <firmly/properties/traces/map_runs.hpp>
#include <firmly/properties/verify.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <map>

namespace firmly {
using namespace detail;
namespace {

/// Whether the run tried the property hard enough to say that a failure of it is gone.
bool was_tried_in_full(const Property& property, const std::vector<Check>& checks,
                       const VerifyOptions& options) {
  if (!property.skipped.empty()) return true;
  // A failed call may turn up under any law.
  if (property.law == "finite-output" && !(options.laws.empty() && options.skip.empty())) return false;
  const auto row = std::ranges::find_if(checks, [&](const Check& check) {
    return check.subject == property.subject && check.law == property.law;
  });
  if (row == checks.end()) return false;
  if (!options.run.time_budget && !options.run.stop.stop_requested()) return true;
  return !options.run.stop.stop_requested() &&
         row->attempted >= std::min(planned_cases(property, options.run), planned_cases(property, {}));
}

/// Each subject's properties together, so that the order of the subjects is all that a merge of shards needs.
void group_by_subject(std::vector<Property>& properties) {
  std::map<std::string, std::size_t> places;
  std::vector<std::vector<Property>> groups;
  for (Property& property : properties) {
    const auto [place, is_new] = places.emplace(property.subject, groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(std::move(property));
  }
  properties.clear();
  for (auto& group : groups) std::ranges::move(group, std::back_inserter(properties));
}

}  // namespace

std::vector<Check> detail::run_selected(std::vector<Property> properties, const VerifyOptions& options) {
  require(options.run.cases.value_or(0) >= 0, "the number of cases must not be negative");
  std::vector<std::string> known = names_of(laws());
  for (const Property& property : properties) known.push_back(property.law);
  for (const MethodLaw& law : method_laws()) known.push_back(law.name);
  for (const ProblemLaw& law : problem_laws()) known.push_back(law.name);
  require(options.against || std::ranges::count(options.laws, reference_listing().name) == 0,
          "{} needs a reference: give --against", reference_listing().name);
  for (const Listing& listing : relation_listings()) known.push_back(listing.name);
  known.push_back(reference_listing().name);
  require_matches("law", options.laws, known);
  require_matches("law", options.skip, known);
  known.push_back(short_run_law().name);  // One list may serve subjects of several kinds.
  const std::vector<KnownFailure> listed = parse_known_failures(options.known_failures, known);
  group_by_subject(properties);
  const auto is_elsewhere = [&](const Property& property) {
    return !falls_here(options.dealer, Dealer::Piece::subject, property.subject);
  };
  std::vector<Property> all;  // Of this shard, whichever laws are chosen.
  for (const Property& property : properties) {
    if (!is_elsewhere(property) && !listed.empty()) all.push_back(property);
  }

  // A NaN or a crash that turns up under the chosen laws is still reported, under its own law.
  for (Property& property : properties)
    property.standby = !options.laws.empty() && !matches_any(options.laws, property.law);
  std::erase_if(properties, [&](const Property& property) {
    return matches_any(options.skip, property.law) || (property.standby && property.law != "finite-output");
  });
  const auto stored =
      options.replay.empty() ? std::vector<StoredTrial>() : read_replay_file(options.replay, properties);
  std::erase_if(properties, is_elsewhere);
  std::vector<Check> checks = run_properties(properties, options.run, stored);
  for (const KnownFailure& entry : listed) {
    const bool thorough = std::ranges::all_of(all, [&](const Property& property) {
      return !entry.covers(property.subject, property.law) || was_tried_in_full(property, checks, options);
    });
    // What it covers may still be violated in another shard.
    if (thorough && options.dealer != nullptr) options.dealer->note_tried(entry.text);
    mark_known_failure(entry, thorough && options.dealer == nullptr, checks);
  }
  return checks;
}

std::vector<Check> verify(const Subject& subject, const VerifyOptions& options) {
  return run_selected(properties_of(target_of(subject, options.against)), options);
}

std::vector<Check> verify_catalogue(const std::vector<std::string>& patterns, const VerifyOptions& options) {
  std::vector<Property> properties;
  std::vector<std::string> known = names_of(registry());
  const auto wanted = [&](const std::string& name) {
    return patterns.empty() || matches_any(patterns, name);
  };
  for (const Target& target : catalogue_targets(patterns))
    std::ranges::move(properties_of(target), std::back_inserter(properties));
  for (const Kind kind : all_kinds) {
    known.push_back(composition_name(kind));
    const auto target = wanted(known.back()) ? composition_target(kind) : std::nullopt;
    if (target) std::ranges::move(properties_of(*target), std::back_inserter(properties));
  }
  std::vector<Property> others = relation_properties();
  std::ranges::move(method_properties(), std::back_inserter(others));
  std::ranges::move(problem_properties(), std::back_inserter(others));
  for (Property& property : others) {
    known.push_back(property.subject);
    const std::string bare_name = property.subject.substr(0, property.subject.find(problem_suffix));
    if (wanted(property.subject) || wanted(bare_name)) properties.push_back(std::move(property));
  }
  require_matches("subject", patterns, known);
  return run_selected(std::move(properties), options);
}

std::vector<Check> verify_false_claims(const std::vector<std::string>& patterns,
                                       const VerifyOptions& options) {
  std::vector<Property> properties = false_claim_properties();
  std::vector<std::string> known;
  std::ranges::transform(properties, std::back_inserter(known), &Property::subject);
  require_matches("false claim", patterns, known);
  std::erase_if(properties, [&](const Property& property) {
    return !patterns.empty() && !matches_any(patterns, property.subject) &&
           !matches_any(patterns, property.subject.substr(0, property.subject.find('/')));
  });
  return run_selected(std::move(properties), options);
}

}  // namespace firmly
