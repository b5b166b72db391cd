#pragma once

#include <firmly/benchmarks/rival.hpp>

namespace firmly::detail {

/// Another library's kernels, served by a shell command by the protocol of docs/comparing.md. The program
/// holds one workload at a time, so a rival serves until the next is asked for. Throws std::runtime_error if
/// the program fails, or if its answer differs from firmly's and it has not said so.
RivalSource program_as_rival(std::string name, std::string command);

}  // namespace firmly::detail
