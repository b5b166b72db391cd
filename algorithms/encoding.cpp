#include <firmly/algorithms/encoding.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

std::string range_in_words(const Tunable& tunable) {
  using enum Tunable::Range;
  if (tunable.range == off_or_on) return "{0, 1}";
  return fmt::format("{}0, {}{}", tunable.range == closed ? "[" : "(", tunable.limit,
                     tunable.range != open && std::isfinite(tunable.limit) ? "]" : ")");
}

}  // namespace

std::string claim_in_words(std::string_view of, double constant, std::string_view property) {
  return fmt::format("{} is {}-{}", of, constant, property);
}

Encoding::Encoding(std::string method, Splitting splitting, Settings settings)
    : method_(std::move(method)), splitting_(std::move(splitting)), settings_(std::move(settings)) {}

double Encoding::measured_step(std::int64_t k, ConstVectorRef z, VectorRef next) {
  measures_ = true;
  step(k, z, next);
  measures_ = false;
  return squared_step_ ? *squared_step_ : (next - z).squaredNorm();
}

Guarantee Encoding::guarantee() const {
  Guarantee promised = theorem();
  if (!std::ranges::all_of(tunables_, [](const Tunable& each) { return each.admits(each.value); }))
    return {.metric = promised.metric, .error_gain = promised.error_gain};
  if (!(promised.contraction.value_or(1) < 1)) promised.contraction.reset();
  const auto add = [&](Bound bound) {
    if (std::ranges::count(promised.bounds, bound.law, &Bound::law) == 0)
      promised.bounds.push_back(std::move(bound));
  };
  if (promised.averaged && *promised.averaged < 1) add(km_bound(*promised.averaged));
  if (promised.contraction) add(linear_bound(*promised.contraction));
  return promised;
}

Operand Encoding::operand(std::string_view part, std::size_t term) {
  if (term >= splitting_.terms(part)) return {};
  return {splitting_.part(part, term), calls_, settings_.implicit_step ? &settings_.implicit_step : nullptr};
}

std::vector<Operand> Encoding::operands(std::string_view part, std::size_t terms) {
  std::vector<Operand> all(terms);
  for (std::size_t term = 0; term < terms; ++term) all[term] = operand(part, term);
  return all;
}

Block Encoding::add_block(std::string name, std::string space, Index size) {
  blocks_.push_back({std::move(name), std::move(space), state_size(), size});
  return blocks_.back();
}

double Encoding::tune(Tunable tunable) {
  if (const auto given = settings_.given.find(tunable.name); given != settings_.given.end()) {
    tunable.value = given->second;
  } else {
    tunable.value = settings_.choose ? settings_.choose(tunable) : tunable.usual;
  }
  const bool usable = std::isfinite(tunable.value) &&
                      (tunable.admits(tunable.value) || (settings_.unguarded && tunable.value > 0));
  if (!usable) {
    throw std::invalid_argument(
        fmt::format("{} needs a {} in {}{}; got {}", method_, tunable.name, range_in_words(tunable),
                    tunable.since.empty() ? "" : " here, since " + tunable.since, tunable.value));
  }
  tunables_.push_back(std::move(tunable));
  return tunables_.back().value;
}

double Encoding::tune_forward_step(double cocoercive, std::string_view of) {
  return tune({.name = "step",
               .usual = std::isinf(cocoercive) ? 1 : cocoercive,
               .limit = 2 * cocoercive,
               .since = claim_in_words(of, cocoercive, "cocoercive")});
}

double Encoding::tune_lipschitz_step(double lipschitz, double reach) {
  return tune({.name = "step",
               .usual = lipschitz > 0 ? 0.9 * reach / lipschitz : 1,
               .limit = reach / lipschitz,
               .since = claim_in_words("A", lipschitz, "Lipschitz")});
}

bool Encoding::option(std::string name) {
  return tune({.name = std::move(name), .usual = 0, .range = Tunable::Range::off_or_on}) != 0;
}

}  // namespace firmly::detail
