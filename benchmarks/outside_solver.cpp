#include <firmly/benchmarks/dialogue.hpp>
#include <firmly/benchmarks/outside_solver.hpp>
#include <firmly/benchmarks/problem_message.hpp>
#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr double seconds_to_prepare = 60;

std::vector<double> numbers_member(const JsonTree& reply, std::string_view name) {
  const JsonTree* member = reply.find(name);
  return member == nullptr || member->as<std::monostate>() != nullptr ? std::vector<double>{}
                                                                      : to_numbers(*member);
}

double amount_member(const JsonTree& reply, std::string_view name, double usual) {
  const std::vector<double> numbers = numbers_member(reply, name);
  if (numbers.empty()) return usual;
  require(numbers.size() == 1 && numbers[0] >= 0 && numbers[0] < 1e18, "{} must be one number from 0 up",
          name);
  return numbers[0];
}

/// In the problem's own variables.
ClaimedAnswer claim_in(const JsonTree& reply, const Recovery& recover) {
  ClaimedAnswer claim =
      claimed_answer(text_member(reply, "status"), numbers_member(reply, "x"),
                     numbers_member(reply, "multipliers"), numbers_member(reply, "certificate"));
  if (!recover || claim.certificate) return claim;
  return {recover(claim.point)};
}

}  // namespace

JsonTree OutsideSolver::exchange(const std::string& request, double seconds) {
  if (!child_) throw std::runtime_error("the program is not running");
  return reply_to(*child_, request, seconds);
}

std::optional<std::string> OutsideSolver::hand_over(const Problem& problem) {
  if (!start_failure_.empty()) throw std::runtime_error(start_failure_);
  if (!child_) {
    try {
      constexpr std::size_t longest_line = 64'000'000;
      child_.emplace(command_.command, longest_line, options_.stop);
      form_ = text_member(exchange(R"({"call":"describe","protocol":1})", seconds_to_prepare), "takes");
      require_known_form(form_);
    } catch (const std::exception& error) {
      start_failure_ = std::string("it did not describe itself: ") + error.what();
      throw std::runtime_error(start_failure_);
    }
  }
  const std::optional<ProblemMessage> message = problem_message(problem, form_);
  if (!message) return "the problem has no form as a " + form_;
  recover_ = message->recover;
  const std::string refusal = text_member(exchange(message->request, seconds_to_prepare), "skip");
  return refusal.empty() ? std::nullopt : std::optional(refusal);
}

Solution OutsideSolver::solve_once(const Problem& problem) {
  const double limit = options_.time_limit;
  const auto began = std::chrono::steady_clock::now();
  const JsonTree reply = exchange(R"({"call":"solve","tolerance":)" + exact_text(own_tolerance_) +
                                      R"(,"time_limit":)" + exact_text(std::min(limit, 1e8)) + "}",
                                  1.5 * limit + 1);
  const double waited = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  Solution row = judge_answer(problem, claim_in(reply, recover_), options_.tolerance);
  row.seconds = std::min(amount_member(reply, "seconds", waited), waited);
  row.iterations = std::llround(amount_member(reply, "iterations", 0));
  row.settings = {{"tolerance", own_tolerance_}};
  if (row.seconds >= limit) row.status = "time-limit";
  return row;
}

Solution OutsideSolver::tighten(const Problem& problem) {
  if (const auto refusal = hand_over(problem))
    return row_without_point(problem.name(), "", "not-applicable", *refusal);
  // It starts loose, so that a solver whose tolerance is the stricter is not made to do more than the others.
  constexpr int loosest_power = 2;
  constexpr double tightest = 0.99e-15;
  constexpr double limits_for_all_runs = 3;
  History history;
  double spent = 0;
  for (int power = options_.tolerance < 1e-3 ? loosest_power : 0;; --power) {
    own_tolerance_ = options_.tolerance * std::pow(10.0, power);
    Solution row = solve_once(problem);
    spent += row.seconds;
    if (!row.x.empty() && row.certificate.empty()) {
      history.iterations.push_back(static_cast<double>(row.iterations));
      history.seconds.push_back(row.seconds);
      history.residual.push_back(std::max({row.primal_residual, row.dual_residual, row.gap}));
    }
    const bool time_is_up = row.status == "time-limit" || spent >= limits_for_all_runs * options_.time_limit;
    if (is_answer(row) || time_is_up || own_tolerance_ / 10 < tightest) {
      row.history = std::move(history);
      return row;
    }
  }
}

Solution OutsideSolver::guarded(const Problem& problem, const std::function<Solution()>& work) {
  try {
    Solution row = work();
    row.method = command_.name;
    return row;
  } catch (const OverdueReply& error) {
    child_.reset();
    Solution row = row_without_point(problem.name(), command_.name, "time-limit", error.what());
    row.seconds = options_.time_limit;
    return row;
  } catch (const std::exception& error) {
    child_.reset();
    return options_.stop.stop_requested()
               ? row_without_point(problem.name(), command_.name, "interrupted", "")
               : row_without_point(problem.name(), command_.name, "failed", error.what());
  }
}

Solution OutsideSolver::answer(const Problem& problem) {
  return guarded(problem, [&] { return tighten(problem); });
}

Solution OutsideSolver::repeat(const Problem& problem) {
  return guarded(problem, [&] {
    if (!child_) hand_over(problem);
    return solve_once(problem);
  });
}

}  // namespace firmly::detail
