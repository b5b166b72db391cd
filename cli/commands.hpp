#pragma once

// Each command fills its part of the result document.

#include <firmly/cli/command_line.hpp>
#include <firmly/cli/team.hpp>
#include <firmly/properties/sampling/dealer.hpp>
#include <firmly/reports/document.hpp>
#include <firmly/reports/progress.hpp>
#include <firmly/reports/text.hpp>

#include <cstdio>
#include <functional>
#include <stop_token>

namespace firmly::detail {

struct Invocation {
  const CommandLine& line;
  std::stop_token stop;
  ProgressLine& progress_line;
  Team& team;
  Dealer* dealer = nullptr;  ///< Null unless the work is spread over shards or ranks.

  /// The same run with other flags.
  Invocation with(const CommandLine& other) const { return {other, stop, progress_line, team, dealer}; }
  /// Whether work that cannot be divided falls to this process.
  bool is_first() const { return dealer == nullptr || dealer->is_first(); }

  /// A note on standard error, such as what was left out of a file.
  void tell(const std::string& note) const {
    if (!team.leads()) return;
    progress_line.clear();
    static_cast<void>(std::fputs(printable("firmly: " + note).append("\n").c_str(), stderr));
  }

  /// Shows this title, and returns a callback that shows progress under it.
  std::function<void(std::size_t, std::size_t)> progress(std::string stage) const {
    progress_line.show(stage, 0, 0);
    return [&shown = progress_line, stage = std::move(stage)](std::size_t done, std::size_t total) {
      shown.show(stage, done, total);
    };
  }
};

void list_command(const Invocation& call, Document& document);
void verify_command(const Invocation& call, Document& document);
void rates_command(const Invocation& call, Document& document);
void worst_case_command(const Invocation& call, Document& document);
void solve_command(const Invocation& call, Document& document);
void kkt_command(const Invocation& call, Document& document);
void compare_command(const Invocation& call, Document& document);
void bench_command(const Invocation& call, Document& document);
void report_command(const Invocation& call, Document& document);

/// Whether every rank takes part in the solve that this line asks for.
bool solves_together(const CommandLine& line);

/// The few quick worst cases of a whole report.
void survey_worst_cases(const Invocation& call, Document& document);

}  // namespace firmly::detail
