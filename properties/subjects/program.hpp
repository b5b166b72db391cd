#pragma once

#include <firmly/theory/subject.hpp>

#include <stop_token>

namespace firmly {

struct ProgramOptions {
  double timeout = 10;  ///< Seconds for one call.
  std::stop_token stop{};
};

/// The subject that a shell command serves over the protocol. The program is started again after a crash or a
/// hang, a limited number of times, and killed with all that it started when the last copy of the subject
/// goes. Throws std::runtime_error if it does not start or describe itself.
Subject from_program(const std::string& command, const ProgramOptions& options = {});

}  // namespace firmly
