#pragma once

// RapidCheck's random numbers and its search for a local minimum. Its own runner is not thread-safe.

#include <firmly/properties/sampling/property.hpp>

#include <rapidcheck/Random.h>

namespace firmly::detail {

/// RapidCheck's generator keys the stream, and SplitMix64 continues it at a tenth of the cost.
class RapidCheckSource final : public Source {
 public:
  explicit RapidCheckSource(rc::Random random) : stream_(random.next()) {}
  /// The stream of one batch of one property, which is independent of all the others.
  RapidCheckSource(std::uint64_t seed, const Property& property, std::uint64_t batch);

  std::uint64_t bits() override { return stream_.bits(); }

 private:
  SeededSource stream_;
};

/// Applies simplifying edits for as long as one leaves the trial failing, or until `exhausted` says so.
Trial shrink(Trial trial, Inputs inputs, bool may_resize, const std::function<bool(const Trial&)>& fails,
             const std::function<bool()>& exhausted);

}  // namespace firmly::detail
