#pragma once

#include <firmly/reports/document.hpp>

namespace firmly {

struct TerminalOptions {
  bool colour = false;   ///< Use ANSI colours.
  bool verbose = false;  ///< Show every law of every subject, and every counterexample with whole vectors.
};

/// Tables, then the findings, then a line that sums up. A document that only lists has no such line.
std::string to_terminal(const Document& document, TerminalOptions options = {});

}  // namespace firmly
