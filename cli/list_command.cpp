#include <firmly/cli/commands.hpp>
#include <firmly/properties/listings.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>

namespace firmly::detail {

void list_command(const Invocation& call, Document& document) {
  document.catalogue = all_listings();
  if (call.line.operands.empty()) return;
  const std::string& wanted = call.line.operands.front();
  const auto plural = [](const Listing& listing) {
    return listing.kind == "linear" ? "linear-maps" : listing.kind + "s";
  };
  const auto of_kind = [&](const Listing& listing) { return wanted == plural(listing); };
  const bool is_kind = std::ranges::any_of(document.catalogue, of_kind);
  if (!is_kind) {
    std::vector<std::string> known = names_of(document.catalogue);
    for (const Listing& listing : document.catalogue) known.push_back(plural(listing));
    require_matches("name", {wanted}, known);
  }
  std::erase_if(document.catalogue, [&](const Listing& listing) {
    return !(is_kind ? of_kind(listing) : matches(wanted, listing.name));
  });
}

}  // namespace firmly::detail
