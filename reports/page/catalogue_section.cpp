#include <firmly/reports/page/page.hpp>

namespace firmly::detail {

void add_catalogue(Page& page, const Document& document) {
  if (document.catalogue.empty()) return;
  const auto section = page.section("catalogue", "Catalogue");
  const auto kinds = group_by(document.catalogue, &Listing::kind);
  for (const auto& kind : kinds) {
    Table table{.columns = {{"name"}, {"summary"}, {"details"}}};
    for (const Listing* listing : kind.items) {
      std::string details;
      for (const auto& detail : listing->details) {
        details += (details.empty() ? "" : "\n") + detail.label + ": " + detail.text;
      }
      table.rows.push_back({{listing->name}, {listing->summary}, {details, Tone::faint}});
    }
    const auto folded =
        page.fold(kind.name + " (" + std::to_string(kind.items.size()) + ")", kinds.size() == 1);
    page.table(table);
  }
}

}  // namespace firmly::detail
