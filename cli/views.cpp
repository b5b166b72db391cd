#include <firmly/cli/solution_file.hpp>
#include <firmly/cli/views.hpp>
#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/figures.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>

namespace firmly::detail {
namespace {

bool wants_colour() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr && terminal != nullptr &&
         std::string_view(terminal) != "dumb";
}

bool same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  std::error_code unknown;
  if (std::filesystem::is_other(one, unknown)) return false;  // Such as /dev/null.
  return one.lexically_normal() == other.lexically_normal() ||
         std::filesystem::equivalent(one, other, unknown);
}

/// Makes the folder and a file in it, and removes what it made. Permissions alone do not tell.
bool can_hold_files(const std::filesystem::path& given) {
  const std::filesystem::path folder = std::filesystem::absolute(given).lexically_normal();
  std::error_code error;
  std::vector<std::filesystem::path> missing;
  for (auto path = folder; path.has_relative_path(); path = path.parent_path()) {
    if (std::filesystem::exists(std::filesystem::symlink_status(path, error))) break;
    missing.push_back(path);
  }
  bool can = true;
  try {
    std::filesystem::create_directories(folder);
    const OutputFile trial(folder / "figure.svg");
  } catch (const std::runtime_error&) {
    can = false;
  }
  for (const std::filesystem::path& path : missing) rmdir(path.c_str());
  return can;
}

/// Google Benchmark does not look whether what it printed was written.
void require_all_printed() {
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output: it is closed or full");
}

}  // namespace

Views::Views(const CommandLine& line)
    : figures_(line.figures), verbose_(line.verbose), only_findings_(!line.google_flags.empty()) {
  // A reader that leaves either stream must not cost the run its files.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  require(figures_.empty() || (figures_ != "-" && can_hold_files(figures_)),
          "--figures needs a folder that can be written to; got {}", figures_);
  std::vector<std::string> inputs{line.trace, line.solution, line.multipliers, line.baseline,
                                  line.known_failures};
  if (line.command == "solve" || line.command == "kkt" || line.command == "compare")
    inputs.insert(inputs.end(), line.operands.begin(), line.operands.end());
  const auto add = [&](const std::string& path, Render render) {
    if (path.empty()) return;
    require(path != "-" || !only_findings_,
            "two outputs go to standard output, where Google Benchmark prints");
    require(std::ranges::none_of(views_, [&](const View& view) { return same_file(view.file.path(), path); }),
            "two outputs go to {}", path == "-" ? "standard output" : path);
    require(figures_.empty() ||
                !same_file(std::filesystem::path(figures_) / "", std::filesystem::path(path) / ""),
            "two outputs go to {}", path);
    require(std::ranges::none_of(inputs, [&](const std::string& input) { return same_file(input, path); }),
            "{} is an input, and would be overwritten", path);
    views_.push_back({OutputFile(path), std::move(render)});
  };
  const bool report = line.command == "report";
  const bool all_three = report && line.operands.empty() && line.html.empty();
  const std::string html = report && line.html.empty() ? "firmly-report.html" : line.html;
  add(all_three && line.json.empty() ? "firmly-report.json" : line.json, to_json);
  add(all_three && line.junit.empty() ? "firmly-report.xml" : line.junit, to_junit);
  add(html, to_html);
  add(line.csv, to_csv);
  add(line.output, [path = line.output](const Document& document) { return solution_file(document, path); });
  add(line.save,
      [path = line.save](const Document& document) { return to_replay_file(document.checks, path); });
  if (!line.save.empty()) to_replay_file({}, line.save);  // Refuses now a file that holds something else.
  if (report && html != "-") page_ = std::filesystem::absolute(html).lexically_normal();
}

void Views::write(const Document& document) const {
  std::exception_ptr first_failure;
  const auto attempt = [&](const std::function<void()>& output) {
    try {
      output();
    } catch (const std::exception&) {
      if (!first_failure) first_failure = std::current_exception();
    }
  };
  for (const View& view : views_) {
    attempt([&] {
      if (const auto content = view.render(document)) view.file.write(*content);
    });
  }
  if (!figures_.empty()) attempt([&] { save_figures(document, figures_); });
  const std::string last_line = page_.empty() || first_failure ? "" : page_ + "\n";
  if (only_findings_) {
    attempt(require_all_printed);
    if (has_findings(document)) fmt::print(stderr, "{}", to_terminal(document));
  } else if (std::ranges::any_of(views_, [](const View& view) { return view.file.is_standard_output(); })) {
    fmt::print(stderr, "{}", last_line);
  } else {
    OutputFile("-").write(to_terminal(document, {.colour = wants_colour(), .verbose = verbose_}) + last_line);
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace firmly::detail
