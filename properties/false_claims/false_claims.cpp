#include <firmly/properties/false_claims/false_claim.hpp>
#include <firmly/properties/false_claims/false_claims.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

std::vector<FalseClaim> false_claim_table() {
  std::vector<FalseClaim> table;
  for (const auto rows : {false_formulas, false_existence_claims, false_convergence_claims})
    std::ranges::move(rows(), std::back_inserter(table));
  return table;
}

void try_on_entries(const ClaimScope& scope, Property& property) {
  // A counterexample in a few dimensions can be checked on paper.
  const Index largest = property.expected ? 2 : std::numeric_limits<Index>::max();
  property.draw = [scope, largest](Source& source, Index n) {
    const Kind kind = source.pick(scope.kinds);
    return Instance{PartSource(source, 1).draw(kind, std::min(n, largest), scope.covers)};
  };
  property.build = [scope](const Instance& instance) {
    require(instance.size() == 1, "the claim takes one subject; got {}", instance.size());
    const Subject subject = build(instance[0]);
    if (std::ranges::count(scope.kinds, subject.kind()) == 0 || !scope.covers(subject))
      throw UnsuitedInstance("the claim does not speak of " + subject.name());
    return std::vector{subject};
  };
}

Property form_of_claim(const FalseClaim& claim, bool corrected) {
  Property property{
      .subject = corrected ? claim.name + "/corrected" : claim.name,
      .law = claim.law,
      .statement = corrected ? claim.correction : claim.statement,
      .inputs = claim.inputs,
      .check = [check = claim.check, corrected](std::span<const Probe> subjects,
                                                const Case& c) { return check(subjects, c, corrected); },
      .expected = !corrected};
  const ClaimScope& scope =
      corrected && claim.corrected_scope.covers != nullptr ? claim.corrected_scope : claim.scope;
  if (scope.covers != nullptr) try_on_entries(scope, property);
  if (claim.given != nullptr)
    property.build = [given = claim.given](const Instance& /*none*/) { return given(); };
  return property;
}

}  // namespace

std::vector<Property> false_claim_properties() {
  std::vector<Property> properties;
  for (const FalseClaim& claim : false_claim_table())
    properties.insert(properties.end(), {form_of_claim(claim, false), form_of_claim(claim, true)});
  return properties;
}

std::vector<Listing> false_claim_listings() {
  std::vector<Listing> listings;
  std::ranges::transform(false_claim_table(), std::back_inserter(listings), [](const FalseClaim& claim) {
    return Listing{.kind = "false-claim",
                   .name = claim.name,
                   .summary = claim.statement,
                   .details = {{"corrected", claim.correction}, {"law", claim.law}}};
  });
  return listings;
}

}  // namespace firmly::detail
