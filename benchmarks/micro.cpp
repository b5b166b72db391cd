#include <firmly/benchmarks/allocations.hpp>
#include <firmly/benchmarks/method_steps.hpp>
#include <firmly/benchmarks/micro.hpp>
#include <firmly/benchmarks/micro_timer.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>
#include <array>
#include <cstring>

namespace firmly::detail {
namespace {

// Two vectors of these lengths lie in the first cache, in the outer ones, and in main memory.
constexpr Index small_length = 1'000;
constexpr Index medium_length = 100'000;
constexpr Index large_length = 10'000'000;

// At the first of these the fixed cost of a step shows, and at the second its arithmetic.
constexpr std::array<Index, 2> method_lengths{100, 10'000};

// The time is shared out, so that a longer catalogue takes no longer.
constexpr double seconds_for_a_length = 1.5;
constexpr double seconds_for_methods_at_a_length = 0.7;
constexpr double most_seconds_for_a_row = 0.25;
constexpr std::size_t most_large_rows = 8;
constexpr double most_seconds_for_a_large_call = 0.1;

struct TimedEntry {
  std::string name;
  Subject subject;
  Oracle oracle;
  std::vector<Timing> rows{};
};

std::optional<TimedEntry> with_fallbacks_at_any_length(const Entry& entry) {
  try {
    const Subject subject = build({.entry = entry.name});
    const auto resolvent = view_as_operator(subject.description()).resolvent;
    if (resolvent && !subject.dimension()) return TimedEntry{entry.name, subject, *resolvent};
    return std::nullopt;
  } catch (const std::invalid_argument&) {
    return std::nullopt;  // It needs a parameter or a part.
  }
}

std::vector<TimedEntry> entries_to_time(const std::string& pattern) {
  std::vector<TimedEntry> entries;
  for (const Entry& entry : registry()) {
    if (!matches(pattern, entry.name)) continue;
    if (auto timed = with_fallbacks_at_any_length(entry)) entries.push_back(std::move(*timed));
  }
  return entries;
}

std::vector<const Method*> methods_to_time(const std::string& pattern) {
  std::vector<const Method*> selected;
  for (const Method& method : methods()) {
    if (matches(pattern, method.name)) selected.push_back(&method);
  }
  return selected;
}

/// The entries that are quickest at the medium length, where memory rather than arithmetic may be the limit.
std::vector<TimedEntry*> quickest(std::vector<TimedEntry*> entries) {
  const auto expected_seconds = [](const TimedEntry* entry) {
    return entry->rows.empty() ? infinity : entry->rows.back().seconds * large_length / medium_length;
  };
  std::erase_if(entries, [&](const TimedEntry* entry) {
    return expected_seconds(entry) > most_seconds_for_a_large_call;
  });
  std::ranges::stable_sort(entries, {}, expected_seconds);
  entries.resize(std::min(entries.size(), most_large_rows));
  return entries;
}

/// Adds a row to each entry, and calls `finished` after each.
void time_at_length(Index n, const std::vector<TimedEntry*>& entries, const MicroOptions& options,
                    const std::function<void()>& finished) {
  if (entries.empty() || options.stop.stop_requested()) return;
  // At step 1 half of these lie on either side of a kink at ±1, so a branch cannot be predicted.
  SeededSource source(options.seed);
  const Vector x = uniform_entries(source, n, -2, 2);
  Vector out = x;

  const auto copy = [&] { std::memcpy(out.data(), x.data(), sizeof(double) * static_cast<std::size_t>(n)); };
  const double seconds =
      std::min(seconds_for_a_length / static_cast<double>(entries.size()), most_seconds_for_a_row);
  for (TimedEntry* const entry : entries) {
    if (options.stop.stop_requested()) return;
    const auto kernel = [&] { entry->subject.call(entry->oracle, x, 1, out); };
    const PairedTimes times = time_by_turns(entry->name, kernel, copy, seconds);
    entry->rows.push_back({.kernel = entry->name,
                           .size = n,
                           .seconds = times.kernel,
                           .baseline = "memcpy",
                           .ratio = times.kernel / times.baseline,
                           .allocations = static_cast<double>(allocations_in(kernel))});
    finished();
  }
}

/// Adds the rows of each method, and calls `finished` after each.
void time_methods(const std::vector<const Method*>& selected, const MicroOptions& options,
                  const std::function<void()>& finished, std::vector<Timing>& timings) {
  if (selected.empty()) return;
  const double seconds = std::min(seconds_for_methods_at_a_length / static_cast<double>(selected.size()),
                                  most_seconds_for_a_row);
  for (const Method* const method : selected) {
    for (const Index n : method_lengths) {
      if (options.stop.stop_requested()) return;
      timings.push_back(time_method_step(*method, n, options.seed, seconds));
      finished();
    }
  }
}

}  // namespace

std::vector<std::string> microbenchmark_names() {
  std::vector<std::string> names = names_of(registry());
  std::ranges::move(names_of(methods()), std::back_inserter(names));
  return names;
}

std::vector<Timing> run_microbenchmarks(const MicroOptions& options) {
  const std::string pattern = options.pattern.empty() ? "*" : options.pattern;
  require_matches("benchmark", {pattern}, microbenchmark_names());
  std::vector<TimedEntry> entries = entries_to_time(pattern);
  const std::vector<const Method*> selected = methods_to_time(pattern);
  require(!entries.empty() || !selected.empty(),
          "\"{}\" is not timed: that takes an entry which needs no parameter and has any length, as l1-norm",
          pattern);
  std::vector<TimedEntry*> all(entries.size());
  std::ranges::transform(entries, all.begin(), [](TimedEntry& entry) { return &entry; });

  const std::size_t entry_rows = 2 * all.size() + std::min(all.size(), most_large_rows);
  const std::size_t total = entry_rows + method_lengths.size() * selected.size();
  std::size_t done = 0;
  const auto finished = [&] {
    ++done;
    if (options.progress) options.progress(done, total);
  };
  time_at_length(small_length, all, options, finished);
  time_at_length(medium_length, all, options, finished);
  time_at_length(large_length, quickest(all), options, finished);
  while (done < entry_rows && !options.stop.stop_requested()) finished();  // Rows that were too slow to run.

  std::vector<Timing> timings;
  for (const TimedEntry& entry : entries) timings.insert(timings.end(), entry.rows.begin(), entry.rows.end());
  time_methods(selected, options, finished, timings);
  return timings;
}

}  // namespace firmly::detail
