#include <firmly/benchmarks/gate.hpp>
#include <firmly/reports/groups.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/timing_tables.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace firmly::detail {
namespace {

constexpr double false_alarm_rate = 0.05;
constexpr int fresh_attempts = 3;

// Standard deviations of the logarithm of a ratio that the rounds of one process do not show.
constexpr double between_processes = 0.04;
constexpr double without_rounds = 0.15;
constexpr double between_processors = 0.25;
constexpr double between_simd_targets = 0.5;

struct LogRatio {
  double centre = 0;
  double variance = 0;  ///< Of the centre.
  double freedom = 1e9;
};

/// The mean of the logarithms with a fifth trimmed from each end, and its variance as in Yuen's test.
LogRatio log_ratio_of(const Timing& row) {
  std::vector<double> logs;
  for (const double ratio : row.ratios) {
    if (ratio > 0 && std::isfinite(ratio)) logs.push_back(std::log(ratio));
  }
  if (logs.size() < 2) return {std::log(row.ratio), without_rounds * without_rounds};
  std::ranges::sort(logs);
  const std::size_t cut = logs.size() / 5;
  const auto kept = static_cast<double>(logs.size() - 2 * cut);
  double centre = 0;
  for (std::size_t i = cut; i < logs.size() - cut; ++i) centre += logs[i] / kept;
  const double low = logs[cut];
  const double high = logs[logs.size() - 1 - cut];
  double mean = 0;
  for (const double value : logs) mean += std::clamp(value, low, high) / static_cast<double>(logs.size());
  double squares = 0;
  for (const double value : logs) squares += std::pow(std::clamp(value, low, high) - mean, 2);
  return {centre, squares / (kept * (kept - 1)), kept - 1};
}

/// P(T > t) for Student's T, through the normal deviate that is nearly equivalent.
double student_tail(double t, double freedom) {
  const double z = (8 * freedom + 1) / (8 * freedom + 3) * std::sqrt(freedom * std::log1p(t * t / freedom));
  return std::erfc(std::copysign(z, t) / std::numbers::sqrt2) / 2;
}

/// A neighbour on the core or on the memory bus does not slow a kernel and its baseline alike, and may stay
/// for minutes. So a ratio is the less sure, the more the baseline's own time has moved.
double host_spread(const Timing& old, const Timing& now) {
  constexpr double share = 0.65;  // Growth that the baseline's move explains stays below 1.645 deviations.
  constexpr double most = 0.2;
  const double move = std::abs(std::log((now.seconds / now.ratio) / (old.seconds / old.ratio)));
  return std::isfinite(move) ? std::min(share * move, most) : 0;
}

/// An input with no shape is the uniform one, as in results that were saved before rows had shapes.
std::string gate_case_of(const Timing& row) {
  return row.kernel + "/" + (row.shape.empty() ? "uniform" : row.shape) + "/" + std::to_string(row.size);
}
std::string gate_key_of(const Timing& row) { return gate_case_of(row) + "/" + row.baseline; }

/// These share no code with the kernel, so a real slowdown shows against each of them.
bool has_independent_baseline(const Timing& row) {
  return row.baseline.starts_with("memcpy") || row.baseline == "eigen" || row.baseline == "condat";
}

/// A step that outgrows the core's own cache suffers from a neighbour in the shared one, as does its unfused
/// form. A copy of its state alone does not.
bool shares_the_kernels_cache(const Timing& row) {
  constexpr std::int64_t longest_in_own_cache = 10'000;
  return row.baseline == "unfused" && row.size > longest_in_own_cache;
}

/// What threads gain depends on the load of the machine, and an outside program on its own release.
bool is_gated(const Timing& row) {
  return row.ratio > 0 && std::isfinite(row.ratio) &&
         (has_independent_baseline(row) || row.baseline == "scalar" || row.baseline == "unfused");
}

class RatioJudge {
 public:
  RatioJudge(const Document& old, double unseen, double least_effect)
      : unseen_(unseen), least_(1 + least_effect) {
    for (const Timing& row : old.timings) {
      if (!is_gated(row)) continue;
      // Merged runs hold a row several times, and their rounds are pooled.
      const auto [place, is_new] = old_.try_emplace(gate_key_of(row), row);
      if (!is_new) std::ranges::copy(row.ratios, std::back_inserter(place->second.ratios));
    }
  }

