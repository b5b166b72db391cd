#include <firmly/cli/commands.hpp>
#include <firmly/properties/subjects/program.hpp>
#include <firmly/properties/verify.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace firmly::detail {
namespace {

std::string for_shell(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("-_./=+,:").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  if (word.find_first_of("\"$`\\!") == std::string::npos) return '"' + word + '"';
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? R"('\'')" : std::string(1, c);
  return quoted + "'";
}

/// From the saved case if there is one, and otherwise from the seed.
std::string replay_command(const CommandLine& line, const Check& check) {
  std::string command =
      "firmly verify " + (line.exec.empty() ? for_shell(check.subject) : "--exec " + for_shell(line.exec));
  if (line.timeout) command += fmt::format(" --timeout {}", *line.timeout);
  if (!line.save.empty() && line.save != "-")
    return command + " --replay " + for_shell(line.save) + " --cases 0";
  if (check.law != "finite-output") {
    command += " --law " + check.law;
  } else {  // A failed call may have turned up under any law that ran.
    for (const std::string& law : line.laws) command += " --law " + for_shell(law);
  }
  if (!line.replay.empty()) command += " --replay " + for_shell(line.replay);
  if (line.cases) command += fmt::format(" --cases {}", *line.cases);
  return command + fmt::format(" --seed {}", line.seed);
}

}  // namespace

void verify_command(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const VerifyOptions options{.laws = line.laws,
                              .skip = line.skip,
                              .replay = line.replay,
                              .run = {.seed = line.seed,
                                      .cases = line.cases,
                                      .jobs = line.jobs,
                                      .stop = call.stop,
                                      .progress = call.progress("checking laws")}};
  if (line.exec.empty()) {
    document.checks = verify_catalogue(line.operands, options);
  } else {
    document.checks =
        verify(from_program(line.exec,
                            {.timeout = line.timeout.value_or(ProgramOptions{}.timeout), .stop = call.stop}),
               options);
  }
  for (Check& check : document.checks) {
    if (check.violation) check.violation->replay = replay_command(line, check);
  }
}

}  // namespace firmly::detail
