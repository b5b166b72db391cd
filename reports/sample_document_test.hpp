#pragma once

#include <gmock/gmock.h>

#include <firmly/reports/document.hpp>
#include <stdexcept>

namespace firmly::samples {

inline constexpr std::string_view hostile_name = "=<script>\"a\",'b'&\x1b[31m\xff";

inline Check holding(std::string subject, std::string law) {
  return {.subject = std::move(subject),
          .law = std::move(law),
          .verdict = Verdict::holds,
          .cases = 1000,
          .attempted = 1024,
          .failure_rate_bound = 0.002991};
}

inline Check violated(std::string subject, std::string law) {
  return {
      .subject = std::move(subject),
      .law = std::move(law),
      .statement = "f(z) ≥ f(p) + ⟨(x − p)/step, z − p⟩",
      .verdict = Verdict::violated,
      .cases = 3,
      .attempted = 4,
      .violation = Violation{.instance = {"huber(delta=2)"},
                             .counterexample = {{"x", std::vector{1.5}}, {"step", 2.0}},
                             .derived = {{"p", std::vector{0.0}}},
                             .sides = Sides{.left = 0.125, .right = 0.375, .excess = 0.25, .radius = 5e-8},
                             .excusing_accuracy = 0.0512,
                             .replay = "firmly verify --replay failures.json"}};
}

inline Solution solved(std::string method, std::string status, double seconds, bool compared) {
  return {.problem = "lasso",
          .method = std::move(method),
          .status = std::move(status),
          .compared = compared,
          .objective = 65.558622864773,
          .x = {1, 0.1},
          .multipliers = {-2},
          .iterations = 20,
          .oracle_calls = 40,
          .seconds = seconds,
          .primal_residual = 1e-10,
          .dual_residual = 2e-10,
          .gap = 3e-10,
          .history = {.iterations = {1, 20}, .seconds = {seconds / 20, seconds}, .residual = {1, 3e-10}}};
}

/// One step of gradient descent on Huber's function.
inline WorstCase descent_worst_case() {
  return {.method = "gradient-descent",
          .iterations = 1,
          .measure = "function-gap",
          .quantity = "F(xₙ) − F(x*)",
          .assumptions = {"A.smooth=1"},
          .settings = {{"step", 1.0}},
          .status = "exact",
          .bound = 1.0 / 6,
          .replayed = 0.16666665,
          .proved = 0.5,
          .proved_by = "descent-rate",
          .dimension = 1,
          .starts = {{"z₀", std::vector{1.0}}},
          .instance = {{"A", "*", {1e-9}, {-1e-12}, 0},
                       {"A", "0", {1}, {1.0 / 3}, 5.0 / 18},
                       {"A", "1", {2.0 / 3}, {1.0 / 3}, 1.0 / 6}},
          .multipliers = {{.law = "start", .value = 1.0 / 6}, {"A", "interpolation", "0", "1", 0.5}},
          .seconds = 0.01};
}

/// Has something in every array and member, and one finding: my-huber.
inline Document full_document() {
  return {.version = "0.1.0",
          .seed = 18446744073709551615U,
          .machine = {.processor = "Some CPU", .cores = 2, .compiler = "g++ 12", .simd = "AVX2"},
          .catalogue = {{"function", "huber", "Σ h(xᵢ)", {{"claims", "convex"}}}},
          .checks = {violated("my-huber", "prox-optimality"),
                     violated("my-huber", "moreau-identity"),
                     holding("my-huber", "firm-nonexpansiveness"),
                     {.subject = "my-huber", .law = "descent", .reason = "needs gradient"},
                     {.subject = "my-huber", .law = "cocoercivity", .reason = "needs gradient"}},
          .rates = {{.method = "fista",
                     .problem = "lasso",
                     .law = "fista-rate",
                     .statement = "gap ≤ 2LR²/(k + 1)²",
                     .quantity = "objective gap",
                     .verdict = Verdict::holds,
                     .iterations = {1, 2, 3},
                     .observed = {0.5, 0.1, 0},
                     .bound = {1, 0.4, 0.25},
                     .tightness = 0.5,
                     .about = "A planted lasso.",
                     .settings = {{"step", 1.0}},
                     .decay = Decay{.kind = "finite", .from = 3, .to = 3},
                     .exact_iterations = {1, 2},
                     .exact = {0.75, 0.3}}},
          .solutions = {solved("slow", "optimal", 2, true), solved("stuck", "diverged", 0.1, true),
                        solved("quick", "optimal", 1, true)},
          .timings = {{"l1-norm", 100000, 2.5e-5, "memcpy", 1.25}},
          .sweeps = {{.method = "fista",
                      .problem = "lasso",
                      .setting = "step",
                      .accuracy = 1e-6,
                      .usual = 1,
                      .limit = 2,
                      .values = {1, 2, 3},
                      .iterations = {40, 1000, 41},
                      .outcomes = {"converged", "iteration-limit", "diverged"}}},
          .paths = {{.method = "dykstra",
                     .problem = "corner",
                     .iterations = {0, 1},
                     .x = {2, 1},
                     .y = {3, 1},
                     .solution_x = 1,
                     .solution_y = 1,
                     .sets = {{"set A", {0, 1, 1}, {0, 0, 1}}}}},
          .worst_cases = {descent_worst_case()},
          .tunings = {{.method = "gradient-descent",
                       .measure = "function-gap",
                       .quantity = "F(xₙ) − F(x*)",
                       .iterations = 1,
                       .setting = "step",
                       .values = {0.5, 1, 2},
                       .bounds = {0.25, 1.0 / 6, 0.5},
                       .proved = {1, 0.5, 4},
                       .best = 1.5,
                       .best_bound = 0.125}}};
}

/// Has the name in every place where a user's text can stand.
inline Document document_named(std::string_view text) {
  const std::string name(text);
  Check check = violated(name, name);
  check.statement = check.reason = name;
  check.violation = Violation{.instance = {name},
                              .counterexample = {{name, 1.0}},
                              .derived = {{name, 1.0}},
                              .message = name,
                              .replay = name};
  Document document = full_document();
  document.version = name;
  document.machine = {name, 1, name, name};
  document.catalogue = {{name, name, name, {{name, name}}}};
  document.checks = {check, violated(name, name + "2"), {.subject = name, .law = name + "3", .reason = name}};
  Rate& rate = document.rates.front();
  rate.method = rate.problem = rate.law = rate.statement = rate.quantity = name;
  rate.verdict = Verdict::violated;
  rate.about = name;
  rate.settings = {{name, 1.0}};
  rate.decay = {.kind = name};
  StepSweep& sweep = document.sweeps.front();
  sweep.method = sweep.problem = sweep.setting = sweep.outcomes.front() = name;
  IteratePath& path = document.paths.front();
  path.method = path.problem = path.about = path.sets.front().name = name;
  document.solutions = {solved(name, name, 1, true), solved(name, name, 1, false)};
  for (Solution& solution : document.solutions) solution.problem = name;
  WorstCase& row = document.worst_cases.front();
  row.method = row.measure = row.quantity = row.status = row.reason = row.proved_by = name;
  row.assumptions = {name};
  row.settings = {{name, 1.0}};
  row.starts.front().name = row.instance.front().part = row.instance.front().label = name;
  row.multipliers = {{name, name, name, name, 1}};
  document.worst_cases.push_back(row);
  document.worst_cases.back().proved = 0.1;
  Tuning& tuning = document.tunings.front();
  tuning.method = tuning.measure = tuning.quantity = tuning.setting = name;
  document.timings = {{name, 8, 1e-8, name, 1}};
  return document;
}

inline auto fails_with(const std::string& part) {
  return ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr(part));
}

}  // namespace firmly::samples
