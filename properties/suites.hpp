#pragma once

// Laws put to subjects: the properties that `verify` runs.

#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/sampling/property.hpp>
#include <firmly/properties/sampling/run_options.hpp>
#include <firmly/theory/catalogue/entry.hpp>

namespace firmly::detail {

/// What the laws are put to: a given subject, or a family that is drawn from the registry.
struct Target {
  std::string name;
  /// A fixed sample of the family, since oracles and claims may depend on the parameters.
  std::vector<Description> samples{};
  std::function<Recipe(Source&, Index n)> draw{};  ///< Absent for a given subject.
  std::function<Subject(const Instance&)> build{};
  std::optional<Subject> reference{};  ///< What a given subject should equal.
};

/// Throws std::invalid_argument if the two cannot be compared.
Target target_of(const Subject& subject, const std::optional<Subject>& reference = std::nullopt);
Target target_of(const Entry& entry);

/// The entries whose names match a pattern; all if there is none.
std::vector<Target> catalogue_targets(const std::vector<std::string>& patterns);

/// Rules of the calculus nested at random, two or three deep, so that combinations which nobody wrote down
/// are checked. Absent if no rule makes this kind.
std::optional<Target> composition_target(Kind kind);
std::string composition_name(Kind kind);

/// The options with a single job if a target is a given subject, which must stay on the calling thread.
RunOptions on_threads_for(const std::vector<Target>& targets, RunOptions options);

/// One property for each law that concerns the target's kind.
std::vector<Property> properties_of(const Target& target);

}  // namespace firmly::detail
