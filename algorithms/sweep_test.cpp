#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/method.hpp>
#include <firmly/theory/catalogue.hpp>
#include <firmly/theory/entrywise.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

Vector wave(Index n, double rate) {
  return Vector::NullaryExpr(n, [rate](Index i) { return std::sin(rate * static_cast<double>(i + 1)); });
}

/// Told the part and the first entry of each call on a range.
using RangeSpy = std::function<void(const std::string& part, Index first)>;

/// Σ (xᵢ − cᵢ)²/2, with another c for each name.
Subject bowl(const std::string& name, Index n, bool entrywise, const RangeSpy& spy) {
  const auto on_range = [name, spy, centre = wave(n, name[0])](Oracle oracle, Index first,
                                                               std::span<const double> x, double step,
                                                               std::span<double> out) {
    if (spy) spy(name, first);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double c = centre[first + static_cast<Index>(i)];
      out[i] = oracle == Oracle::prox ? (x[i] + step * c) / (1 + step) : x[i] - c;
    }
  };
  const auto whole = [on_range, size = static_cast<std::size_t>(n)](Oracle oracle, ConstVectorRef x,
                                                                    double step, VectorRef out) {
    on_range(oracle, 0, {x.data(), size}, step, {out.data(), size});
  };
  const Subject plain = make_function(
      {.name = name,
       .dimension = n,
       .prox = [whole](ConstVectorRef x, double step, VectorRef out) { whole(Oracle::prox, x, step, out); },
       .gradient = [whole](ConstVectorRef x, VectorRef out) { whole(Oracle::gradient, x, 0, out); },
       .claims = {.smooth = 2}});
  return entrywise ? with_ranges(plain, {on_range}) : plain;
}

/// Each required part is entrywise, but for the one that is named.
Splitting bowls(const Method& method, Index n, const std::string& opaque = "", const RangeSpy& spy = {}) {
  Splitting splitting{.dimension = n};
  for (const Role& role : method.roles) {
    if (role.use != Use::linear) {
      splitting.parts.push_back({role.part, bowl(role.part, n, role.part != opaque, spy)});
    } else if (role.part == opaque) {
      const auto reverse = [](ConstVectorRef x, VectorRef out) { out = x.reverse(); };
      splitting.parts.push_back(
          {role.part,
           make_linear_map({.dimension = n, .apply = reverse, .adjoint = reverse, .claims = {.norm = 1}})});
    } else if (role.is_required()) {
      splitting.parts.push_back({role.part, diagonal_map(wave(n, 3))});
    }
  }
  return splitting;
}

struct SweptRun {
  Trajectory run;
  double displacement = 0;
};

SweptRun swept(const Method& method, const Splitting& splitting, bool options, bool fused,
               std::size_t threads) {
  const kernels::ThreadLimit limit(threads);
  const auto choose = [options](const Tunable& each) {
    return each.range == Tunable::Range::off_or_on ? static_cast<double>(options) : 0.9 * each.usual;
  };
  SweptRun result;
  const auto note = [&](const Snapshot& now) {
    result.displacement = now.displacement;
    return false;
  };
  const auto encoding =
      instantiate(method, splitting, {.choose = choose, .inner_iterations = 3, .fused = fused});
  const std::int64_t steps = splitting.dimension < 100'000 ? 6 : 2;
  result.run = iterate(*encoding, 3 * wave(splitting.dimension, 1), {.iterations = steps, .observer = note});
  return result;
}

void expect_fusing_changes_nothing(const Method& method, const Splitting& splitting) {
  for (const bool options : {false, true}) {
    const SweptRun unfused = swept(method, splitting, options, false, 1);
    const SweptRun alone = swept(method, splitting, options, true, 1);
    const SweptRun shared = swept(method, splitting, options, true, 2);
    EXPECT_TRUE(alone.run.state == unfused.run.state && shared.run.state == unfused.run.state);
    EXPECT_EQ(alone.run.oracle_calls, unfused.run.oracle_calls);
    EXPECT_EQ(shared.run.oracle_calls, unfused.run.oracle_calls);
    EXPECT_EQ(shared.displacement, alone.displacement);
    EXPECT_NEAR(alone.displacement, unfused.displacement, 1e-11 * unfused.displacement);
  }
}

