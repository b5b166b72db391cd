#pragma once

#include <string>
#include <vector>

namespace firmly::detail {

/// The whole program, given the words after its name. Returns the exit status: 0 if all is well, 1 for a
/// finding, 2 for bad usage or input, and 128 plus the signal after an interruption.
int run_command_line(const std::vector<std::string>& words);

}  // namespace firmly::detail
