#include <firmly/benchmarks/allocations.hpp>
#include <firmly/benchmarks/contest.hpp>
#include <firmly/benchmarks/method_steps.hpp>
#include <firmly/benchmarks/plain_forms.hpp>
#include <firmly/reports/timing_tables.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>
#include <cstring>

namespace firmly::detail {
namespace {

constexpr Index bytes_of_an_entry = sizeof(double);

/// An input and an output that lie alike within their pages in every run. Where the allocator puts them,
/// split cache lines and aliased addresses move a ratio by tens of per cent.
class PlacedVectors {
 public:
  PlacedVectors(Index inputs, Index outputs)
      : inputs_(inputs),
        outputs_(outputs),
        room_(Vector::Zero(inputs + std::max(inputs, outputs) + 3 * page)) {
    void* start = room_.data();
    std::size_t space = sizeof(double) * page;
    x_ = static_cast<double*>(std::align(space, 0, start, space));
    out_ = x_ + (inputs + page - 1) / page * page + page / 2;
  }

  Eigen::Map<Vector> x() const { return {x_, inputs_}; }
  Eigen::Map<Vector> out() const { return {out_, outputs_}; }
  void copy() const { std::memcpy(out_, x_, sizeof(double) * static_cast<std::size_t>(inputs_)); }

 private:
  static constexpr Index page = 512;
  Index inputs_;
  Index outputs_;
  Vector room_;
  double* x_ = nullptr;
  double* out_ = nullptr;
};

}  // namespace

Contest contest_of(Workload workload, const std::vector<RivalSource>& rivals) {
  const Index n = workload.x.size();
  const Index outputs = workload.subject.output_size(workload.oracle, n);
  const auto vectors = std::make_shared<PlacedVectors>(n, outputs);
  vectors->x() = workload.x;

  Contest contest{.row = {.size = n, .bytes = bytes_of_an_entry * (n + outputs)}};
  const auto add = [&](const std::string& name, PlainForm form) {
    if (!form) return;
    contest.baselines.push_back(
        {name, timer_of([vectors, form = std::move(form)] { form(vectors->x(), vectors->out()); })});
  };
  contest.baselines.push_back({"memcpy", timer_of([vectors] { vectors->copy(); })});
  if (workload.recipe) {
    add("eigen", eigen_form(*workload.recipe));
    add("condat", condat_form(*workload.recipe, n));
  }
  if (const Entrywise* ranges = workload.subject.entrywise(); ranges != nullptr && ranges->plainly) {
    add("scalar", [ranges, oracle = workload.oracle](ConstVectorRef x, VectorRef out) {
      ranges->plainly(oracle, 0, as_span(x), 1, as_output_span(out));
    });
  }
  contest.may_use_threads = contest.baselines.size() > 1 || workload.subject.entrywise() != nullptr ||
                            workload.subject.kind() == Kind::linear;
  for (const RivalSource& source : rivals) {
    if (auto rival = source(workload)) contest.baselines.push_back({rival->name, std::move(rival->time)});
  }
  contest.kernel = [vectors, subject = std::move(workload.subject), oracle = workload.oracle] {
    subject.call(oracle, vectors->x(), 1, vectors->out());
  };
  const kernels::ThreadLimit alone(1);
  contest.kernel();
  contest.row.allocations = static_cast<double>(allocations_in(contest.kernel));
  return contest;
}

Contest contest_of(const Method& method, Index n, std::uint64_t seed) {
  const kernels::ThreadLimit alone(1);
  const auto step = std::make_shared<StepWorkload>(step_workload(method, n, seed, true));
  const auto vectors = std::make_shared<PlacedVectors>(step->state_size, step->state_size);
  vectors->x().setOnes();
  Contest contest{
      .row = {.size = n, .allocations = step->allocations, .bytes = 2 * bytes_of_an_entry * step->state_size},
      .kernel = [step] { step->run(); },
      .steps = step->steps,
      .may_use_threads = is_fused(method)};
  contest.baselines.push_back({"memcpy of the state", timer_of([vectors, steps = step->steps] {
                                 for (int k = 0; k < steps; ++k) vectors->copy();
                               })});
  if (is_fused(method))
    contest.baselines.push_back({"unfused", timer_of(step_workload(method, n, seed, false).run)});
  return contest;
}

void Scoreboard::record(std::size_t row, double seconds, double ratio) {
  seconds_[row].push_back(seconds);
  rows_[row].ratios.push_back(ratio);
  rows_[row].seconds = median_of_rounds(seconds_[row]);
  rows_[row].ratio = median_of_rounds(rows_[row].ratios);
}

void Scoreboard::play(const Contest& contest, int rounds, double seconds) {
  const std::size_t threads = kernels::thread_limit();
  const kernels::ThreadLimit alone(1);
  const bool shares = contest.may_use_threads && threads > 1 &&
                      contest.row.size >= static_cast<Index>(kernels::entries_worth_sharing);
  const BatchTimer kernel = timer_of(contest.kernel);
  std::vector<BatchTimer> timers{kernel};
  std::vector<Timing> rows(contest.baselines.size(), contest.row);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    timers.emplace_back(std::cref(contest.baselines[i].time));
    rows[i].baseline = contest.baselines[i].name;
  }
  if (shares) {
    timers.emplace_back([&](std::int64_t calls) {
      const kernels::ThreadLimit all(threads);
      return kernel(calls);
    });
    Timing& row = rows.emplace_back(contest.row);
    row.baseline = "one thread";
    row.threads = static_cast<int>(threads);
    row.allocations.reset();
  }
  if (rows_.size() != rows.size()) {
    rows_ = std::move(rows);
    seconds_.assign(rows_.size(), {});
  }

  const TurnTaker turns(std::move(timers));
  for (int round = 0; round < rounds; ++round) {
    const std::vector<double> times = turns.round(seconds, turns.seconds_per_turn() > 0.005 ? 1 : 3);
    for (std::size_t i = 0; i < contest.baselines.size(); ++i)
      record(i, times[0] / contest.steps, times[0] / times[i + 1]);
    if (shares) record(rows_.size() - 1, times.back() / contest.steps, times.back() / times[0]);
  }
}

}  // namespace firmly::detail
