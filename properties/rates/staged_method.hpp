#pragma once

#include <firmly/properties/rates/observe.hpp>
#include <firmly/properties/rates/showcases.hpp>

namespace firmly::detail {

/// A method on a showcase that fits it, at settings within its guarantee.
struct StagedMethod {
  const Method* method = nullptr;
  const Showcase* showcase = nullptr;
  Planted planted;
  Vector start;
  Settings settings{};
};

/// Each chosen method on each chosen showcase that fits it, with those of the settings that it has. Runs
/// nothing, and throws what `observe_rates` does.
std::vector<StagedMethod> stage_methods(const RateOptions& options);

}  // namespace firmly::detail
