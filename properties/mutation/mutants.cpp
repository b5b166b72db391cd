#include <firmly/properties/laws/search.hpp>
#include <firmly/properties/mutation/mutants.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace firmly::detail {
namespace {

constexpr double hair = 1.001;
constexpr double overstatement = 1.01;

/// One call, which a fault may pass on to the sound subject as it likes.
struct SoundCall {
  const Subject& subject;
  Oracle oracle;
  ConstVectorRef x;
  double step;
  VectorRef& out;

  /// A step beyond the subject's range decides nothing, so that a kill is never owed to the subject or to the
  /// range.
  void pass(ConstVectorRef at, double with_step) const {
    const Accuracy& range = subject.accuracy();
    if (with_step != step && (with_step < range.min_step || with_step > range.max_step))
      throw SubjectUnavailable("the mutant's step is out of range");
    subject.call(oracle, at, with_step, out);
  }
  double usual_step() const {
    return std::clamp(1.0, subject.accuracy().min_step, subject.accuracy().max_step);
  }
  void pass() const { subject.call(oracle, x, step, out); }
};

/// Each mutant gets its own copy, with its own state.
using Twist = std::function<void(const SoundCall&)>;

class MutantBackend final : public Backend {
 public:
  MutantBackend(Subject sound, Oracle oracle, Twist twist)
      : sound_(std::move(sound)), oracle_(oracle), twist_(std::move(twist)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    const SoundCall call{sound_, oracle, x, step, out};
    oracle == oracle_ ? twist_(call) : call.pass();
  }

 private:
  Subject sound_;
  Oracle oracle_;
  Twist twist_;
};

using Twists = std::vector<std::pair<std::string_view, Twist>>;

/// Passes the call on, and then changes the answer.
Twist afterwards(void (*change)(ConstVectorRef x, VectorRef& out)) {
  return [change](const SoundCall& call) {
    call.pass();
    change(call.x, call.out);
  };
}

Twists step_twists() {
  return {{"step ignored", [](const SoundCall& call) { call.pass(call.x, call.usual_step()); }},
          {"step halved", [](const SoundCall& call) { call.pass(call.x, call.step / 2); }},
          {"step squared", [](const SoundCall& call) { call.pass(call.x, call.step * call.step); }},
          {"last step kept", [last = 0.0](const SoundCall& call) mutable {
             const double stale = std::exchange(last, call.step);
             call.pass(call.x, stale > 0 ? stale : call.step);
           }}};
}

Twists vector_twists() {
  return {{"first entry 1% off", afterwards([](ConstVectorRef, VectorRef& out) { out[0] *= overstatement; })},
          {"last entry copied from the input",
           afterwards([](ConstVectorRef x, VectorRef& out) { out[out.size() - 1] = x[x.size() - 1]; })},
          {"zeros after entry 8", afterwards([](ConstVectorRef, VectorRef& out) {
             out.tail(std::max<Index>(out.size() - 8, 0)).setZero();
           })},
          {"fixed points moved by 1%", afterwards([](ConstVectorRef x, VectorRef& out) {
             if (out.size() == x.size() && out == x) out /= overstatement;
           })}};
}

Twists number_twists() {
  return {{"scaled by 1.001", afterwards([](ConstVectorRef, VectorRef& out) { out *= hair; })},
          {"NaN at a zero", afterwards([](ConstVectorRef x, VectorRef& out) {
             if ((x.array() == 0).any()) out[0] = std::numeric_limits<double>::quiet_NaN();
           })},
          {"1% of the last answer kept", [last = Vector()](const SoundCall& call) mutable {
             call.pass();
             const Vector fresh = call.out;
             if (last.size() == fresh.size() && last.allFinite() && fresh.allFinite())
               call.out += (overstatement - 1) * (last - fresh);
             last = fresh;
           }}};
}

Twists membership_twists() {
  return {{"inverted", afterwards([](ConstVectorRef, VectorRef& out) { out[0] = 1 - out[0]; })},
          {"set 1% larger", [](const SoundCall& call) { call.pass(call.x / overstatement, call.step); }},
          {"set 1% smaller", [](const SoundCall& call) { call.pass(call.x * overstatement, call.step); }}};
}

Twists twists_for(Oracle oracle) {
  if (oracle == Oracle::contains) return membership_twists();
  Twists twists = number_twists();
  if (!is_scalar(oracle)) std::ranges::move(vector_twists(), std::back_inserter(twists));
  if (takes_step(oracle)) std::ranges::move(step_twists(), std::back_inserter(twists));
  return twists;
}

Subject overstated(const Subject& sound, const ClaimField& field) {
  Description description = sound.description();
  if (auto& constant = description.claims.*field.constant)
    *constant = is_upper_bound(field) ? *constant / overstatement : *constant * overstatement;
  return sound.described_as(std::move(description));
}

}  // namespace

std::vector<Mutator> mutators_for(const std::vector<Description>& samples) {
  const Kind kind = samples.front().kind;
  std::vector<Mutator> mutators;
  for (const Oracle oracle : oracles_of(kind)) {
    if (std::ranges::none_of(samples,
                             [=](const Description& sample) { return sample.oracles.contains(oracle); }))
      continue;
    for (const auto& named : twists_for(oracle)) {
      mutators.push_back({fmt::format("{}: {}", to_string(oracle), named.first), oracle,
                          [oracle, twist = named.second](const Subject& sound) {
                            return Subject(sound.description(),
                                           std::make_shared<MutantBackend>(sound, oracle, twist));
                          }});
    }
  }
  for (const ClaimField& field : claims_of(kind)) {
    // A constant of 0 would stay as it is.
    const auto changes = [&](const Description& sample) {
      return field.constant != nullptr && (sample.claims.*field.constant).value_or(0) > 0;
    };
    if (std::ranges::none_of(samples, changes)) continue;
    mutators.push_back({fmt::format("{}: 1% too good", field.name), std::nullopt,
                        [&field](const Subject& sound) { return overstated(sound, field); }});
  }
  return mutators;
}

}  // namespace firmly::detail