  const std::map<std::string, Timing>& old_rows() const { return old_; }
  bool knows(const Timing& row) const { return is_gated(row) && old_.contains(gate_key_of(row)); }

  /// Leaves growth `unsure`. The p-value is multiplied by the number of rows, after Bonferroni.
  RatioChange change_of(const Timing& row, std::size_t rows) const {
    const Timing& old = old_.at(gate_key_of(row));
    const LogRatio before = log_ratio_of(old);
    const LogRatio after = log_ratio_of(row);
    const double variance =
        before.variance + after.variance + unseen_ * unseen_ + std::pow(host_spread(old, row), 2);
    const double freedom =
        variance * variance /
        (std::pow(before.variance, 2) / before.freedom + std::pow(after.variance, 2) / after.freedom + 1e-20);
    const double t = (after.centre - before.centre) / std::sqrt(variance);
    const auto tests = static_cast<double>(rows);
    RatioChange change{.old_ratio = std::exp(before.centre),
                       .factor = std::exp(after.centre - before.centre),
                       .p_value = std::min(tests * student_tail(t, freedom), 1.0),
                       .outcome = "unchanged"};
    if (change.factor >= least_) change.outcome = "unsure";
    if (change.factor <= 1 / least_ && tests * student_tail(-t, freedom) < false_alarm_rate)
      change.outcome = "faster";
    return change;
  }

  /// The known rows of each case whose ratios to the independent baselines have grown, on average, by half
  /// the least effect. That is a low bar, so that one unlucky measurement hides no slowdown.
  std::vector<Timing> suspects_among(const std::vector<Timing>& rows) const {
    std::vector<Timing> suspects;
    for (const auto& each :
         group_by(those_of(rows, [&](const Timing& row) { return knows(row); }), gate_case_of)) {
      double beyond = 0;
      for (const Timing* row : each.items) {
        if (has_independent_baseline(*row)) beyond += std::log(change_of(*row, 1).factor / std::sqrt(least_));
      }
      if (beyond < 0) continue;
      for (const Timing* row : each.items) suspects.push_back(*row);
    }
    return suspects;
  }

  /// Whether the ratio to every independent baseline of a row's case has moved by the least effect: up for a
  /// direction of 1, and down for −1. If only some have, a baseline has moved and not the kernel.
  bool all_agree(const Timing& row, const std::vector<Timing>& rows, double direction) const {
    return std::ranges::all_of(rows, [&](const Timing& other) {
      return other.size != row.size || gate_case_of(other) != gate_case_of(row) || !knows(other) ||
             !(has_independent_baseline(other) || shares_the_kernels_cache(other)) ||
             std::pow(change_of(other, 1).factor, direction) >= least_;
    });
  }

