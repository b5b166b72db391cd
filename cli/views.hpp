#pragma once

#include <firmly/cli/command_line.hpp>
#include <firmly/reports/document.hpp>
#include <firmly/reports/output_file.hpp>

#include <functional>

namespace firmly::detail {

/// The files that a command line asks for, and the terminal.
class Views {
 public:
  /// Throws before any work is done if a path cannot be written, or is wanted for two things.
  explicit Views(const CommandLine& line);

  /// Tries every file even if one fails, so that as little as possible is lost, and then throws the first
  /// failure.
  void write(const Document& document) const;

 private:
  /// Gives nothing if the file is to be left alone.
  using Render = std::function<std::optional<std::string>(const Document&)>;
  struct View {
    OutputFile file;
    Render render;
  };
  std::vector<View> views_;
  std::string page_;  ///< The path of the report, to be named last.
  std::string figures_;
  bool verbose_;
  bool only_findings_;  ///< Standard output belongs to Google Benchmark.
};

}  // namespace firmly::detail
