#include <firmly/cli/commands.hpp>
#include <firmly/cli/shards.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/output_file.hpp>

namespace firmly::detail {

void report_command(const Invocation& call, Document& document) {
  if (!call.line.operands.empty()) {
    std::vector<Document> saved;
    saved.reserve(call.line.operands.size());
    for (const std::string& path : call.line.operands)
      saved.push_back(parse_document(read_text_file(path), path));
    document = merge_saved(call, std::move(saved));  // With the seed and the machine of the saved run.
    return;
  }
  const auto refute_false_claims = [](const Invocation& whole, Document& into) {
    CommandLine line = whole.line;
    line.false_claims = true;
    line.time_budget.reset();
    line.known_failures.clear();
    verify_command(whole.with(line), into);
  };
  const auto bench_briefly = [](const Invocation& whole, Document& into) {
    CommandLine line = whole.line;
    line.brief = true;
    if (falls_here(whole.dealer, Dealer::Piece::part, "bench")) bench_command(whole.with(line), into);
  };
  const auto find_worst_cases = [](const Invocation& whole, Document& into) {
    if (falls_here(whole.dealer, Dealer::Piece::part, "worst-case")) survey_worst_cases(whole, into);
  };
  for (const auto part : {verify_command, +refute_false_claims, rates_command, +find_worst_cases,
                          compare_command, +bench_briefly}) {
    if (!call.stop.stop_requested()) part(call, document);
  }
}

}  // namespace firmly::detail
