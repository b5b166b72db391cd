#include <firmly/benchmarks/checking_speed.hpp>
#include <firmly/benchmarks/micro.hpp>
#include <firmly/cli/commands.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>

namespace firmly::detail {

void bench_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const std::string pattern = line.operands.empty() ? "*" : line.operands.front();
  std::vector<std::string> known = microbenchmark_names();
  const bool times_kernels =
      std::ranges::any_of(known, [&](const std::string& name) { return matches(pattern, name); });
  known.emplace_back(checking_benchmark);
  require_matches("benchmark", {pattern}, known);
  if (times_kernels) {
    document.timings = run_microbenchmarks({.pattern = pattern,
                                            .seed = line.seed,
                                            .stop = call.stop,
                                            .progress = call.progress("timing kernels")});
  }
  if (matches(pattern, checking_benchmark) && !call.stop.stop_requested()) {
    call.progress("timing the checker");
    std::ranges::move(time_checking(line.seed), std::back_inserter(document.timings));
  }
}

}  // namespace firmly::detail
