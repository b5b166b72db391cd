#include <firmly/properties/mutation/mutants.hpp>
#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/sampling/examiner.hpp>
#include <firmly/properties/sampling/parallel.hpp>
#include <firmly/properties/sampling/runner.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <map>

namespace firmly::detail {
namespace {

constexpr std::int64_t cases_to_tell_apart = 200;

bool differs_from_original(const Target& target, const Mutator& mutator, const RunOptions& options) {
  if (!mutator.oracle) return true;
  const Oracle oracle = *mutator.oracle;
  Property same{.subject = target.name,
                .law = mutator.name,
                .inputs = "x y v step other_step",
                .check =
                    [oracle](std::span<const Probe> pair, const Case& c) {
                      if (!pair[0].has(oracle)) return Comparison();
                      const Point& x = oracle == Oracle::adjoint ? c.v : c.x;
                      const Point sound = pair[0].ask(oracle, x, c.step);
                      pair[1].ask(oracle, oracle == Oracle::adjoint ? -0.5 * c.v : c.y,
                                  c.other_step);  // For a mutant with state.
                      const Point mutant = pair[1].ask(oracle, x, c.step);
                      return oracle == Oracle::contains && sound.value() != mutant.value()
                                 ? Comparison::failure("")
                                 : equal(sound, mutant);
                    },
                .build =
                    [&](const Instance& instance) {
                      const Subject sound = target.build(instance);
                      return std::vector{sound, mutator.apply(sound)};
                    }};
  if (target.draw) same.draw = [&](Source& source, Index n) { return Instance{target.draw(source, n)}; };
  return finds_violation(same, options.seed, cases_to_tell_apart, options.stop);
}

/// The first law that the mutant violates; empty if there is none.
std::string killer_of(Target mutant, const Mutator& mutator, const VerifyOptions& options) {
  mutant.build = [build = mutant.build, &mutator](const Instance& instance) {
    return mutator.apply(build(instance));
  };
  return first_law_broken(properties_of(mutant), options);
}

/// The oracles that a law holds against each one, the most telling first.
std::vector<Oracle> witnesses_of(Oracle oracle) {
  using enum Oracle;
  static const std::map<Oracle, std::vector<Oracle>> witnesses{
      {value, {prox, subgradient, conjugate_value}},
      {prox, {value, conjugate_prox}},
      {gradient, {value, prox}},
      {subgradient, {value, prox}},
      {conjugate_value, {value, prox, conjugate_prox}},
      {conjugate_prox, {prox, conjugate_value}},
      {project, {contains, support}},
      {contains, {project}},
      {support, {project}},
      {apply, {resolvent, adjoint}},
      {resolvent, {apply, inverse_resolvent}},
      {inverse_resolvent, {resolvent}},
      {adjoint, {apply}}};
  return witnesses.at(oracle);
}

std::string advice_for(const Target& target, const Mutator& mutator) {
  if (!mutator.oracle) return "perhaps nothing: the claim may have 1% to spare";
  const Description& subject = target.samples.front();
  if (subject.derived.contains(*mutator.oracle))
    return "an oracle that is not derived, or a reference (--against)";
  for (const Oracle witness : witnesses_of(*mutator.oracle)) {
    const bool possible = std::ranges::count(oracles_of(subject.kind), witness) > 0 &&
                          (subject.claims.convex || witness == Oracle::value || witness == Oracle::prox ||
                           witness == Oracle::project || witness == Oracle::contains);
    if (possible && !subject.oracles.contains(witness))
      return fmt::format("the oracle {}, or a reference (--against)", to_string(witness));
  }
  return target.reference ? "more cases (--cases)" : "a reference (--against), or more cases";
}

}  // namespace

std::string first_law_broken(std::vector<Property> properties, const VerifyOptions& options) {
  // Most mutants die at once under some law, so all laws get a few cases before any gets its full number.
  constexpr std::int64_t cases_of_first_pass = 16;
  std::erase_if(properties, [&](const Property& property) {
    return matches_any(options.skip, property.law) ||
           (!options.laws.empty() && !matches_any(options.laws, property.law));
  });
  for (const std::int64_t most : {cases_of_first_pass, std::numeric_limits<std::int64_t>::max()}) {
    for (const Property& property : properties) {
      if (finds_violation(property, options.run.seed, std::min(planned_cases(property, options.run), most),
                          options.run.stop))
        return property.law;
    }
  }
  return {};
}

std::vector<Target> sound_targets(std::vector<Target> targets, const std::vector<Check>& checks) {
  std::erase_if(targets, [&](const Target& target) {
    return std::ranges::any_of(
        checks, [&](const Check& check) { return check.violation && check.subject == target.name; });
  });
  return targets;
}

std::vector<Mutation> run_mutants(const std::vector<Target>& targets, const VerifyOptions& options) {
  std::vector<std::pair<const Target*, Mutator>> mutants;
  for (const Target& target : targets) {
    for (Mutator& mutator : mutators_for(target.samples)) mutants.emplace_back(&target, std::move(mutator));
  }
  return collect_in_parallel<Mutation>(
      mutants.size(), on_threads_for(targets, options.run), [&](std::size_t i) -> std::optional<Mutation> {
        const auto& [target, mutator] = mutants[i];
        if (!differs_from_original(*target, mutator, options.run)) return std::nullopt;
        std::string killer = killer_of(*target, mutator, options);
        const bool killed = !killer.empty();
        return Mutation{target->name, mutator.name, killed, std::move(killer),
                        killed ? "" : advice_for(*target, mutator)};
      });
}

}  // namespace firmly::detail
