#include <firmly/benchmarks/checking_speed.hpp>
#include <firmly/benchmarks/gate.hpp>
#include <firmly/benchmarks/google_benchmarks.hpp>
#include <firmly/benchmarks/micro.hpp>
#include <firmly/benchmarks/peer_kernels.hpp>
#include <firmly/cli/commands.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <set>

namespace firmly::detail {
namespace {

std::vector<RivalSource> rivals_of(const std::vector<std::string>& peers) {
  std::set<std::string> taken{"memcpy", "eigen", "condat", "scalar", "unfused", "one thread"};
  std::vector<RivalSource> rivals;
  rivals.reserve(peers.size());
  for (const std::string& peer : peers) {
    const std::size_t sign = peer.find('=');
    require(sign != 0 && sign < peer.size() - 1 && !peer.empty(), "--peer takes NAME=CMD; got \"{}\"", peer);
    const std::string name = peer.substr(0, sign);
    require(taken.insert(name).second, "--peer needs a name of its own; {} is a baseline already", name);
    rivals.push_back(program_as_rival(name, peer.substr(sign + 1)));
  }
  return rivals;
}

std::optional<Document> saved_run_of(const CommandLine& line) {
  if (line.baseline.empty()) return std::nullopt;
  require(!line.least_effect || (*line.least_effect > 0 && *line.least_effect <= 10),
          "--least-effect takes a share above 0 and up to 10, such as 0.15 for 15%; got {}",
          line.least_effect.value_or(0));
  Document old = parse_document(read_text_file(line.baseline), line.baseline);
  require(!old.timings.empty(), "{} holds no timings; firmly bench --json writes them", line.baseline);
  return old;
}

void guard_against(const Document& old, const Invocation& call, MicroOptions options, Document& document) {
  options.rivals.clear();
  GateOptions gate{.measure_afresh = [&](const std::vector<Timing>& suspects) {
    options.progress = call.progress("timing suspects again");
    return time_afresh(suspects, options);
  }};
  gate.least_effect = call.line.least_effect.value_or(gate.least_effect);
  if (old.seed != document.seed)
    call.tell("the baseline had other inputs, from --seed " + std::to_string(old.seed));
  for (const std::string& note : hold_against(old, document, gate)) call.tell(note);
}

}  // namespace

void bench_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const std::optional<Document> old = saved_run_of(line);
  MicroOptions options{.patterns = line.operands,
                       .sizes = line.sizes,
                       .shapes = line.shapes,
                       .brief = line.brief,
                       .own = own_kernels(),
                       .rivals = rivals_of(line.peers),
                       .seed = line.seed,
                       .stop = call.stop};
  if (line.google_flags.empty()) {
    const std::vector<std::string> kernels = microbenchmark_names(options);
    std::vector<std::string> known = kernels;
    known.emplace_back(checking_benchmark);
    require_matches("benchmark", line.operands, known);
    std::erase_if(options.patterns, [&](const std::string& pattern) {
      return std::ranges::none_of(kernels, [&](const std::string& name) { return matches(pattern, name); });
    });
    if (line.operands.empty() || !options.patterns.empty()) {
      options.progress = call.progress("timing kernels");
      document.timings = run_microbenchmarks(options);
    }
    const bool times_checker =
        line.operands.empty() ? options.own.empty() : matches_any(line.operands, checking_benchmark);
    if (times_checker && !call.stop.stop_requested()) {
      call.progress("timing the checker");
      std::ranges::move(time_checking(line.seed), std::back_inserter(document.timings));
    }
    require(!document.timings.empty() || call.stop.stop_requested(),
            "nothing was timed: these kernels take too long to set up at those sizes");
  } else {
    document.timings = run_google_benchmarks(options, line.google_flags);
    require(!document.timings.empty() || call.stop.stop_requested() || (line.json.empty() && !old),
            "nothing was timed, so there is nothing for --json or --baseline");
  }
  if (old && !call.stop.stop_requested()) guard_against(*old, call, std::move(options), document);
}

}  // namespace firmly::detail
