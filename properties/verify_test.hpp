#pragma once

// Subjects and questions that the tests of this layer share.

#include <firmly/properties/verify.hpp>
#include <firmly/theory/function.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace firmly::testing {

inline Vector soft(ConstVectorRef x, double level) {
  return x.array().sign() * (x.array().abs() - level).max(0);
}

inline double l1(ConstVectorRef x) { return x.lpNorm<1>(); }

/// The l1 norm with a prox whose threshold is `factor` times the right one.
inline Function l1_with_threshold(double factor, std::optional<Index> dimension = std::nullopt) {
  return make_function(
      {.name = "my-l1", .dimension = dimension, .value = l1, .prox = [factor](ConstVectorRef x, double t) {
         return soft(x, factor * t);
       }});
}

inline std::vector<std::string> violated_laws(const std::vector<Check>& checks) {
  std::vector<std::string> names;
  for (const Check& check : checks) {
    if (check.verdict == Verdict::violated) names.push_back(check.law);
  }
  return names;
}

inline Check check_of(const std::vector<Check>& checks, std::string_view law) {
  const auto found = std::ranges::find(checks, law, &Check::law);
  if (found == checks.end()) throw std::out_of_range("no check of " + std::string(law));
  return *found;
}

template <class Value = std::vector<double>>
Value input_of(const Check& check, std::string_view name) {
  const auto& inputs = check.violation.value().counterexample;
  return std::get<Value>(inputs.at(std::ranges::find(inputs, name, &Quantity::name) - inputs.begin()).value);
}

}  // namespace firmly::testing
