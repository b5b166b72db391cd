#include <firmly/cli/team.hpp>
#include <firmly/reports/text.hpp>

#include <cstdio>

namespace firmly::detail {

int Team::fail(const std::string& message) {
  constexpr int bad_input_status = 2;
  static_cast<void>(std::fputs(("firmly: " + printable_lines(message) + "\n").c_str(), stderr));
  return bad_input_status;
}

}  // namespace firmly::detail
