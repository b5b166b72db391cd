#include <firmly/properties/rates/staged_method.hpp>
#include <firmly/properties/sampling/dealer.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly::detail {
namespace {

bool is_chosen(const std::vector<std::string>& patterns, std::string_view name) {
  return patterns.empty() || matches_any(patterns, name);
}

/// Gives each method the settings that it has, and lets it refuse their values.
void hand_out_settings(std::vector<StagedMethod>& all, const RateOptions& options) {
  std::vector<std::string> known;
  for (StagedMethod& staged : all) {
    const auto usual = instantiate(*staged.method, staged.planted.splitting);
    for (const Tunable& tunable : usual->tunables()) {
      if (std::ranges::find(known, tunable.name) == known.end()) known.push_back(tunable.name);
      if (const auto given = options.settings.find(tunable.name); given != options.settings.end())
        staged.settings.given.insert(*given);
    }
    try {
      instantiate(*staged.method, staged.planted.splitting, staged.settings);
    } catch (const std::invalid_argument& refusal) {
      throw std::invalid_argument("on " + staged.showcase->name + ", " + refusal.what());
    }
  }
  for (const auto& [name, value] : options.settings) {
    if (std::ranges::find(known, name) != known.end()) continue;
    throw std::invalid_argument("no chosen method has a " + name + "; " +
                                (known.empty()
                                     ? "there is nothing to set"
                                     : fmt::format("what can be set is {}", fmt::join(known, ", "))));
  }
}

/// Methods and instances get their places in the order of their registries, which is that of the rows.
void keep_own_methods(std::vector<StagedMethod>& all, Dealer& dealer) {
  for (const Method& method : methods()) {
    if (std::ranges::count(all, &method, &StagedMethod::method) > 0)
      dealer.takes(Dealer::Piece::method, method.name);
  }
  for (const StagedMethod& staged : all) dealer.takes(Dealer::Piece::instance, staged.showcase->name);
  std::erase_if(all, [&](const StagedMethod& staged) {
    return !dealer.takes(Dealer::Piece::method, staged.method->name);
  });
}

}  // namespace

std::vector<StagedMethod> stage_methods(const RateOptions& options) {
  require_matches("method", options.methods, names_of(methods()));
  const std::vector<std::string> instances = names_of(showcases());
  try {
    require_matches("problem", options.problems, instances);
  } catch (const std::invalid_argument& unknown) {
    throw std::invalid_argument(
        fmt::format("{} The instances are {}", unknown.what(), fmt::join(instances, ", ")));
  }
  require(options.iterations >= 1, "a rate needs at least 1 iteration; got {}", options.iterations);
  std::vector<StagedMethod> all;
  std::vector<std::string> would_fit;
  for (const Showcase& showcase : showcases()) {
    SeededSource source(options.seed);
    const Staging staging = showcase.stage(source, options.iterations);
    for (const Method& method : methods()) {
      if (!is_chosen(options.methods, method.name)) continue;
      std::optional<Planted> planted = staging.cast_for(method);
      if (!planted) continue;
      if (would_fit.empty() || would_fit.back() != showcase.name) would_fit.push_back(showcase.name);
      if (is_chosen(options.problems, showcase.name))
        all.push_back({&method, &showcase, std::move(*planted), staging.start});
    }
  }
  if (all.empty()) {
    throw std::invalid_argument(fmt::format("{} does not apply to {}; it does to {}",
                                            fmt::join(options.methods, ", "),
                                            fmt::join(options.problems, ", "), fmt::join(would_fit, ", ")));
  }
  if (!options.settings.empty()) hand_out_settings(all, options);
  if (options.dealer != nullptr) keep_own_methods(all, *options.dealer);
  return all;
}

}  // namespace firmly::detail
