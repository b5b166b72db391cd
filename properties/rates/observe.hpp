#pragma once

#include <firmly/reports/document.hpp>

#include <map>
#include <stop_token>

namespace firmly::detail {

class Dealer;
struct Method;

struct RateOptions {
  std::vector<std::string> methods{};   ///< Names or patterns; empty for all.
  std::vector<std::string> problems{};  ///< The same, among the showcases.
  std::int64_t iterations = 300;
  std::uint64_t seed = 1;
  std::stop_token stop{};
  /// By name, such as "step". Each goes to the chosen methods that have it.
  std::map<std::string, double, std::less<>> settings{};
  Dealer* dealer = nullptr;  ///< Chooses the methods of one shard or rank.
};

/// A row for each bound of each method on each showcase that fits it. Every step is checked, and long series
/// are thinned. An interrupt returns the finished rows. Throws std::invalid_argument for an unknown name,
/// with the nearest, if no chosen method fits a chosen showcase or has a setting, or for a value outside a
/// guarantee, with the admissible range; and does so before the first iteration.
std::vector<Rate> observe_rates(const RateOptions& options = {});

/// The same for a method outside the registry, at its usual settings, on all showcases that fit it.
std::vector<Rate> observe_rates_of(const Method& method, const RateOptions& options);

/// The same rows, with the step sweeps and the paths in the plane, as a document to merge. A run that could
/// not be judged at all also gets an inconclusive check, which says why.
Document observe_convergence(const RateOptions& options = {});

}  // namespace firmly::detail
