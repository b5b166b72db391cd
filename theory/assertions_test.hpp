#pragma once

// What the tests of subjects have in common.

#include <firmly/theory/subject.hpp>

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>

namespace firmly::detail {

inline Vector answer(const Subject& subject, Oracle oracle, const Vector& x, double step = 1) {
  Vector out(subject.output_size(oracle, x.size()));
  subject.call(oracle, x, step, out);
  return out;
}

/// Whether the answer is the expected one, to the accuracy that the subject declares.
inline testing::AssertionResult answers(const Subject& subject, Oracle oracle, const Vector& x, double step,
                                        const Vector& expected) {
  const Vector given = answer(subject, oracle, x, step);
  const double radius = subject.accuracy().radius(oracle, step, x.norm(), expected.norm());
  const double error = (given - expected).norm();
  if (error <= radius) return testing::AssertionSuccess();
  return testing::AssertionFailure() << subject.name() << ": " << to_string(oracle) << " at step " << step
                                     << " is off by " << error << ", where " << radius << " is allowed";
}

/// The message of the std::invalid_argument that the action throws.
inline std::string refusal_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace firmly::detail

#define EXPECT_REFUSED(expression, text) \
  EXPECT_THAT(::firmly::detail::refusal_of([&] { static_cast<void>(expression); }), testing::HasSubstr(text))
