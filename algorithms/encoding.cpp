#include <firmly/algorithms/encoding.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

Operand::Operand(Subject subject, std::int64_t& calls)
    : subject_(std::move(subject)), view_(view_as_operator(subject_.description())), calls_(&calls) {}

void Operand::call(std::optional<Oracle> oracle, ConstVectorRef x, double step, VectorRef out) const {
  if (!oracle) throw std::logic_error(subject_.name() + " is used in a way that its role does not declare");
  ++*calls_;
  subject_.call(*oracle, x, step, out);
}

Encoding::Encoding(std::string method, Splitting splitting, Settings settings)
    : method_(std::move(method)), splitting_(std::move(splitting)), settings_(std::move(settings)) {}

Guarantee Encoding::guarantee() const {
  Guarantee promised = theorem();
  if (!std::ranges::all_of(tunables_, [](const Tunable& each) { return each.admits(each.value); })) {
    promised.averaged.reset();
    promised.bounds.clear();
  }
  if (promised.averaged && *promised.averaged < 1) promised.bounds.push_back(km_bound(*promised.averaged));
  return promised;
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
  const bool usable = tunable.value > 0 && std::isfinite(tunable.value);
  require(usable && (settings_.unguarded || tunable.admits(tunable.value)),
          "{} needs a {} in (0, {}{}{}; got {}", method_, tunable.name, tunable.limit,
          tunable.limit_included && std::isfinite(tunable.limit) ? "]" : ")",
          tunable.since.empty() ? "" : " here, since " + tunable.since, tunable.value);
  tunables_.push_back(std::move(tunable));
  return tunables_.back().value;
}

}  // namespace firmly::detail
