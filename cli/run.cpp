#include <firmly/cli/commands.hpp>
#include <firmly/cli/interruption.hpp>
#include <firmly/cli/run.hpp>
#include <firmly/cli/views.hpp>
#include <firmly/reports/text.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <algorithm>
#include <cstdio>
#include <map>

namespace firmly::detail {
namespace {

constexpr int finding_status = 1;
constexpr int bad_input_status = 2;

int complain(std::string_view message) {
  static_cast<void>(std::fputs(("firmly: " + printable_lines(message) + "\n").c_str(), stderr));
  return bad_input_status;
}

bool decided_nothing(const Document& document) {
  return std::ranges::none_of(document.checks, [](const Check& check) {
    return check.verdict == Verdict::holds || check.verdict == Verdict::violated;
  });
}

int execute(const CommandLine& line) {
  static const std::map<std::string, void (*)(const Invocation&, Document&)> commands{
      {"report", report_command}, {"list", list_command},   {"verify", verify_command},
      {"rates", rates_command},   {"solve", solve_command}, {"compare", compare_command},
      {"kkt", kkt_command},       {"bench", bench_command}, {"worst-case", worst_case_command}};
  kernels::thread_limit();  // Refuses a bad FIRMLY_THREADS before any work is done.
  const Views views(line);
  const Interruption interruption;
  Document document = new_document(line.seed);
  document.machine.simd = kernels::simd_target();
  try {
    ProgressLine progress;
    const Invocation call{line, interruption.token(), progress};
    // Said first, so that it is in the log of a job that is killed.
    if (line.fresh_seed) call.tell("this run has --seed " + std::to_string(line.seed));
    commands.at(line.command)(call, document);
  } catch (const std::exception&) {
    if (interruption.signal() == 0) throw;
  }
  document.interrupted = document.interrupted || interruption.signal() != 0;
  views.write(document);
  if (interruption.signal() != 0) return 128 + interruption.signal();
  if (has_findings(document)) return finding_status;
  if (line.command == "verify" && decided_nothing(document)) {
    if (line.time_budget && line.cases != 0)
      return complain("nothing could be checked: no law reached a verdict within the time budget");
    return complain(line.replay.empty() || line.cases != 0
                        ? "nothing could be checked: no law that was asked for reached a verdict"
                        : "nothing could be checked: no stored case fits the subject, the laws and the "
                          "reference (--against) of this run");
  }
  return 0;
}

}  // namespace

int run_command_line(const std::vector<std::string>& words) {
  try {
    const auto line = parse_command_line(words);
    return line ? execute(*line) : 0;
  } catch (const std::bad_alloc&) {
    return complain("out of memory");
  } catch (const std::exception& error) {
    return complain(error.what());
  }
}

}  // namespace firmly::detail
