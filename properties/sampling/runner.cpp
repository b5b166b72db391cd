#include <firmly/properties/sampling/confidence.hpp>
#include <firmly/properties/sampling/conviction.hpp>
#include <firmly/properties/sampling/parallel.hpp>
#include <firmly/properties/sampling/random.hpp>
#include <firmly/properties/sampling/runner.hpp>
#include <firmly/properties/sampling/time_sharing.hpp>
#include <firmly/theory/require.hpp>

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
/// violation count, so it does not matter how far other threads had run ahead. Under a time budget the same
/// cases are run in order instead, a few at a turn.
class Campaign {
 public:
  Campaign(const Property& property, const RunOptions& options)
      : property_(property),
        options_(options),
        cases_(planned_cases(property, options)),
        chunk_size_(long_batch_size * std::max<std::int64_t>(1, cases_ / (256 * long_batch_size))),
        chunks_(options.time_budget ? 0 : static_cast<std::size_t>((cases_ + chunk_size_ - 1) / chunk_size_)),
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

  std::int64_t cases() const { return cases_; }
  std::int64_t drawn() const { return drawn_; }
  bool has_more() const { return drawn_ < cases_ && !total_.offence; }

  /// Runs the next case, and further ones until the cutoff. The batch in hand is kept for the next turn.
  void take_turn(const Cutoff& cutoff) {
    while (has_more() && !options_.stop.stop_requested()) {
      if (drawn_ % batch_size_at(drawn_) == 0) {
        source_.emplace(options_.seed, property_, static_cast<std::uint64_t>(drawn_ / batch_size));
        examiner_ = draw_examiner(property_, *source_);
      }
      if (examiner_) {
        Case c;
        Evidence evidence = examiner_->sample(*source_, drawn_ % aimed_every == 0, c);
        if (options_.stop.stop_requested()) break;
        const bool had_failure = total_.failure.has_value();
        total_.count(*examiner_, c, std::move(evidence));
        if (!had_failure && total_.failure) failure_within_ = drawn_ + 1;
        if (total_.offence) offence_within_ = drawn_ + 1;
      }
      ++drawn_;
      if (cutoff.passed()) break;
    }
    if (!has_more()) examiner_.reset();
  }

  void add_up() {
    if (options_.time_budget && has_more()) {
      out_of_time_ = true;
      total_.finished = !options_.stop.stop_requested();
    }
    for (Tally& chunk : chunks_) {
      if (total_.offence || !total_.finished) break;
      total_.append(std::move(chunk));
    }
  }

  /// Takes a call that failed under another law as a violation of this one, which is `finite-output`.
  void adopt(const Campaign& from) {
    const Offence& referred = *from.total_.failure;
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
    offence_within_ = from.failure_within_;
    total_.finished = true;
    ++total_.attempted;
    ++total_.decided;
  }

  /// The row for this property, if it has one.
  std::optional<Check> conclude(const Cutoff& cutoff) const {
    Check check{.subject = property_.subject,
                .law = property_.law,
                .statement = property_.statement,
                .cases = total_.decided,
                .attempted = total_.attempted,
                .expected = property_.expected};
    if (total_.offence) {
      check.verdict = Verdict::violated;
      check.violation = convict(property_, *total_.offence, options_, simplify_, cutoff);
      if (options_.time_budget) check.violation->found_within = offence_within_;
    } else if (!total_.finished || (!replayed_ && (property_.standby || options_.cases == 0))) {
      return std::nullopt;
    } else if (!property_.skipped.empty()) {
      check.reason = property_.skipped;
    } else if (total_.decided >= cases_to_hold()) {
      check.verdict = Verdict::holds;
      if (property_.draw || !property_.inputs.empty())
        check.failure_rate_bound = failure_rate_bound(total_.decided);
    } else if (out_of_time_ && total_.attempted < 10 * enough_cases) {
      check.verdict = Verdict::inconclusive;
      check.reason = fmt::format("the time budget ran out at {} of the {} deciding cases that it needs",
                                 total_.decided, cases_to_hold());
    } else {
      check.verdict = Verdict::inconclusive;
      check.reason = fmt::format("only {} of {} cases could decide: {}", total_.decided, total_.attempted,
                                 why_undecided());
    }
    return check;
  }

 private:
  /// A run that was cut short must meet the standard of the whole one.
  std::int64_t cases_to_hold() const {
    return std::clamp<std::int64_t>((out_of_time_ ? cases_ : total_.attempted) / 10, 1, enough_cases);
  }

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

  // Under a time budget.
  std::int64_t drawn_ = 0;
  std::optional<RapidCheckSource> source_;
  std::unique_ptr<Examiner> examiner_;
  std::int64_t offence_within_ = 0;
  std::int64_t failure_within_ = 0;
  bool out_of_time_ = false;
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
        to.adopt(from);
    }
  }
}

