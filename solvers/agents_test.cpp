#include <firmly/solvers/solve.hpp>

#include <gmock/gmock.h>

#include <barrier>
#include <thread>

namespace firmly::detail {
namespace {

/// Threads that stand for processes, and count their reductions.
class ThreadsAsProcesses {
 public:
  explicit ThreadsAsProcesses(std::size_t count) : offered_(count), meeting_(std::ssize(offered_)) {}

  Answer solve_together(const std::string& kind, ProblemOptions posed, const SolveOptions& options) {
    const auto solve_as = [&](std::size_t rank) {
      ProblemOptions own = posed;
      own.share = {.process = static_cast<Index>(rank),
                   .processes = std::ssize(offered_),
                   .sum = [this, rank](std::span<double> numbers) { combine(rank, numbers, false); },
                   .greatest = [this, rank](std::span<double> numbers) { combine(rank, numbers, true); }};
      return solve(*generate_problem(kind, own, 1), options);
    };
    lengths.clear();
    std::vector<std::jthread> others;
    for (std::size_t rank = 1; rank < offered_.size(); ++rank) others.emplace_back(solve_as, rank);
    return solve_as(0);
  }

  std::vector<std::size_t> lengths;  ///< Of each reduction.

 private:
  void combine(std::size_t rank, std::span<double> numbers, bool takes_greatest) {
    if (rank == 0) lengths.push_back(numbers.size());
    offered_[rank].assign(numbers.begin(), numbers.end());
    meeting_.arrive_and_wait();
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      numbers[i] = offered_[0].at(i);
      for (std::size_t other = 1; other < offered_.size(); ++other) {
        const double next = offered_[other].at(i);
        numbers[i] = takes_greatest ? std::max(numbers[i], next) : numbers[i] + next;
      }
    }
    meeting_.arrive_and_wait();
  }

  std::vector<std::vector<double>> offered_;
  std::barrier<> meeting_;
};

TEST(Agents, TakeOneReductionAnIterationAndTheStepsOfOneProcess) {
  constexpr Index n = 30;
  const ProblemOptions posed{.parameters = {{"agents", {5.0}}}, .size = n};
  ThreadsAsProcesses team(3);
  for (const char* kind : {"lasso", "logistic"}) {
    for (const char* method : {"consensus-douglas-rachford", "generalized-forward-backward"}) {
      SCOPED_TRACE(std::string(method) + " on " + kind);
      // The reductions that are not those of an iteration, and the judgements.
      const auto overhead = [&](std::int64_t iterations) {
        const SolveOptions options{.method = method, .tolerance = 1e-300, .iteration_limit = iterations};
        const Answer together = team.solve_together(kind, posed, options);
        const Answer alone = solve(*generate_problem(kind, posed, 1), options);
        EXPECT_LE((together.point.x - alone.point.x).norm(), 1e-11 * alone.point.x.norm());
        EXPECT_NEAR(together.kkt.error(), alone.kkt.error(), 1e-10);
        // The sum of the copies, with the residual, the size of the start and the two stop flags.
        EXPECT_EQ(std::ranges::count(team.lengths, n + 4), iterations);
        return std::pair(std::ssize(team.lengths) - iterations, std::ssize(together.history));
      };
      const auto [few, few_judgements] = overhead(3);
      const auto [more, more_judgements] = overhead(120);
      const int each_judgement = std::string(kind) == "lasso" ? 3 : 5;
      EXPECT_EQ(more - few, each_judgement * (more_judgements - few_judgements));
      EXPECT_LE(more_judgements, 20);
    }
  }
}

}  // namespace
}  // namespace firmly::detail
