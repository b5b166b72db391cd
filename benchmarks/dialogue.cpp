#include <firmly/benchmarks/dialogue.hpp>
#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/reports/numbers.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

std::string text_member(const JsonTree& reply, std::string_view name) {
  const JsonTree* member = reply.find(name);
  if (member == nullptr || member->as<std::monostate>() != nullptr) return {};
  const auto* text = member->as<std::string>();
  return text != nullptr ? *text : excerpt(*member);
}

JsonTree reply_to(ChildProcess& child, const std::string& request, double seconds) {
  constexpr double longest_wait = 1e8;
  const auto deadline = std::chrono::steady_clock::now() +
                        std::chrono::milliseconds(std::llround(1000 * std::min(seconds, longest_wait)));
  child.send(request + "\n");
  std::string line;
  std::string stray;
  ChildProcess::Status status{};
  while ((status = child.read_line(line, deadline)) == ChildProcess::Status::ready) {
    const std::size_t first = line.find_first_not_of(" \t\r\xEF\xBB\xBF");
    if (first == std::string::npos) continue;
    if (line[first] == '{') {
      JsonTree reply = parse_loosely(line);
      const std::string error = text_member(reply, "error");
      if (!error.empty()) throw std::runtime_error("the program reports: " + error);
      return reply;
    }
    stray = line.substr(0, 200);
  }
  const bool ended = status == ChildProcess::Status::ended;
  const std::string ending = child.finish(std::chrono::milliseconds(ended ? 1000 : 0));
  std::string evidence = stray.empty() ? "" : "\nits last line of output, which is no reply: " + stray;
  if (const std::string tail = child.error_tail(); !tail.empty())
    evidence += "\nthe end of its standard error: " + tail;
  if (status == ChildProcess::Status::timed_out)
    throw OverdueReply("no reply within " + duration_text(seconds) + evidence);
  throw std::runtime_error(status == ChildProcess::Status::line_too_long
                               ? "the reply is longer than the limit of 64 MB for a line"
                               : "the program " + ending + evidence);
}

}  // namespace firmly::detail
