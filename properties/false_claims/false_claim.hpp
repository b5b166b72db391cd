#pragma once

#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// Which catalogue entries a claim speaks of.
struct ClaimScope {
  bool (*covers)(const Subject& subject) = nullptr;
  std::vector<Kind> kinds{};
};

/// A row of the table. One check runs both forms, so that the slip is the only difference between them.
struct FalseClaim {
  std::string name;
  std::string law;
  std::string statement;
  std::string correction;
  Inputs inputs;
  Comparison (*check)(std::span<const Probe> subjects, const Case& c, bool corrected) = nullptr;

  /// A general claim is tried on random entries.
  ClaimScope scope{};
  ClaimScope corrected_scope{};  ///< Where the correction is a stronger hypothesis.
  /// Any other claim is tried on these subjects, if it needs any.
  std::vector<Subject> (*given)() = nullptr;
};

std::vector<FalseClaim> false_formulas();
std::vector<FalseClaim> false_existence_claims();
std::vector<FalseClaim> false_convergence_claims();

}  // namespace firmly::detail
