#include <firmly/properties/sampling/confidence.hpp>
#include <firmly/properties/sampling/conviction.hpp>
#include <firmly/properties/sampling/parallel.hpp>
#include <firmly/properties/sampling/random.hpp>
#include <firmly/properties/sampling/runner.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>

namespace firmly::detail {
namespace {

/// Building an instance costs as much as several cases, so a run that has seen many shares each among more.
constexpr std::int64_t long_batch_size = 64;
constexpr std::int64_t batch_size_at(std::int64_t index) {
  return index < 2048 ? batch_size : long_batch_size;
}

/// A property holds only if this many cases decided, or a tenth of a run that is too short for that.
constexpr std::int64_t enough_cases = 20;

/// What a run of consecutive cases showed. It ends at the first violation.
struct Tally {
  std::int64_t attempted = 0;
  std::int64_t decided = 0;
  std::int64_t failed_calls = 0;
  std::optional<Offence> offence;
  std::optional<Offence> failure;  ///< The first call that failed, where that is not this law's business.
  std::string unavailable;
  bool finished = false;

  void count(const Examiner& examiner, const Case& c, Evidence evidence) {
    ++attempted;
    decided += evidence.comparison.outcome() == Outcome::undecided ? 0 : 1;
    if (!evidence.unavailable.empty()) unavailable = evidence.unavailable;
    if (evidence.comparison.violated()) {
      offence = {{examiner.instance(), c}, std::move(evidence)};
    } else if (evidence.failure && failed_calls++ == 0) {
      failure = {{examiner.instance(), c}, std::move(evidence)};
    }
  }

  void append(Tally later) {
    attempted += later.attempted;
    decided += later.decided;
    failed_calls += later.failed_calls;
    offence = std::move(later.offence);
    if (!failure) failure = std::move(later.failure);
    if (unavailable.empty()) unavailable = std::move(later.unavailable);
    finished = later.finished;
  }
};

}  // namespace

std::int64_t planned_cases(const Property& property, const RunOptions& options) {
  if (!property.skipped.empty() || property.standby) return 0;
  if (options.cases)
    return property.inputs.empty() && !property.draw ? std::min<std::int64_t>(*options.cases, 1)
                                                     : *options.cases;
  if (property.draw) return std::llround(default_cases * property.effort);
  if (property.inputs.empty()) return 1;
  const auto n = static_cast<double>(Examiner(property, {}).domain().dimension.value_or(1));
  return std::llround(std::max(default_cases * property.effort * std::min(1.0, 64 / n), 24.0));
}

namespace {

/// The cases of one property, cut into chunks that any thread may take. Only the chunks up to the first
/// violation count, so it does not matter how far other threads had run ahead.
class Campaign {
 public:
  Campaign(const Property& property, const RunOptions& options)
      : property_(property),
        options_(options),
        cases_(planned_cases(property, options)),
        chunk_size_(long_batch_size * std::max<std::int64_t>(1, cases_ / (256 * long_batch_size))),
        chunks_(static_cast<std::size_t>((cases_ + chunk_size_ - 1) / chunk_size_)),
        last_needed_(chunks_.size()) {
    total_.finished = true;
  }

  const Property& property() const { return property_; }
  std::size_t chunks() const { return chunks_.size(); }
  const Tally& total() const { return total_; }

  void replay(const Trial& trial) {
    if (total_.offence || !property_.skipped.empty()) return;
    Examiner examiner(property_, trial.instance);
    total_.count(examiner, trial.inputs, examiner.examine(trial.inputs));
    replayed_ = true;
    simplify_ = !total_.offence;
  }

  void run_chunk(std::size_t chunk) {
    Tally& tally = chunks_[chunk];
    const std::int64_t first = static_cast<std::int64_t>(chunk) * chunk_size_;
    const std::int64_t end = total_.offence ? first : std::min(first + chunk_size_, cases_);
    for (std::int64_t index = first; index < end && !tally.offence && chunk <= last_needed_;
         index += batch_size_at(index)) {
      RapidCheckSource source(options_.seed, property_, static_cast<std::uint64_t>(index / batch_size));
      const auto examiner = draw_examiner(property_, source);
      for (std::int64_t i = index;
           examiner && i < std::min(index + batch_size_at(index), end) && !tally.offence; ++i) {
        Case c;
        Evidence evidence = examiner->sample(source, i % aimed_every == 0, c);
        if (options_.stop.stop_requested()) return;
        tally.count(*examiner, c, std::move(evidence));
      }
    }
    tally.finished = true;
    for (std::size_t seen = last_needed_;
         tally.offence && chunk < seen && !last_needed_.compare_exchange_weak(seen, chunk);) {
    }
  }

  void add_up() {
    for (Tally& chunk : chunks_) {
      if (total_.offence || !total_.finished) break;
      total_.append(std::move(chunk));
    }
  }

