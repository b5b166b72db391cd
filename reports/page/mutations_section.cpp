#include <firmly/reports/page/page.hpp>

namespace firmly::detail {

void add_mutations(Page& page, const Document& document) {
  if (document.mutations.empty()) return;
  const auto section = page.section("mutations", "Mutants");
  page.element("p", mutation_score_text(document.mutations) +
                        " Each mutant is the subject with one small fault put in. A survivor is a fault that "
                        "these checks would not have noticed.");
  if (const Table survivors = survivors_table(document.mutations); !survivors.rows.empty())
    page.table("Survivors", survivors);
  Table killed{.columns = {{"subject"}, {"mutant"}, {"killed by"}}};
  for (const Mutation& mutant : document.mutations) {
    if (mutant.killed) killed.rows.push_back({{mutant.subject}, {mutant.mutation}, {mutant.killed_by}});
  }
  if (!killed.rows.empty()) page.table("Killed mutants", killed);
}

}  // namespace firmly::detail
