#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/relations/relations.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>

namespace firmly::detail {

bool Law::concerns(Kind kind) const { return std::ranges::count(kinds, kind) > 0; }

std::string Law::obstacle(const Description& subject) const {
  std::string lacking;
  for (const Requirement& need : needs) {
    const std::string item = need(subject);
    if (!item.empty()) lacking += (lacking.empty() ? "needs " : ", and ") + item;
  }
  return lacking;
}

const std::vector<Law>& laws() {
  static const std::vector<Law> all = [] {
    std::vector<Law> joined;
    for (const auto& family : {oracle_laws(), prox_laws(), set_laws(), function_laws(), conjugate_laws(),
                               linear_laws(), operator_laws(), resolvent_laws(), relation_laws()}) {
      joined.insert(joined.end(), family.begin(), family.end());
    }
    return joined;
  }();
  return all;
}

const Law& find_law(std::string_view name) {
  const auto found = std::ranges::find(laws(), name, &Law::name);
  if (found == laws().end()) throw std::invalid_argument(unknown_name("law", name, names_of(laws())));
  return *found;
}

}  // namespace firmly::detail
