#include <firmly/properties/sampling/property.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>

namespace firmly::detail {

std::vector<Subject> build_subjects(const Property& property, const Instance& instance) {
  if (property.build) return property.build(instance);
  std::vector<Subject> subjects;
  subjects.reserve(instance.size());
  for (const Recipe& recipe : instance) subjects.push_back(build(recipe));
  return subjects;
}

bool Domain::admits(const Case& c, Inputs inputs) const {
  std::optional<Index> length = dimension;
  for (const auto& [name, member] : case_vectors) {
    if (!inputs.has(member)) continue;
    const Point& point = c.*member;
    if (!length) length = point.size();
    const Index expected = member == &Case::v ? output_dimension.value_or(*length) : *length;
    if (point.size() == 0 || point.size() != expected || !point.is_finite() ||
        point.value().lpNorm<Eigen::Infinity>() > range.max_abs) {
      return false;
    }
  }
  const auto fits = [&](double Case::*step) {
    return !inputs.has(step) || (c.*step >= range.min_step && c.*step <= range.max_step);
  };
  return fits(&Case::step) && fits(&Case::other_step) && c.weight > 0 && c.weight < 1;
}

Domain domain_of(std::span<const Subject> subjects) {
  Domain domain;
  if (!subjects.empty()) domain.range = subjects.front().accuracy();
  for (const Subject& subject : subjects) {
    if (!domain.dimension) domain.dimension = subject.dimension();
    if (!domain.output_dimension) domain.output_dimension = subject.description().output_dimension;
    const Accuracy& range = subject.accuracy();
    domain.range.max_abs = std::min(domain.range.max_abs, range.max_abs);
    domain.range.min_step = std::max(domain.range.min_step, range.min_step);
    domain.range.max_step = std::min(domain.range.max_step, range.max_step);
  }
  return domain;
}

}  // namespace firmly::detail
