#pragma once

#include <firmly/reports/document.hpp>

#include <stop_token>

namespace firmly::detail {

struct RateOptions {
  std::vector<std::string> methods{};   ///< Names or patterns; empty for all.
  std::vector<std::string> problems{};  ///< The same, among the showcases.
  std::int64_t iterations = 300;
  std::uint64_t seed = 1;
  std::stop_token stop{};
};

/// A row for each bound of each method on each showcase that fits it. Every step is checked, and long series
/// are thinned. An interrupt returns the finished rows. Throws std::invalid_argument for an unknown name,
/// with the nearest, or if no chosen method fits a chosen showcase.
std::vector<Rate> observe_rates(const RateOptions& options = {});

}  // namespace firmly::detail
