#pragma once

#include <string>
#include <vector>

namespace firmly::detail {

class Interruption;
class Team;

/// The whole program, given the words after its name. Returns the exit status: 0 if all is well, 1 for a
/// finding, 2 for bad usage or input, and 128 plus the signal after an interruption.
int run_command_line(const std::vector<std::string>& words);

/// The same as one of a team, whose first process alone prints and writes. Without an interruption it makes
/// its own.
int run_command_line(const std::vector<std::string>& words, Team& team, const Interruption* interruption);

}  // namespace firmly::detail
