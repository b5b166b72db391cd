#include <firmly/cli/commands.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/output_file.hpp>

namespace firmly::detail {

void report_command(const Invocation& call, Document& document) {
  if (!call.line.operands.empty()) {
    document = {};  // The seed and the machine are those of the saved run.
    for (const std::string& path : call.line.operands)
      merge(document, parse_document(read_text_file(path), path));
    return;
  }
  const auto refute_false_claims = [](const Invocation& whole, Document& into) {
    CommandLine line = whole.line;
    line.false_claims = true;
    line.time_budget.reset();
    line.known_failures.clear();
    verify_command({line, whole.stop, whole.progress_line}, into);
  };
  const auto bench_briefly = [](const Invocation& whole, Document& into) {
    CommandLine line = whole.line;
    line.brief = true;
    bench_command({line, whole.stop, whole.progress_line}, into);
  };
  for (const auto part : {verify_command, +refute_false_claims, rates_command, survey_worst_cases,
                          compare_command, +bench_briefly}) {
    if (!call.stop.stop_requested()) part(call, document);
  }
}

}  // namespace firmly::detail
