#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>

namespace firmly::detail {
namespace {

constexpr std::string_view corrected_suffix = "/corrected";

void add_side(Page& page, std::string_view title, const Check& check) {
  const auto side = page.open("div");
  const std::string cases = check.verdict == Verdict::holds ? " in " + counted(check.cases, "case") : "";
  page.element("b", std::string(title) + ": " + std::string(outcome_of(check)) + cases,
               css_class_of(tone_of(check)));
  add_evidence(page, check);
}

}  // namespace

bool is_about_a_false_claim(const Check& check) {
  return check.expected || check.subject.ends_with(corrected_suffix);
}

void add_false_claims(Page& page, const Document& document) {
  const auto claims = group_by(those_of(document.checks, is_about_a_false_claim), [](const Check& check) {
    return check.expected ? check.subject
                          : check.subject.substr(0, check.subject.size() - corrected_suffix.size());
  });
  if (claims.empty()) return;
  const auto section = page.section("false-claims", "False claims");
  page.element("p",
               "Each is a slip of a kind found in print, and each counterexample was found by running it. "
               "The corrected form stands "
               "beside it. These refutations are expected, and are not findings.");
  constexpr std::size_t opened = 3;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const auto folded = page.fold(claims[i].name, i < opened);
    const auto pair = page.open("div", "pair");
    for (const Check* check : claims[i].items)
      add_side(page, check->expected ? "The claim" : "Corrected", *check);
  }
}

}  // namespace firmly::detail
