#include <gtest/gtest.h>

#include <firmly/benchmarks/workload.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

Workload workload_named(std::string_view name, Index n, std::string_view shape) {
  auto workload = workload_of(find_entry(name), n, shape, 1);
  if (!workload) throw std::runtime_error("no workload");
  return std::move(*workload);
}

Vector result_of(const Workload& workload) {
  Vector out(workload.subject.output_size(workload.oracle, workload.x.size()));
  workload.subject.call(workload.oracle, workload.x, 1, out);
  return out;
}

double share_of_nonzeros(const Vector& x) {
  return static_cast<double>((x.array() != 0).count()) / static_cast<double>(x.size());
}

void expect_real_work(const Entry& entry, Index n) {
  SCOPED_TRACE(entry.name + " at " + std::to_string(n));
  const Workload workload = workload_named(entry.name, n, shapes_of(entry).front());
  const Vector out = result_of(workload);
  EXPECT_TRUE(out.allFinite());
  EXPECT_FALSE(out.isZero(0));
  EXPECT_EQ(out.size() == workload.x.size() && out == workload.x,
            entry.name == "zero" || entry.name == "identity");
  EXPECT_EQ(workload.x.size(), entry.name == "exponential-cone" ? 3 : n);
}

TEST(Workloads, GiveEveryEntryRealWorkAtTheLengthAskedFor) {
  for (const Entry& entry : registry()) {
    for (const Index n : {16, 36}) expect_real_work(entry, n);
  }
}

TEST(Workloads, OfTheSimplexAndTheBallHaveTheResultThatTheirShapeNames) {
  for (const char* const name : {"simplex", "l1-ball"}) {
    for (const Index n : {8, 100, 10'000}) {
      EXPECT_GE(share_of_nonzeros(result_of(workload_named(name, n, "dense"))), 0.6) << name << n;
      EXPECT_LE(share_of_nonzeros(result_of(workload_named(name, n, "sparse"))), 3 / static_cast<double>(n))
          << name << n;
    }
  }
}

TEST(Workloads, AreInOrderWhereTheShapeSaysSo) {
  const Vector rising = workload_named("simplex", 100, "sorted").x;
  EXPECT_TRUE(std::is_sorted(rising.begin(), rising.end()));
  const Vector falling = workload_named("l1-ball", 100, "reversed").x.cwiseAbs();
  EXPECT_TRUE(std::is_sorted(falling.begin(), falling.end(), std::greater<>()));
}

TEST(Workloads, AreWithheldWhereTheMatrixWouldBeHuge) {
  EXPECT_FALSE(workload_of(find_entry("quadratic"), 100'000, "uniform", 1).has_value());
}

TEST(Workloads, OfASubjectHaveTheInputThatTheirShapeNames) {
  const Subject subject = build({.entry = "huber"});
  EXPECT_LT(share_of_nonzeros(workload_of(subject, 1000, "sparse", 1).x), 0.1);
  EXPECT_EQ(share_of_nonzeros(workload_of(subject, 1000, "dense", 1).x), 1);
  EXPECT_THROW(workload_of(subject, 1000, "sparce", 1), std::invalid_argument);
}

}  // namespace
}  // namespace firmly::detail
