#pragma once

// GoogleTest matchers. They live in this header alone, so they use whichever GoogleTest your tests link.

#include <firmly/algorithms/own_method.hpp>
#include <firmly/properties/assessment.hpp>
#include <firmly/properties/own_law.hpp>

#include <gmock/gmock.h>

namespace firmly {
namespace detail {

/// `Assess` gives the Assessment of whatever is matched.
template <class Assess>
class LawMatcher {
 public:
  LawMatcher(std::string laws, Assess assess) : laws_(std::move(laws)), assess_(std::move(assess)) {}

  template <class Checked>
  bool MatchAndExplain(const Checked& checked, ::testing::MatchResultListener* listener) const {
    const Assessment assessment = assess_(checked);
    *listener << "of which firmly says:" << assessment;
    return static_cast<bool>(assessment);
  }
  void DescribeTo(std::ostream* out) const { *out << "obeys " << laws_; }
  void DescribeNegationTo(std::ostream* out) const { *out << "is not shown to obey " << laws_; }

 private:
  std::string laws_;
  Assess assess_;
};

}  // namespace detail

/// Matches a subject or an `OwnMethod` for which `obeys_its_laws` is true, and so not one on which nothing
/// could be decided.
inline auto ObeysItsLaws(const VerifyOptions& options = {}) {
  return ::testing::MakePolymorphicMatcher(detail::LawMatcher(
      "its laws", [options](const auto& checked) { return obeys_its_laws(checked, options); }));
}

/// The same for one law of your own.
inline auto Obeys(const OwnLaw& law, const VerifyOptions& options = {}) {
  return ::testing::MakePolymorphicMatcher(detail::LawMatcher(
      law.name, [law, options](const Subject& subject) { return obeys(subject, law, options); }));
}

}  // namespace firmly
