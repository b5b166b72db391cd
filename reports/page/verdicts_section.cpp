#include <fmt/format.h>

#include <algorithm>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/text.hpp>
#include <set>
#include <span>

namespace firmly::detail {
namespace {

void add_verdict_key(Page& page, bool has_known_failures) {
  const auto key = page.open("p", "key");
  for (const auto& [tone, meaning] :
       {std::pair{Tone::good, "holds, or a false claim refuted"}, std::pair{Tone::bad, "a finding"},
        std::pair{Tone::excused, "a known failure"},
        std::pair{Tone::doubtful, "inconclusive: too few cases could decide"},
        std::pair{Tone::faint, "skipped: an oracle or a claim is missing"}}) {
    if (tone == Tone::excused && !has_known_failures) continue;
    const auto entry = page.open("span");
    page.element("i", mark_of(tone), css_class_of(tone));
    page.markup(meaning);
  }
}

void add_verdict_cell(Page& page, const Group<Check>& subject, const std::string& law) {
  const auto checks = those_of(subject.items, [&](const Check& check) { return check.law == law; });
  if (checks.empty()) return page.markup("<td></td>");
  const Tone tone = tone_of(checks);
  page.markup(fmt::format(R"(<td class="{}" title="{}">{}</td>)", css_class_of(tone),
                          escape_markup(law + ": " + tally_text(checks)), mark_of(tone)));
}

/// Some subjects against those of the laws that ran on any of them. `first` numbers the first subject.
void add_verdict_grid(Page& page, std::span<const Group<Check>> subjects, std::size_t first,
                      std::vector<Group<Check>> laws) {
  std::set<std::string_view> run;
  for (const auto& subject : subjects) {
    for (const Check* check : subject.items) {
      if (tone_of(*check) != Tone::faint) run.insert(check->law);
    }
  }
  std::erase_if(laws, [&](const Group<Check>& law) { return !run.contains(law.name); });

  const auto scroller = page.open("div", "scroll");
  const auto table = page.open("table", laws.size() > 36 ? "grid dense" : "grid");
  page.markup("<thead><tr><td></td>");
  for (const auto& law : laws) {
    page.markup(fmt::format(R"(<th scope="col" title="{}"><span>{}</span></th>)",
                            escape_markup(law.items.front()->statement),
                            escape_markup(shortened(law.name, 36))));
  }
  page.markup("</tr></thead>\n");
  for (const auto& subject : subjects) {
    const auto row = page.open("tr");
    page.markup(fmt::format(R"(<th scope="row"><a href="#subject-{}">{}</a></th>)", first++,
                            escape_markup(shortened(subject.name, 36))));
    for (const auto& law : laws) add_verdict_cell(page, subject, law.name);
  }
}

/// In blocks that each fit a screen or a sheet together with their titles.
void add_verdict_overview(Page& page, std::span<const Group<Check>> subjects,
                          const std::vector<Group<Check>>& laws) {
  constexpr std::size_t most_rows = 34;
  const std::size_t blocks = (subjects.size() + most_rows - 1) / most_rows;
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::size_t first = subjects.size() * block / blocks;
    const std::size_t end = subjects.size() * (block + 1) / blocks;
    add_verdict_grid(page, subjects.subspan(first, end - first), first, laws);
  }
}

void add_subject_details(Page& page, const Group<Check>& subject, std::size_t number, bool is_open) {
  const auto folded = page.fold(subject.name + ": " + tally_text(subject.items), is_open);
  page.markup(fmt::format(R"(<div id="subject-{}"></div>)", number));
  page.table(checks_table(subject.items));
  page.table(skipped_table(subject.items));
  for (const Check* check : subject.items) {
    if (check->verdict != Verdict::violated) continue;
    const auto evidence = page.fold(headline_of(*check));
    add_evidence(page, *check);
  }
}

}  // namespace

void add_verdicts(Page& page, const Document& document) {
  const auto checks = those_of(document.checks, std::not_fn(is_about_a_false_claim));
  if (checks.empty()) return;
  const auto section = page.section("verdicts", "Verdicts");
  // A law that generated its cases and held has a bound; one that followed given iterates has a rate instead.
  const bool only_iterates = std::ranges::all_of(checks, [&](const Check* check) {
    return !check->failure_rate_bound &&
           std::ranges::find(document.rates, check->subject, &Rate::method) != document.rates.end();
  });
  page.markup(
      only_iterates
          ? "<p>Each law is tried on the iterates of the run. <em>Violated</em> means false for every value "
            "within their accuracy. <em>Holds</em> means that no iterate broke the law, which says nothing "
            "of "
            "other runs.</p>\n"
          : "<p>Each law is tried on generated cases that aim at zeros, ties, kinks and mixed scales. "
            "<em>Violated</em> means false for every value within the declared accuracy and rounding. "
            "<em>Holds</em> means that no case broke the law, and that enough of them could have. That is "
            "evidence and not proof: it bounds the rate of failure on inputs drawn in the same way "
            "(Clopper–Pearson, 95% confidence), and says nothing of inputs that are never drawn.</p>\n");
  add_verdict_key(page, std::ranges::any_of(document.checks, is_excused));
  const auto subjects = group_by(checks, &Check::subject);
  add_verdict_overview(page, subjects, group_by(checks, &Check::law));

  const bool few = subjects.size() <= 3;
  const auto folded = page.fold("Cases, failure-rate bounds and skipped laws, by subject", few);
  for (std::size_t i = 0; i < subjects.size(); ++i) add_subject_details(page, subjects[i], i, few);
}

}  // namespace firmly::detail
