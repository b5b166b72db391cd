#include <firmly/benchmarks/judgement.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/require.hpp>

#include <limits>

namespace firmly::detail {
namespace {

std::vector<double> entries_of(const Vector& vector) {
  return {vector.data(), vector.data() + vector.size()};
}

Solution row_of_point(const Problem& problem, const Candidate& point, const Kkt& kkt) {
  return {.problem = problem.name(),
          .objective = kkt.objective,
          .x = entries_of(point.x),
          .multipliers = entries_of(point.multipliers),
          .primal_residual = kkt.primal.relative(),
          .dual_residual = kkt.dual.relative(),
          .gap = kkt.relative_gap()};
}

/// No objective or residual, since those of some point would be taken for the problem's.
Solution row_of_certificate(const Problem& problem, const Certificate& certificate) {
  const bool infeasible = certificate.of == Certificate::Of::infeasibility;
  Solution row =
      row_without_point(problem.name(), "", infeasible ? "infeasible" : "unbounded",
                        infeasible ? "a checked certificate shows that no point meets the constraints"
                                   : "a checked certificate shows that the objective improves without end");
  row.certificate = entries_of(certificate.ray);
  if (!infeasible) row.x = entries_of(certificate.point);
  return row;
}

std::string failed_conditions(const Kkt& kkt, double tolerance) {
  std::string lines;
  const auto tell = [&](const std::string& what, double relative, const std::string& detail) {
    if (relative <= tolerance) return;
    lines += lines.empty() ? "" : "\n";
    lines += fmt::format("the {} is {}, {} times the tolerance ({})", what, rounded_text(relative),
                         rounded_text(relative / tolerance), detail);
  };
  const auto sizes = [](const Residual& residual) {
    return rounded_text(residual.norm) + " beside terms of up to " + rounded_text(residual.largest_term);
  };
  tell("primal residual", kkt.primal.relative(), "a constraint is off by " + sizes(kkt.primal));
  tell("dual residual", kkt.dual.relative(), "stationarity is off by " + sizes(kkt.dual));
  tell("gap", kkt.relative_gap(),
       "objective " + rounded_text(kkt.objective, 10) + ", dual objective " +
           rounded_text(kkt.dual_objective, 10));
  return lines;
}

/// Whether it is the multipliers that are at fault. The verdict stays that on the pair as it was given.
std::string advice_on_multipliers(const Problem& problem, const Candidate& point, double tolerance) {
  const double error = problem.kkt(point).error();
  const double negated = problem.kkt({point.x, -point.multipliers}).error();
  if (negated <= tolerance || negated < error / 100) {
    return "\nthe multipliers seem to have the opposite sign: negated, they leave an error of " +
           rounded_text(negated) + "; here a multiplier is positive where an upper bound binds";
  }
  return problem.kkt({point.x}).error() <= tolerance
             ? "\nx is optimal with multipliers found from it, so the fault is in those that were given"
             : "";
}

}  // namespace

Vector to_vector(const std::vector<double>& numbers) {
  return Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers));
}

Solution row_without_point(std::string problem, std::string method, std::string status, std::string reason) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  return {.problem = std::move(problem),
          .method = std::move(method),
          .status = std::move(status),
          .objective = unknown,
          .primal_residual = unknown,
          .dual_residual = unknown,
          .gap = unknown,
          .reason = std::move(reason)};
}

Solution solve_to_report(const Problem& problem, const SolveOptions& options) {
  const Answer answer = solve(problem, options);
  Solution row = answer.certificate ? row_of_certificate(problem, *answer.certificate)
                                    : row_of_point(problem, answer.point, answer.kkt);
  row.method = answer.method;
  row.status = answer.status();
  row.iterations = answer.iterations;
  row.oracle_calls = answer.oracle_calls;
  row.seconds = answer.seconds;
  row.tolerance = options.tolerance;
  row.time_limit = options.time_limit;
  for (const auto& [name, value] : options.settings.given) row.settings.push_back({name, value});
  constexpr std::size_t most_checkpoints = 200;
  const std::size_t stride = answer.history.size() / most_checkpoints + 1;
  for (std::size_t i = 0; i < answer.history.size(); ++i) {
    if (i % stride != 0 && i + 1 < answer.history.size()) continue;
    const Checkpoint& checkpoint = answer.history[i];
    row.history.iterations.push_back(static_cast<double>(checkpoint.iterations));
    row.history.seconds.push_back(checkpoint.seconds);
    row.history.residual.push_back(checkpoint.error);
    row.history.oracle_calls.push_back(static_cast<double>(checkpoint.oracle_calls));
  }
  return row;
}

ClaimedAnswer claimed_answer(std::string_view status, const std::vector<double>& x,
                             const std::vector<double>& multipliers, const std::vector<double>& ray) {
  ClaimedAnswer claim{.point = {to_vector(x), to_vector(multipliers)}};
  if (status == "infeasible" || status == "unbounded") {
    claim.certificate = Certificate{
        .of = status == "infeasible" ? Certificate::Of::infeasibility : Certificate::Of::unboundedness,
        .ray = to_vector(ray),
        .point = claim.point.x};
  }
  return claim;
}

Solution judge_answer(const Problem& problem, const ClaimedAnswer& claim, double tolerance) {
  Solution row;
  if (claim.certificate) {
    row = row_of_certificate(problem, *claim.certificate);
    if (row.certificate.empty() || !problem.is_refuted_by(*claim.certificate, tolerance)) {
      row = row_without_point(problem.name(), "", "not-optimal",
                              "it calls the problem " + row.status + ", with no certificate that passes");
    }
  } else {
    Candidate point = claim.point;
    require(point.x.size() == problem.dimension(), "x has {} entries, where {} would do", point.x.size(),
            problem.dimension());
    const bool has_multipliers = point.multipliers.size() > 0;
    const Kkt kkt = problem.kkt(point);
    if (!has_multipliers) point.multipliers = problem.multipliers_for(point.x);
    row = row_of_point(problem, point, kkt);
    row.status = kkt.error() <= tolerance ? "optimal" : "not-optimal";
    row.reason = failed_conditions(kkt, tolerance);
    if (has_multipliers && row.status != "optimal")
      row.reason += advice_on_multipliers(problem, point, tolerance);
  }
  row.tolerance = tolerance;
  return row;
}

}  // namespace firmly::detail
