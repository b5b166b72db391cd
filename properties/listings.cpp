#include <firmly/properties/false_claims/false_claims.hpp>
#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/listings.hpp>
#include <firmly/properties/problems/problem_properties.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/relations/relations.hpp>
#include <firmly/properties/subjects/reference.hpp>
#include <firmly/properties/suites.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly::detail {
namespace {

/// Lists those of the names that hold for some of the samples, and marks the ones that do not hold for all.
class TraitList {
 public:
  explicit TraitList(const std::vector<Description>& samples) : samples_(samples) {}

  void add(std::string_view name, const std::function<bool(const Description&)>& holds) {
    const auto count = std::ranges::count_if(samples_, holds);
    if (count > 0) (count == std::ssize(samples_) ? always_ : sometimes_).push_back(name);
  }

  std::string text() const {
    const std::string always = always_.empty() ? "none" : fmt::format("{}", fmt::join(always_, ", "));
    return sometimes_.empty()
               ? always
               : fmt::format("{}; for some parameters {}", always, fmt::join(sometimes_, ", "));
  }

 private:
  const std::vector<Description>& samples_;
  std::vector<std::string_view> always_, sometimes_;
};

Listing listing_of(const Entry& entry) {
  Listing listing{.kind = std::string(to_string(entry.kind)), .name = entry.name, .summary = entry.formula};
  if (entry.is_rule()) listing.details.push_back({"made of", entry.parts});
  for (const ParameterInfo& parameter : entry.parameters) {
    listing.details.push_back(
        {parameter.name,
         parameter.meaning + (parameter.fallback ? fmt::format(" (default {})", *parameter.fallback) : "")});
  }
  const std::vector<Description> samples = target_of(entry).samples;
  TraitList oracles(samples);
  for (const Oracle oracle : oracles_of(entry.kind)) {
    oracles.add(to_string(oracle),
                [=](const Description& sample) { return sample.oracles.contains(oracle); });
  }
  TraitList claims(samples);
  for (const ClaimField& field : claims_of(entry.kind)) {
    claims.add(field.name, [&](const Description& sample) { return field.is_made_in(sample.claims); });
  }
  listing.details.insert(listing.details.end(), {{"oracles", oracles.text()}, {"claims", claims.text()}});
  return listing;
}

Listing listing_of(const Law& law) {
  Listing listing{.kind = "law", .name = law.name, .summary = law.statement};
  for (const Kind kind : law.kinds) {
    const std::string needs =
        law.obstacle({.kind = kind, .claims = {.convex = false, .monotone = false}, .out_of_process = true});
    listing.details.push_back({std::string(to_string(kind)), needs});
  }
  return listing;
}

}  // namespace

std::vector<Listing> all_listings() {
  std::vector<Listing> listings;
  const auto add = [&](const auto& known) {
    for (const auto& item : known) listings.push_back(listing_of(item));
  };
  add(registry());
  add(laws());
  listings.push_back(reference_listing());
  std::ranges::move(relation_listings(), std::back_inserter(listings));
  std::ranges::move(method_listings(), std::back_inserter(listings));
  std::ranges::move(problem_listings(), std::back_inserter(listings));
  std::ranges::move(false_claim_listings(), std::back_inserter(listings));
  return listings;
}

}  // namespace firmly::detail
