#pragma once

// The laws of the calculus, which relate several subjects or one subject to something made of it.

#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// Those that speak of one subject, and so apply to a user's too.
std::vector<Law> relation_laws();

/// The others, over random subjects of the catalogue.
std::vector<Property> relation_properties();
std::vector<Listing> relation_listings();

/// `kkt-resolvent`, which is true if the penalty enters with the sign +1.
Property kkt_resolvent_property(double penalty_sign = 1);

/// A law of several subjects, and what it needs of them.
struct Relation {
  Property property;
  std::string needs;
};

/// Their subjects are what a rule makes, then its parts, then its matrix as a linear map if it has one.
std::vector<Relation> rule_relations();

/// Its subjects are two sets.
Property separation_property();

/// The matrix as a subject.
Subject matrix_as_subject(const Matrix& matrix);

/// Throws UnsuitedInstance unless the subject is convex and has all these oracles.
void require_convex_with(const Subject& subject, const std::vector<Oracle>& oracles);

}  // namespace firmly::detail
