#include <firmly/cli/commands.hpp>
#include <firmly/properties/constants/profile.hpp>
#include <firmly/properties/mutation/method_mutants.hpp>
#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/sampling/known_failures.hpp>
#include <firmly/properties/sampling/time_sharing.hpp>
#include <firmly/properties/subjects/program.hpp>
#include <firmly/properties/verify.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <condition_variable>
#include <thread>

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
  if (line.false_claims) command += " --false-claims";
  if (!line.against.empty()) command += " --against " + for_shell(line.against);
  for (const std::string& parameter : line.with) command += " --with " + for_shell(parameter);
  if (line.timeout) command += fmt::format(" --timeout {}", *line.timeout);
  if (!line.save.empty() && line.save != "-")
    return command + " --replay " + for_shell(line.save) + " --cases 0";
  if (check.law != "finite-output") {
    command += " --law " + check.law;
  } else {  // A failed call may have turned up under any law that ran.
    for (const std::string& law : line.laws) command += " --law " + for_shell(law);
  }
  if (!line.replay.empty()) command += " --replay " + for_shell(line.replay);
  if (const auto cases = line.time_budget ? check.violation->found_within : line.cases)
    command += fmt::format(" --cases {}", *cases);
  return command + fmt::format(" --seed {}", line.seed);
}

std::optional<Subject> reference_of(const CommandLine& line) {
  if (line.against.empty()) return std::nullopt;
  Recipe recipe = parse_recipe(line.against);
  for (const std::string& parameter : line.with) recipe.parameters.push_back(parse_parameter(parameter));
  return build(recipe);
}

/// Lines end in LF, CRLF or CR.
std::vector<std::string> known_failure_lines(const std::string& path) {
  if (path.empty()) return {};
  const std::string text = read_text_file(path, 64'000'000);
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
  }
  return lines;
}

/// A file that this run is to create has no cases yet. Any other that is missing is a mistake.
std::string stored_cases_of(const CommandLine& line) {
  if (line.replay.empty() || line.save.empty() || std::filesystem::exists(line.replay)) return line.replay;
  const auto whole = [](const std::string& path) {
    return std::filesystem::absolute(path).lexically_normal();
  };
  return whole(line.replay) == whole(line.save) ? "" : line.replay;
}

/// The profiles that are finished by the cutoff.
std::vector<Profile> profiles_until(const Cutoff& cutoff, const std::vector<Target>& targets,
                                    RunOptions options) {
  if (cutoff.passed()) return {};
  std::stop_source stop;
  const std::stop_callback on_interrupt(options.stop, [&] { stop.request_stop(); });
  const std::jthread timer([&](const std::stop_token& finished) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(
        lock, finished, std::chrono::duration<double>(std::min(cutoff.left(), 1e6)), [] { return false; });
    stop.request_stop();
  });
  options.stop = stop.get_token();
  return measure_profiles(targets, options);
}

void verify_into(const Invocation& call, Document& document) {
  const CommandLine& line = call.line;
  const Cutoff end(line.time_budget.value_or(std::numeric_limits<double>::infinity()));
  VerifyOptions options{.laws = line.laws,
                        .skip = line.skip,
                        .replay = stored_cases_of(line),
                        .against = reference_of(line),
                        .run = {.seed = line.seed,
                                .cases = line.cases,
                                .jobs = line.jobs,
                                .stop = call.stop,
                                .progress = call.progress("checking laws"),
                                .time_budget = line.time_budget},
                        .known_failures = known_failure_lines(line.known_failures),
                        .dealer = line.exec.empty() ? call.dealer : nullptr};
  std::vector<Check> checks;
  std::vector<Target> targets;
  if (line.false_claims) {
    checks = verify_false_claims(line.operands, options);
  } else if (line.exec.empty()) {
    for (const std::string& word : line.operands) {
      std::error_code unknown;
      if (word.find('.') != std::string::npos && std::filesystem::is_regular_file(word, unknown))
        throw std::invalid_argument(word + " is a file; check your own program by --exec \"COMMAND\"");
    }
    checks = verify_catalogue(line.operands, options);
    targets = catalogue_targets(line.operands);
    std::erase_if(targets, [&](const Target& target) {
      return !falls_here(call.dealer, Dealer::Piece::subject, target.name);
    });
  } else {
    const Subject subject = from_program(
        line.exec, {.timeout = line.timeout.value_or(ProgramOptions{}.timeout), .stop = call.stop});
    // The time that the program took to start counts too, but cannot leave the laws with none.
    if (line.time_budget) options.run.time_budget = std::max(end.left(), *line.time_budget / 2);
    checks = verify(subject, options);
    targets = {target_of(subject, options.against)};
  }
  for (Check& check : checks) {
    if (check.violation) check.violation->replay = replay_command(line, check);
    document.checks.push_back(check);
  }
  // A run of chosen laws or of stored cases wants nothing more, and a subject that fails its calls gets no
  // more of them.
  const bool fails_calls = !line.exec.empty() && std::ranges::any_of(checks, [](const Check& check) {
    return check.violation && check.law == "finite-output";
  });
  if (line.laws.empty() && line.cases != 0 && !fails_calls && !targets.empty()) {
    options.run.progress = call.progress("measuring constants");
    document.profiles =
        line.time_budget ? profiles_until(end, targets, options.run) : measure_profiles(targets, options.run);
  }
  if (line.mutate) {
    options.run.progress = call.progress("trying mutants");
    document.mutations = run_mutants(sound_targets(std::move(targets), checks), options);
    if (line.exec.empty() && !line.false_claims)
      std::ranges::move(run_method_mutants(line.operands, options), std::back_inserter(document.mutations));
  }
}

}  // namespace

void verify_command(const Invocation& call, Document& document) {
  if (!call.line.exec.empty() && !call.is_first()) return;  // A program is one subject.
  try {
    verify_into(call, document);
  } catch (const BadKnownFailure& error) {
    throw std::invalid_argument(fmt::format("{}:{}: {}", call.line.known_failures, error.line, error.what()));
  }
}

}  // namespace firmly::detail
