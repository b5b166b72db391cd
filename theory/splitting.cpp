#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/splitting.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

template <class Item>
const Item& find_term(const std::vector<Item>& items, std::string Item::*key, std::string_view name,
                      std::size_t term) {
  std::size_t seen = 0;
  for (const Item& item : items) {
    if (item.*key == name && seen++ == term) return item;
  }
  throw std::invalid_argument(fmt::format("{} parts are named {}; {} needed", seen, name, term + 1));
}

}  // namespace

const Subject& Splitting::part(std::string_view name, std::size_t term) const {
  return find_term(parts, &Part::name, name, term).subject;
}

const Vector& Optimum::element(std::string_view part, std::size_t term) const {
  return find_term(elements, &Element::part, part, term).value;
}

double typical_curvature(const Splitting& splitting) {
  if (splitting.curvature) return *splitting.curvature;
  double greatest = 0;
  for (const Part& part : splitting.parts) {
    const OperatorView view = view_as_operator(part.subject.description());
    const double lipschitz = view.lipschitz.value_or(0);
    const double modulus = view.strongly_monotone;
    greatest = std::max(greatest, modulus > 0 ? std::sqrt(modulus * lipschitz) : lipschitz);
  }
  return greatest > 0 && std::isfinite(greatest) ? greatest : 1;
}

}  // namespace firmly::detail
