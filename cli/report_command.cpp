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
  for (const auto part : {verify_command, rates_command, compare_command, bench_command}) {
    if (!call.stop.stop_requested()) part(call, document);
  }
}

}  // namespace firmly::detail