  /// Takes a call that failed under another law as a violation of this one, which is `finite-output`.
  void adopt(const Offence& referred) {
    if (total_.offence || !referred.evidence.failure) return;
    const OracleFailure& failure = *referred.evidence.failure;
    const Domain domain = Examiner(property_, referred.trial.instance).domain();
    Case c{.x = Point(failure.input),
           .v = Point(failure.input),
           .step = takes_step(failure.oracle) ? failure.step : referred.trial.inputs.step};
    if (failure.oracle == Oracle::adjoint) {
      c.x = Point(Vector::Zero(domain.dimension.value_or(c.v.size())));
    } else {
      c.v = Point(Vector::Zero(domain.output_dimension.value_or(c.x.size())));
    }
    total_.offence = {{referred.trial.instance, c},
                      {.comparison = Comparison::failure(failure.what()), .failure = failure}};
    total_.finished = true;
    ++total_.attempted;
    ++total_.decided;
  }

  /// The row for this property, if it has one.
  std::optional<Check> conclude() const {
    Check check{.subject = property_.subject,
                .law = property_.law,
                .statement = property_.statement,
                .cases = total_.decided,
                .attempted = total_.attempted,
                .expected = property_.expected};
    if (total_.offence) {
      check.verdict = Verdict::violated;
      check.violation = convict(property_, *total_.offence, options_, simplify_);
    } else if (!total_.finished || (!replayed_ && (property_.standby || options_.cases == 0))) {
      return std::nullopt;
    } else if (!property_.skipped.empty()) {
      check.reason = property_.skipped;
    } else if (total_.decided >= std::clamp<std::int64_t>(total_.attempted / 10, 1, enough_cases)) {
      check.verdict = Verdict::holds;
      if (property_.draw || !property_.inputs.empty())
        check.failure_rate_bound = failure_rate_bound(total_.decided);
    } else {
      check.verdict = Verdict::inconclusive;
      check.reason = fmt::format("only {} of {} cases could decide: {}", total_.decided, total_.attempted,
                                 why_undecided());
    }
    return check;
  }

 private:
  std::string why_undecided() const {
    if (!total_.unavailable.empty()) return total_.unavailable;
    if (2 * total_.failed_calls > total_.attempted) return "in most an oracle failed";
    return "in the others a value was infinite or too far out to judge, or the error radius was large beside "
           "the terms";
  }

  const Property& property_;
  const RunOptions& options_;
  std::int64_t cases_;
  std::int64_t chunk_size_;
  std::vector<Tally> chunks_;
  std::atomic<std::size_t> last_needed_;
  Tally total_;
  bool replayed_ = false;
  bool simplify_ = true;
};

struct Task {
  const Property* property;
  std::function<void()> run;
};

/// Tasks on a given subject run in order on the calling thread, and the others on all threads.
void run_tasks(std::vector<Task> tasks, int jobs) {
  const auto shared =
      std::ranges::stable_partition(tasks, [](const Task& task) { return !task.property->draw; });
  std::for_each(tasks.begin(), shared.begin(), [](const Task& task) { task.run(); });
  in_parallel(shared.size(), jobs, [&](std::size_t i) { shared[static_cast<std::ptrdiff_t>(i)].run(); });
}

void refer_failures(std::deque<Campaign>& campaigns) {
  for (const Campaign& from : campaigns) {
    const auto& failure = from.total().failure;
    for (Campaign& to : campaigns) {
      if (!failure) break;
      if (to.property().law == "finite-output" && to.property().subject == from.property().subject)
        to.adopt(*failure);
    }
  }
}

}  // namespace

std::vector<Check> run_properties(const std::vector<Property>& properties, const RunOptions& options,
                                  const std::vector<StoredTrial>& stored) {
  std::deque<Campaign> campaigns;
  std::vector<Task> sampling;
  std::mutex progress_mutex;
  std::size_t done = 0;
  std::size_t total = 0;
  for (const Property& property : properties) {
    Campaign& campaign = campaigns.emplace_back(property, options);
    for (const StoredTrial& old : stored) {
      if (old.subject == property.subject && old.law == property.law) campaign.replay(old.trial);
    }
    for (std::size_t chunk = 0; chunk < campaign.chunks(); ++chunk, ++total) {
      sampling.push_back({&property, [&, chunk] {
                            if (options.stop.stop_requested()) return;
                            campaign.run_chunk(chunk);
                            if (!options.progress) return;
                            const std::scoped_lock lock(progress_mutex);
                            options.progress(++done, total);
                          }});
    }
  }
  run_tasks(std::move(sampling), options.jobs);
  for (Campaign& campaign : campaigns) campaign.add_up();
  refer_failures(campaigns);

  std::vector<std::optional<Check>> rows(campaigns.size());
  std::vector<Task> concluding;
  concluding.reserve(campaigns.size());
  for (std::size_t i = 0; i < campaigns.size(); ++i) {
    concluding.push_back({&properties[i], [&, i] { rows[i] = campaigns[i].conclude(); }});
  }
  run_tasks(std::move(concluding), options.jobs);

  std::vector<Check> checks;
  for (auto& row : rows) {
    if (row) checks.push_back(std::move(*row));
  }
  return checks;
}

}  // namespace firmly::detail