 private:
  std::map<std::string, Timing> old_;
  double unseen_;
  double least_;
};

double unseen_spread(const Machine& old, const Machine& now, std::vector<std::string>& notes) {
  const std::string loosely = ", so ratios differ by themselves and only a gross slowdown can show";
  if (old.simd != now.simd && old.processor != now.processor) {
    notes.push_back("the baseline ran on the SIMD target \"" + old.simd + "\" and this run on \"" + now.simd +
                    "\"" + loosely);
    return between_simd_targets;
  }
  if (old.processor != now.processor || (!old.caches.empty() && old.caches != now.caches)) {
    notes.push_back("the baseline is from another machine (" + old.processor + ")" + loosely);
    return between_processors;
  }
  // On one processor a narrower target is itself a slowdown, and no excuse.
  if (old.simd != now.simd)
    notes.push_back("the SIMD target has changed from " + old.simd + " to " + now.simd);
  if (old.compiler != now.compiler)
    notes.push_back("the baseline was built by " + old.compiler + ", and this by " + now.compiler);
  return between_processes;
}

/// Returns the number of rows in common.
std::size_t note_unmatched(const RatioJudge& judge, const Document& now, std::vector<std::string>& notes) {
  const auto note = [&](const std::vector<const Timing*>& rows, const std::string& what) {
    if (!rows.empty())
      notes.push_back(counted(std::ssize(rows), "row") + what + ", such as " + case_text(*rows.front()));
  };
  std::set<std::string> common;
  for (const Timing& row : now.timings) {
    if (judge.knows(row)) common.insert(gate_key_of(row));
  }
  std::vector<const Timing*> gone;
  std::vector<const Timing*> bare;
  for (const auto& [key, row] : judge.old_rows()) {
    if (!common.contains(key)) {
      gone.push_back(&row);
    } else if (row.ratios.size() < 2) {
      bare.push_back(&row);
    }
  }
  note(those_of(now.timings, [&](const Timing& row) { return is_gated(row) && !judge.knows(row); }),
       " of this run had no match in the baseline");
  note(gone, " of the baseline had no match in this run");
  note(bare, " of the baseline held no rounds, which hides all but a large slowdown");
  return common.size();
}

/// Measures the suspects again for as long as their fresh rounds together look slower, and gives their rows
/// those rounds alone. Returns the keys of the ones that never cleared themselves.
std::set<std::string> try_suspects(std::vector<Timing>& rows, const RatioJudge& judge,
                                   const GateOptions& options) {
  std::map<std::string, std::vector<double>> rounds;
  std::map<std::string, std::vector<double>> seconds;
  std::vector<Timing> suspects = judge.suspects_among(rows);
  for (int attempt = 0; attempt < fresh_attempts && !suspects.empty(); ++attempt) {
    std::vector<Timing> fresh = options.measure_afresh(suspects);
    for (Timing& row : fresh) {
      const std::string key = gate_key_of(row);
      seconds[key].push_back(row.seconds);
      std::ranges::copy(row.ratios, std::back_inserter(rounds[key]));
      row.ratios = rounds[key];
      row.ratio = median_of_rounds(rounds[key]);
      row.seconds = median_of_rounds(seconds[key]);
      const auto first = std::ranges::find(rows, key, gate_key_of);
      if (first == rows.end()) continue;
      first->ratios = row.ratios;
      first->ratio = row.ratio;
      first->seconds = row.seconds;
    }
    suspects = judge.suspects_among(fresh);
  }
  std::set<std::string> persistent;
  for (const Timing& row : suspects) persistent.insert(gate_key_of(row));
  return persistent;
}

}  // namespace

std::vector<std::string> hold_against(const Document& old, Document& now, const GateOptions& options) {
  std::vector<std::string> notes;
  const RatioJudge judge(old, unseen_spread(old.machine, now.machine, notes), options.least_effect);
  const std::size_t rows = note_unmatched(judge, now, notes);
  require(rows > 0,
          "the baseline has no kernel, shape and size in common with this run; save one by --json with the "
          "same patterns and sizes");
  const std::set<std::string> persistent = try_suspects(now.timings, judge, options);
  for (Timing& row : now.timings) {
    if (!judge.knows(row)) continue;
    RatioChange change = judge.change_of(row, rows);
    if (change.outcome == "unsure" && persistent.contains(gate_key_of(row)) &&
        change.p_value < false_alarm_rate && judge.all_agree(row, now.timings, 1))
      change.outcome = "slower";
    if (change.outcome == "faster" && !judge.all_agree(row, now.timings, -1)) change.outcome = "unchanged";
    row.change = std::move(change);
  }
  return notes;
}

}  // namespace firmly::detail
