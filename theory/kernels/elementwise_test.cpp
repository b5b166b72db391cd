#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/functions.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/targets_test.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace firmly::detail::kernels {
namespace {

// Four of the widest vectors and one more entry, and then a few lengths at which stores are aligned first.
const std::vector<std::size_t>& tested_lengths() {
  static const std::vector<std::size_t> lengths = [] {
    std::vector<std::size_t> all{32 * widest, 32 * widest + 3};
    for (std::size_t n = 0; n <= 4 * widest + 1; ++n) all.push_back(n);
    return all;
  }();
  return lengths;
}

constexpr Index longest_range = 34 * widest;

bool solves_an_equation(const std::string& name) {
  static const std::set<std::string> names{"exponential",      "logistic",      "negative-entropy",
                                           "relative-entropy", "negative-log",  "poisson",
                                           "negative-log1p",   "negative-sqrt", "reciprocal"};
  return names.contains(name);
}

/// The catalogue's subjects with a SIMD form, at random parameters: some uniform, some one for each entry.
std::vector<Subject> subjects_with_kernels() {
  std::vector<Subject> subjects;
  SeededSource source(1);
  for (const Entry& entry : registry()) {
    for (int draw = 0; !entry.is_rule() && draw < 4; ++draw) {
      const auto drawn = [&](Index n) {
        return build({.entry = entry.name,
                      .parameters = entry.draw != nullptr ? entry.draw(source, n) : Parameters{}});
      };
      if (const Subject small = drawn(2); small.entrywise() == nullptr || !small.entrywise()->plainly) break;
      subjects.push_back(drawn(longest_range));
    }
  }
  return subjects;
}

/// At every length, unaligned, apart and in place; and nothing outside the output may change.
testing::AssertionResult agrees_with_scalar_code(const Subject& subject, Oracle oracle, double step) {
  std::mt19937_64 random(1);
  const bool exact = !solves_an_equation(subject.name());
  for (const std::size_t n : tested_lengths()) {
    for (const bool in_place : {false, true}) {
      const std::size_t offset = 1 + random() % widest;
      const auto first = static_cast<Index>(random() % widest);
      std::vector<double> buffer = awkward_numbers(random, n + 3 * widest);
      const std::span<double> out = std::span(buffer).subspan(offset, n);
      const std::vector<double> x =
          in_place ? std::vector(out.begin(), out.end()) : awkward_numbers(random, n);
      std::vector<double> expected = buffer;
      subject.entrywise()->plainly(oracle, first, x, step, std::span(expected).subspan(offset, n));
      subject.entrywise()->on_range(oracle, first, in_place ? out : std::span(x), step, out);
      for (std::size_t i = 0; i < buffer.size(); ++i) {
        if (same_bits(buffer[i], expected[i])) continue;
        if (i < offset || i >= offset + n)
          return testing::AssertionFailure() << "wrote outside a length of " << n;
        // A root may cancel against the entry, the step or a parameter, whose sizes the floor holds.
        const double size = subject.accuracy().floor * (1 + step) + std::abs(expected[i]) + 1e-300;
        if (!exact && std::abs(buffer[i] - expected[i]) <= 16 * ulp * size && std::isfinite(size)) continue;
        return testing::AssertionFailure() << fmt::format(
                   "{}: {} at {} and step {} is {}, not {} (length {}, in place {})", subject.name(),
                   to_string(oracle), x[i - offset], step, buffer[i], expected[i], n, in_place);
      }
    }
  }
  return testing::AssertionSuccess();
}

class ElementwiseKernel : public OnATarget {};

TEST_P(ElementwiseKernel, RunsOnTheChosenTarget) { EXPECT_EQ(simd_target(), hwy::TargetName(GetParam())); }

TEST_P(ElementwiseKernel, AgreesWithTheScalarFormOfEveryEntry) {
  std::set<std::string> seen;
  for (const Subject& subject : subjects_with_kernels()) {
    seen.insert(subject.name());
    for (const Oracle oracle : oracles_of(subject.kind())) {
      if (!subject.has(oracle) || is_scalar(oracle)) continue;
      for (const double step : {1e-3, 0.5, 40.0}) EXPECT_TRUE(agrees_with_scalar_code(subject, oracle, step));
    }
  }
  EXPECT_GE(seen.size(), 25);
}

TEST_P(ElementwiseKernel, KeepsNotANumberAndMakesNoneOfAnInfiniteEntry) {
  for (const Subject& subject : subjects_with_kernels()) {
    Vector x = Vector::Ones(subject.dimension().value_or(11));
    x.head(3) << std::nan(""), infinity, -infinity;
    Vector out(x.size());
    subject.call(subject.kind() == Kind::set ? Oracle::project : Oracle::prox, x, 0.7, out);
    EXPECT_TRUE(std::isnan(out[0])) << subject.name();
    EXPECT_FALSE(out.tail(x.size() - 1).hasNaN()) << subject.name();
  }
}

// These answers may be far smaller than the entry, so a floor would hide a wrong one.
TEST_P(ElementwiseKernel, KeepsTheRelativeAccuracyOfPositiveAnswersOverEveryBranchOfItsStart) {
  const Vector x = Vector::LinSpaced(4001, -30, 30);
  for (const Function& f : {negative_entropy(), negative_log(1.0), negative_sqrt(), reciprocal()}) {
    for (const double step : {1e-4, 1.0, 1e4}) {
      const Vector scaled = step * x;
      Vector out(x.size());
      Vector expected(x.size());
      f.prox(scaled, step, out);
      f.entrywise()->plainly(Oracle::prox, 0, as_span(scaled), step, as_output_span(expected));
      // The scalar form rounds the argument of an exponential, of size up to 40.
      EXPECT_LE(((out - expected).array() / expected.array()).abs().maxCoeff(), 32 * ulp) << f.name() << step;
    }
  }
}

TEST_P(ElementwiseKernel, AnswersAnEntryAlikeWhereverItStands) {
  std::mt19937_64 random(2);
  const std::vector<double> x = awkward_numbers(random, 300);
  for (const Function& f : {logistic(1.0), exponential(), reciprocal()}) {
    std::vector<double> together(x.size());
    f.entrywise()->on_range(Oracle::prox, 0, x, 3, together);
    for (std::size_t i = 0; i < x.size(); ++i) {
      double alone = 0;
      f.entrywise()->on_range(Oracle::prox, 0, std::span(x).subspan(i, 1), 3, std::span(&alone, 1));
      EXPECT_TRUE(same_bits(alone, together[i])) << f.name() << " at " << x[i];
    }
  }
}

TEST_P(ElementwiseKernel, SoftThresholdsLongVectorsOnAnyNumberOfThreads) {
  std::mt19937_64 random(1);
  for (const std::size_t n : {70'001, 300'003}) {
    const std::vector<double> x = awkward_numbers(random, n);
    std::vector<double> expected = x;
    for (double& entry : expected) entry = std::abs(entry) <= 0.5 ? 0 : entry - std::copysign(0.5, entry);
    std::vector<double> in_place = x;
    soft_threshold(in_place, 0.5, in_place);
    EXPECT_TRUE(std::ranges::equal(in_place, expected, same_bits));
    for (const std::size_t threads : {1, 3}) {
      const ThreadLimit limit(threads);
      Vector out(std::ssize(x));
      l1_norm(Vector::Ones(out.size())).prox(Eigen::Map<const Vector>(x.data(), out.size()), 0.5, out);
      EXPECT_TRUE(std::ranges::equal(as_span(out), expected, same_bits)) << n << " on " << threads;
    }
  }
}

FIRMLY_ON_EVERY_TARGET(ElementwiseKernel);

}  // namespace
}  // namespace firmly::detail::kernels