void sample_in_full(std::deque<Campaign>& campaigns, const RunOptions& options) {
  std::vector<Task> sampling;
  std::mutex progress_mutex;
  std::size_t done = 0;
  std::size_t total = 0;
  for (Campaign& campaign : campaigns) {
    for (std::size_t chunk = 0; chunk < campaign.chunks(); ++chunk, ++total) {
      sampling.push_back({&campaign.property(), [&, chunk] {
                            if (options.stop.stop_requested()) return;
                            campaign.run_chunk(chunk);
                            if (!options.progress) return;
                            const std::scoped_lock lock(progress_mutex);
                            options.progress(++done, total);
                          }});
    }
  }
  run_tasks(std::move(sampling), options.jobs);
}

/// The end of a budget that is kept for shrinking, once there is something to shrink.
double time_to_shrink(double budget) { return std::min(budget / 5, 10.0); }

void sample_in_turns(std::deque<Campaign>& campaigns, const RunOptions& options, const Cutoff& end) {
  const double budget = *options.time_budget;
  std::atomic<bool> must_shrink = false;
  std::atomic<std::int64_t> drawn = 0;
  double planned = 0;
  double effort = 0;
  for (const Campaign& campaign : campaigns) effort += campaign.has_more() ? campaign.property().effort : 0;
  // A law that aims begins with a search of hundreds of calls, which on a slow subject would leave no time
  // for the laws after it. So it waits until they have had half their share.
  const double patience = effort > 0 ? budget / (2 * effort) : 0;
  std::vector<TimeSharer> sharers;
  for (Campaign& campaign : campaigns) {
    if (!campaign.has_more()) continue;
    planned += static_cast<double>(campaign.cases());
    sharers.push_back({.weight = campaign.property().effort > 0 ? campaign.property().effort : 1,
                       .on_calling_thread = !campaign.property().draw,
                       .patience = campaign.property().aim ? patience : 0,
                       .take_turn = [&](const Cutoff& turn) {
                         const std::int64_t before = campaign.drawn();
                         campaign.take_turn(turn);
                         drawn += (campaign.has_more() ? campaign.drawn() : campaign.cases()) - before;
                         if (campaign.total().offence || campaign.total().failure) must_shrink = true;
                         return campaign.has_more();
                       }});
  }
  const double turn_seconds = std::min(0.005, budget / (8 * static_cast<double>(sharers.size() + 1)));
  share_time(sharers, options.jobs, turn_seconds, [&] {
    if (options.progress && planned > 0) {
      const double share = std::max(end.elapsed() / budget, static_cast<double>(drawn) / planned);
      options.progress(static_cast<std::size_t>(100 * std::min(share, 1.0)), 100);
    }
    return options.stop.stop_requested() || end.left() <= (must_shrink ? time_to_shrink(budget) : 0);
  });
  // A false claim that escapes is a finding, which a lack of time must not cause.
  for (Campaign& campaign : campaigns) {
    const std::int64_t owed = campaign.property().expected ? planned_cases(campaign.property(), {}) : 0;
    while (campaign.has_more() && campaign.drawn() < owed && !options.stop.stop_requested())
      campaign.take_turn(Cutoff(0));
  }
}

}  // namespace

std::vector<Check> run_properties(const std::vector<Property>& properties, const RunOptions& options,
                                  const std::vector<StoredTrial>& stored) {
  const double budget = options.time_budget.value_or(std::numeric_limits<double>::infinity());
  require(budget > 0, "the time budget must be a positive number of seconds; got {}", budget);
  const Cutoff end(budget);
  std::deque<Campaign> campaigns;
  for (const Property& property : properties) {
    Campaign& campaign = campaigns.emplace_back(property, options);
    for (const StoredTrial& old : stored) {
      if (old.subject == property.subject && old.law == property.law) campaign.replay(old.trial);
    }
  }
  if (options.time_budget) {
    sample_in_turns(campaigns, options, end);
  } else {
    sample_in_full(campaigns, options);
  }
  for (Campaign& campaign : campaigns) campaign.add_up();
  refer_failures(campaigns);

  // A violation that came late still gets a moment to shrink. The first ones are the most telling, so each
  // may take half of what is left, and the last one all.
  const Cutoff shrinking(std::max(end.left(), time_to_shrink(budget) / 2));
  std::atomic<std::ptrdiff_t> offences =
      std::ranges::count_if(campaigns, [](const Campaign& each) { return each.total().offence.has_value(); });
  std::vector<std::optional<Check>> rows(campaigns.size());
  std::vector<Task> concluding;
  concluding.reserve(campaigns.size());
  for (std::size_t i = 0; i < campaigns.size(); ++i) {
    concluding.push_back({&properties[i], [&, i] {
                            const bool more_follow = campaigns[i].total().offence && --offences > 0;
                            rows[i] = campaigns[i].conclude(Cutoff(shrinking.left() / (more_follow ? 2 : 1)));
                          }});
  }
  run_tasks(std::move(concluding), options.jobs);

  std::vector<Check> checks;
  for (auto& row : rows) {
    if (row) checks.push_back(std::move(*row));
  }
  return checks;
}

}  // namespace firmly::detail
