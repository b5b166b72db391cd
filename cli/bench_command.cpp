#include <firmly/benchmarks/micro.hpp>
#include <firmly/cli/commands.hpp>

namespace firmly::detail {

void bench_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  document.timings = run_microbenchmarks({.pattern = line.operands.empty() ? "" : line.operands.front(),
                                          .seed = line.seed,
                                          .stop = call.stop,
                                          .progress = call.progress("timing kernels")});
}

}  // namespace firmly::detail
