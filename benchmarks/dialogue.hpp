#pragma once

// Asking another program, one JSON object a line.

#include <firmly/properties/subjects/child_process.hpp>
#include <firmly/reports/json_tree.hpp>

#include <stdexcept>

namespace firmly::detail {

/// The program was still at work when it had to be stopped.
class OverdueReply : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The next line that is an object. Throws std::runtime_error, with the evidence, if the program reports an
/// error or ends, and OverdueReply if it is silent for this long.
JsonTree reply_to(ChildProcess& child, const std::string& request, double seconds);

/// Empty if the member is absent or null.
std::string text_member(const JsonTree& reply, std::string_view name);

}  // namespace firmly::detail
