#include <firmly/cli/commands.hpp>
#include <firmly/properties/rates/observe.hpp>

namespace firmly::detail {

void rates_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  call.progress("observing rates");
  merge(document, observe_convergence({.methods = line.methods,
                                       .problems = line.problems,
                                       .iterations = line.iterations.value_or(RateOptions{}.iterations),
                                       .seed = line.seed,
                                       .stop = call.stop}));
}

}  // namespace firmly::detail
