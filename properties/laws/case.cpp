#include <firmly/properties/laws/case.hpp>

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace firmly::detail {

Inputs::Inputs(const char* names) {
  std::istringstream words(names);
  for (std::string word; words >> word;) {
    if (const auto* vector = std::ranges::find(case_vectors, word, &CaseField<Point>::name);
        vector != case_vectors.end()) {
      bits_ |= bit(case_vectors, vector->member);
    } else if (const auto* number = std::ranges::find(case_numbers, word, &CaseField<double>::name);
               number != case_numbers.end()) {
      bits_ |= number_bit(number->member);
    } else {
      throw std::invalid_argument("a case has no input named " + word);
    }
  }
}

std::vector<Quantity> Inputs::quantities(const Case& c) const {
  std::vector<Quantity> named;
  for (const auto& [name, member] : case_vectors) {
    if (has(member)) named.push_back(to_quantity(name, c.*member));
  }
  for (const auto& [name, member] : case_numbers) {
    if (has(member)) named.push_back({std::string(name), c.*member});
  }
  return named;
}

Quantity to_quantity(std::string_view name, const Point& point) {
  return {std::string(name), std::vector<double>(point.value().begin(), point.value().end())};
}

}  // namespace firmly::detail
