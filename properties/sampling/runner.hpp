#pragma once

#include <firmly/properties/sampling/property.hpp>
#include <firmly/properties/sampling/run_options.hpp>

namespace firmly::detail {

/// A trial from a replay file, to be run before any is drawn.
struct StoredTrial {
  std::string subject;
  std::string law;
  Trial trial;
};

/// How many cases the property gets.
std::int64_t planned_cases(const Property& property, const RunOptions& options);

/// Decides each property, and returns the checks in the same order. The result depends on the seed and not on
/// the number of threads. After an interruption it holds the checks that were finished. A time budget decides
/// how many cases each gets, and not what they are.
std::vector<Check> run_properties(const std::vector<Property>& properties, const RunOptions& options,
                                  const std::vector<StoredTrial>& stored = {});

}  // namespace firmly::detail
