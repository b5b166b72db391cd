#include <firmly/cli/shards.hpp>
#include <firmly/properties/sampling/known_failures.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace firmly::detail {
namespace {

/// An interrupted process may have named fewer pieces than the others.
Shard common_record(const std::vector<Shard>& records) {
  Shard common = std::ranges::max(records, {}, [](const Shard& each) { return each.order.size(); });
  std::erase_if(common.tried_known_failures, [&](const std::string& line) {
    return std::ranges::any_of(
        records, [&](const Shard& each) { return std::ranges::count(each.tried_known_failures, line) == 0; });
  });
  return common;
}

void put_in_order(Document& document, const std::vector<std::string>& order) {
  using enum Dealer::Piece;
  std::map<std::string, std::size_t> places;
  for (const std::string& label : order) places.emplace(label, places.size());
  const auto place = [&](Dealer::Piece piece, const std::string& name) {
    const auto found = places.find(Dealer::label(piece, name));
    return found == places.end() ? places.size() : found->second;
  };
  // Indices are sorted, so that one sort serves every kind of row.
  const auto sort_rows = [&](auto& rows, const auto& key) {
    std::set<std::pair<std::size_t, std::size_t>> sorted;
    for (std::size_t i = 0; i < rows.size(); ++i) sorted.emplace(key(rows[i]), i);
    auto unsorted = std::exchange(rows, {});
    for (const auto& entry : sorted) rows.push_back(std::move(unsorted[entry.second]));
  };
  const auto by_subject = [&](const auto& row) { return place(subject, row.subject); };
  const auto by_run = [&](const auto& row) {
    return place(instance, row.problem) * (places.size() + 1) + place(method, row.method);
  };
  sort_rows(document.checks, by_subject);
  sort_rows(document.profiles, by_subject);
  sort_rows(document.mutations, by_subject);
  sort_rows(document.rates, by_run);
  sort_rows(document.paths, by_run);
  sort_rows(document.sweeps, [&](const StepSweep& row) { return place(method, row.method); });
  sort_rows(document.solutions, [&](const Solution& row) { return place(problem, row.problem); });
}

/// For a document that holds every part of its run.
void make_whole(Document& document) {
  for (const std::string& line : common_record(document.shards).tried_known_failures)
    mark_known_failure(known_failure_of(line), true, document.checks);
  document.shards.clear();
}

bool of_one_run(const Shard& one, const Shard& other) {
  return one.run == other.run && one.count == other.count;
}

/// Not a whole run, nor parts of several.
bool is_part_of_one_run(const Document& document) {
  return !document.shards.empty() && std::ranges::all_of(document.shards, [&](const Shard& each) {
    return of_one_run(each, document.shards.front());
  });
}

void add_shards(const Invocation& call, Document& run, Document part) {
  const auto is_there = [&](const Shard& each) {
    return std::ranges::count(run.shards, each.index, &Shard::index) > 0;
  };
  const auto doubled = std::ranges::find_if(part.shards, is_there);
  if (doubled == part.shards.end()) return merge(run, std::move(part));
  const std::string which =
      fmt::format("shard {}/{} of \"{}\"", doubled->index, doubled->count, doubled->run);
  if (!std::ranges::all_of(part.shards, is_there))
    throw std::invalid_argument(which +
                                " is in two documents that also hold others; merge the shards' own files");
  call.tell(which + " is given twice, and counts once");
}

void finish_run(const Invocation& call, Document& run) {
  constexpr std::size_t most_named = 20;
  const Shard common = common_record(run.shards);
  put_in_order(run, common.order);
  std::vector<std::int64_t> missing;
  for (std::int64_t index = 1; index <= common.count && missing.size() <= most_named; ++index) {
    if (std::ranges::count(run.shards, index, &Shard::index) == 0) missing.push_back(index);
  }
  if (missing.empty()) return make_whole(run);
  call.tell(fmt::format("this is not all of \"{}\": of its {} shards, these are missing: {}{}", common.run,
                        common.count, fmt::join(missing, ", "), missing.size() > most_named ? ", …" : ""));
}

}  // namespace

Shard shard_of(const CommandLine& line) {
  std::string run = line.command;
  const auto add = [&](const std::string& flag, const std::vector<std::string>& words) {
    for (const std::string& word : words) {
      if (!word.empty()) run.append(flag).append(" ").append(word);
    }
  };
  add("", line.operands);
  add(" --exec", {line.exec});
  add(" --trace", {line.trace});
  add(" --law", line.laws);
  add(" --skip", line.skip);
  add(" --method", line.methods);
  add(" --problem", line.problems);
  if (line.mutate) run += " --mutate";
  if (line.false_claims) run += " --false-claims";
  if (line.cases) run += fmt::format(" --cases {}", *line.cases);
  if (line.iterations) run += fmt::format(" --iterations {}", *line.iterations);
  if (line.size) run += fmt::format(" --size {}", *line.size);
  if (line.lambda) run += fmt::format(" --lambda {}", *line.lambda);
  if (line.step) run += fmt::format(" --step {}", *line.step);
  if (line.relaxation) run += fmt::format(" --relaxation {}", *line.relaxation);
  if (line.tolerance) run += fmt::format(" --tol {}", *line.tolerance);
  return {.index = line.shard, .count = line.shards, .run = fmt::format("{} --seed {}", run, line.seed)};
}

Document join_ranks(std::vector<Document> parts) {
  Document joined;
  for (Document& part : parts) merge(joined, std::move(part));
  joined.shards = {common_record(joined.shards)};
  put_in_order(joined, joined.shards.front().order);
  if (joined.shards.front().count == 1) make_whole(joined);
  return joined;
}

Document merge_saved(const Invocation& call, std::vector<Document> documents) {
  std::vector<Document> runs;
  for (Document& document : documents) {
    const auto run = std::ranges::find_if(runs, [&](const Document& each) {
      return is_part_of_one_run(each) && is_part_of_one_run(document) &&
             of_one_run(each.shards.front(), document.shards.front());
    });
    if (run == runs.end()) {
      runs.push_back(std::move(document));
    } else {
      add_shards(call, *run, std::move(document));
    }
  }
  Document merged;
  for (Document& run : runs) {
    if (is_part_of_one_run(run)) finish_run(call, run);
    merge(merged, std::move(run));
  }
  return merged;
}

}  // namespace firmly::detail