std::vector<Method> fused_methods() {
  std::vector<Method> all = methods();
  std::erase_if(all, [](const Method& method) { return !method.fused; });
  return all;
}

TEST(Sweep, FusedStepsEqualUnfusedOnesOnAnyNumberOfThreads) {
  for (const Method& method : fused_methods()) {
    for (const Index n :
         {shortest_tiled_state / 2, shortest_tiled_state, shortest_tiled_state + 1,
          shortest_tiled_state + tile_length - 1, static_cast<Index>(kernels::entries_worth_sharing) + 3}) {
      SCOPED_TRACE(method.name + " at " + std::to_string(n));
      expect_fusing_changes_nothing(method, bowls(method, n));
    }
  }
}

TEST(Sweep, APartThatIsNotEntrywiseSeesTheWholeVector) {
  for (const Method& method : fused_methods()) {
    for (const Role& role : method.roles) {
      SCOPED_TRACE(method.name + " with " + role.part);
      expect_fusing_changes_nothing(method, bowls(method, shortest_tiled_state + 5, role.part));
    }
  }
}

TEST(Sweep, TheRowsMayBeFewerThanTheColumns) {
  const Index n = 2 * shortest_tiled_state;
  for (const Index rows : {n / 2, n / 2 + 7}) {
    const auto pad = [rows](ConstVectorRef y, VectorRef out) {
      out.setZero();
      out.tail(rows) = y;
    };
    const LinearMap a =
        make_linear_map({.dimension = n,
                         .output_dimension = rows,
                         .apply = [rows](ConstVectorRef x, VectorRef out) { out = x.tail(rows); },
                         .adjoint = pad,
                         .claims = {.norm = 1}});
    const Splitting splitting{n, {{"f", bowl("f", n, true, {})}, {"A", a}, {"g", bowl("g", rows, true, {})}}};
    expect_fusing_changes_nothing(find_method("pdhg"), splitting);
    expect_fusing_changes_nothing(find_method("admm"), splitting);
  }
}

TEST(Sweep, EntrywisePartsShareOnePassUnlessFusingIsOff) {
  for (const char* name :
       {"forward-backward", "fista", "douglas-rachford", "davis-yin", "admm", "pdhg", "condat-vu"}) {
    for (const bool fused : {true, false}) {
      std::vector<Index> firsts;
      const auto spy = [&](const std::string& /*part*/, Index first) { firsts.push_back(first); };
      const Method& method = find_method(name);
      const auto encoding =
          instantiate(method, bowls(method, shortest_tiled_state, "", spy), {.fused = fused});
      const Vector z = wave(encoding->state_size(), 1);
      Vector next(z.size());
      encoding->step(0, z, next);
      EXPECT_TRUE(method.fused && std::ranges::is_sorted(firsts)) << name;
      EXPECT_EQ(firsts.back(), fused ? shortest_tiled_state - cached_tile_length : 0) << name;
    }
  }
}

TEST(Sweep, RulesOfAnEntrywisePartAnswerOnRangesAsTheyDoForAnOpaqueOne) {
  const Index n = 1300;
  const Index first = 100;
  const auto rules = [&](bool entrywise) {
    const Function f(bowl("f", n, entrywise, {}));
    return std::vector<Subject>{scaled(f, 3),   translated(f, wave(n, 2)),
                                dilated(f, -2), tilted(f, wave(n, 5)),
                                conjugate(f),   subdifferential(f)};
  };
  const std::vector<Subject> ranged = rules(true);
  const std::vector<Subject> opaque = rules(false);
  for (std::size_t k = 0; k < ranged.size(); ++k) {
    ASSERT_NE(ranged[k].entrywise(), nullptr) << ranged[k].name();
    using enum Oracle;
    for (const Oracle oracle : {prox, conjugate_prox, gradient, apply, resolvent, inverse_resolvent}) {
      if (!opaque[k].has(oracle)) continue;
      Vector x = wave(n, 1);
      Vector expected(n);
      opaque[k].call(oracle, x, 0.7, expected);
      const std::span<double> tail(x.data() + first, n - first);
      ranged[k].entrywise()->on_range(oracle, first, tail, 0.7, tail);
      EXPECT_TRUE(x.tail(n - first) == expected.tail(n - first))
          << ranged[k].name() << " " << to_string(oracle);
    }
  }
}

}  // namespace
}  // namespace firmly::detail
