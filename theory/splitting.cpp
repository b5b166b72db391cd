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

std::size_t Splitting::terms(std::string_view name) const {
  return static_cast<std::size_t>(std::ranges::count(parts, name, &Part::name));
}

const Subject* Splitting::linear_map(std::string_view name) const {
  return terms(name) > 0 && part(name).kind() == Kind::linear ? &part(name) : nullptr;
}

Index Splitting::rows() const {
  if (goal == Goal::smooth_constraints) return static_cast<Index>(terms("g"));
  const Subject* a = linear_map("A");
  return a != nullptr ? a->output_size(Oracle::apply, dimension) : dimension;
}

Index Splitting::image_dimension() const {
  const Subject* b = linear_map("B");
  return b != nullptr ? b->dimension().value_or(rows()) : rows();
}

const Vector& Optimum::element(std::string_view part, std::size_t term) const {
  return find_term(elements, &Element::part, part, term).value;
}

double typical_curvature(const Splitting& splitting) {
  if (splitting.curvature) return *splitting.curvature;
  double greatest = 0;
  for (const Part& part : splitting.parts) {
    if (part.subject.kind() == Kind::linear) continue;
    const OperatorView view = view_as_operator(part.subject.description());
    const double lipschitz = view.lipschitz.value_or(0);
    const double modulus = view.strongly_monotone;
    greatest = std::max(greatest, modulus > 0 ? std::sqrt(modulus * lipschitz) : lipschitz);
  }
  return greatest > 0 && std::isfinite(greatest) ? greatest : 1;
}

}  // namespace firmly::detail
