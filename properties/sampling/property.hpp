#pragma once

#include <firmly/properties/laws/case.hpp>
#include <firmly/properties/laws/probe.hpp>
#include <firmly/theory/catalogue/recipe.hpp>
#include <firmly/theory/catalogue/source.hpp>

#include <functional>
#include <span>

namespace firmly::detail {

/// The recipes of the subjects that a property is tried on. Empty where the subject is given.
using Instance = std::vector<Recipe>;

/// All that one evaluation of a property depends on: what is shrunk, stored and replayed.
struct Trial {
  Instance instance;
  Case inputs;
};

/// A valid instance that lacks an oracle or a claim which the property needs.
class UnsuitedInstance : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// One row of `checks`, as work for the runner. The vectors of a case have the dimension of the first subject
/// that has one, and keep to the ranges that all subjects declare.
struct Property {
  std::string subject;
  std::string law;
  std::string statement;
  Inputs inputs;
  std::function<Comparison(std::span<const Probe>, const Case&)> check;

  /// Draws an instance of about dimension n, for a batch of cases. Workers call it, and `build`,
  /// concurrently. Without it the subjects are the same for all cases, and only the calling thread touches
  /// them.
  std::function<Instance(Source&, Index n)> draw{};
  /// By default each recipe is built from the registry. Throws UnsuitedInstance to have another drawn. The
  /// shrinker proposes invalid instances too, and takes any std::invalid_argument as a refusal.
  std::function<std::vector<Subject>(const Instance&)> build{};
  /// Moves a drawn case toward the worst one. Only some cases get it.
  std::function<void(std::span<const Probe>, Case&)> aim{};

  double effort = 1;      ///< Its share of the default number of cases.
  std::string skipped{};  ///< Why it cannot run.
  bool expected = false;  ///< A false claim.
  /// An oracle that fails breaks `finite-output` of the same subject, and leaves this case undecided.
  /// Otherwise it breaks this law.
  bool refers_failures = false;
  bool standby = false;  ///< Draws no cases, and is listed only if a referred failure violates it.
};

/// The subjects of an instance.
std::vector<Subject> build_subjects(const Property& property, const Instance& instance);

/// Where the cases for some subjects lie.
struct Domain {
  std::optional<Index> dimension;
  std::optional<Index> output_dimension;
  Accuracy range;

  /// Whether these inputs of the case have the right lengths and are within range.
  bool admits(const Case& c, Inputs inputs) const;
};

Domain domain_of(std::span<const Subject> subjects);

}  // namespace firmly::detail
