#pragma once

// Only command_line.cpp includes this, since CLI11 is slow to compile.

#include <firmly/cli/command_line.hpp>
#include <firmly/theory/require.hpp>

#include <fast_float/fast_float.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

namespace firmly::detail {

/// Declares the flags of one command. Numbers are read here, so that each error names the flag and its range.
class Flags {
 public:
  Flags(CLI::App& program, CommandLine& line, const std::string& name, const std::string& summary)
      : command_(program.add_subcommand(name, summary)), line_(line) {}

  CLI::Option* operands(const std::string& name, const std::string& help) {
    return command_->add_option(name, line_.operands, help)->type_name("");
  }

  /// A flag, or an operand, that stands at most once, where other commands take several.
  CLI::Option* single(const std::string& flag, const std::string& type, std::vector<std::string>& values,
                      const std::string& help) {
    return read(flag, type, help, [&values](const std::string& word) { values = {word}; });
  }

  CLI::Option* text(const std::string& flag, const std::string& type, std::string& value,
                    const std::string& help) {
    return read(flag, type, help, [flag, &value](const std::string& word) {
      require(!word.empty(), "{} must not be empty", flag);
      value = word;
    });
  }

  CLI::Option* repeated(const std::string& flag, const std::string& type, std::vector<std::string>& values,
                        const std::string& help) {
    return command_->add_option(flag, values, help + "; may be repeated")
        ->type_name(type)
        ->allow_extra_args(false);
  }

  template <class Target>
  CLI::Option* whole(const std::string& flag, Target& value, std::uint64_t least, std::uint64_t most,
                     const std::string& help) {
    return read(flag, "N", help, [=, &value](const std::string& word) {
      const auto number = to_whole(flag, word);
      require(number && *number >= least && *number <= most,
              "{} must be a whole number from {} to {}; got {}", flag, least, most, word);
      value = *number;
    });
  }

  CLI::Option* real(const std::string& flag, const std::string& type, std::optional<double>& value,
                    const std::string& help) {
    return read(flag, type, help, [flag, &value](const std::string& word) { value = to_real(flag, word); });
  }

  /// A number, or a quotient of two.
  CLI::Option* fraction(const std::string& flag, const std::string& type, std::optional<double>& value,
                        const std::string& help) {
    return read(flag, type, help, [flag, &value](const std::string& word) {
      const std::size_t bar = word.find('/');
      const double divisor = bar == std::string::npos ? 1 : to_real(flag, word.substr(bar + 1));
      value = to_real(flag, word.substr(0, bar)) / divisor;
    });
  }

  CLI::Option* range(const std::string& flag, NamedRange& value, const std::string& help) {
    return read(flag, "NAME[=LOW:HIGH]", help, [flag, &value](const std::string& word) {
      const std::size_t sign = word.find('=');
      const std::size_t colon = word.find(':');
      const bool has_ends = sign != std::string::npos;
      value.name = word.substr(0, sign);
      require(!value.name.empty() && (colon == std::string::npos ? !has_ends : sign < colon),
              "{} takes NAME or NAME=LOW:HIGH; got \"{}\"", flag, word);
      if (!has_ends) return;
      value.low = to_real(flag, word.substr(sign + 1, colon - sign - 1));
      value.high = to_real(flag, word.substr(colon + 1));
    });
  }

  /// Positive whole numbers between commas.
  CLI::Option* lengths(const std::string& flag, std::vector<std::int64_t>& values, const std::string& help) {
    return read(flag, "N[,N...]", help, [flag, &values](const std::string& word) {
      for (const double number : to_reals(flag, word)) {
        require(number >= 1 && number <= 1e8 && number == std::floor(number),
                "{} takes whole numbers from 1 to 1e8; got {}", flag, word);
        values.push_back(static_cast<std::int64_t>(number));
      }
    });
  }

  CLI::Option* toggle(const std::string& flag, bool& value, const std::string& help) {
    return command_->add_flag(flag, value, help);
  }

  /// A repeated flag of the form NAME=VALUE[,VALUE...].
  void assignments(const std::string& flag, const std::string& type, const std::string& help,
                   const std::function<void(const std::string&, const std::vector<double>&)>& store) {
    const auto read_all = [=](const std::vector<std::string>& words) {
      std::set<std::string> seen;
      for (const std::string& word : words) {
        const std::size_t sign = word.find('=');
        require(sign != 0 && sign != std::string::npos, "{} takes {}; got \"{}\"", flag, type, word);
        const std::string name = word.substr(0, sign);
        require(seen.insert(name).second, "{} gives {} twice", flag, name);
        store(name, to_reals(flag, word.substr(sign + 1)));
      }
    };
    command_->add_option_function<std::vector<std::string>>(flag, read_all, help + "; may be repeated")
        ->type_name(type)
        ->allow_extra_args(false);
  }

  void footer(const std::string& text) { command_->footer(text); }

  void seed() {
    read("--seed", "N|random", "One seed gives one result (default 1)",
         [&line = line_](const std::string& word) {
           line.fresh_seed = word == "random";
           if (line.fresh_seed) return;
           require(word.find_first_of("0123456789") != std::string::npos,
                   "--seed takes a number, or random; got \"{}\"", word);
           const auto number = to_whole("--seed", word);
           require(number.has_value(), "--seed must be a whole number from 0 to {}; got {}", UINT64_MAX,
                   word);
           line.seed = *number;
         });
  }

  CLI::Option* time_budget() {
    return read("--time-budget", "SECONDS", "A limit that the laws share; with --cases 1e9 they use it up",
                [&line = line_](const std::string& word) {
                  line.time_budget = to_real("--time-budget", word);
                  require(*line.time_budget > 0, "--time-budget must be positive; got {}", word);
                });
  }

  CLI::Option* known_failures() {
    return text("--known-failures", "FILE", line_.known_failures,
                "Lines of [SUBJECT] LAW: their violations are no findings, and their repair is one");
  }

  void jobs() { whole("--jobs", line_.jobs, 1, 1024, "Threads (default: one on each core)"); }

  CLI::Option* shard() {
    return read("--shard", "I/N", "Do only part I of N, from 1; firmly report merges the parts",
                [&line = line_](const std::string& word) {
                  const std::size_t bar = word.find('/');
                  const auto part = [](const std::string& digits) {
                    const bool is_whole = !digits.empty() && digits.size() <= 9 &&
                                          digits.find_first_not_of("0123456789") == std::string::npos;
                    return is_whole ? std::stoll(digits) : 0;
                  };
                  line.shard = part(word.substr(0, bar));
                  line.shards = bar == std::string::npos ? 0 : part(word.substr(bar + 1));
                  require(line.shard >= 1 && line.shard <= line.shards,
                          "--shard takes I/N with I from 1 to N, such as 2/8; got \"{}\"", word);
                });
  }

  void limits() {
    whole("--max-dimension", line_.max_dimension, 1, INT32_MAX,
          "The limit on rows and columns of the data (default 1e8)");
    whole("--max-bytes", line_.max_bytes, 1, INT64_MAX,
          "The limit on a file after decompression (default 4e9)");
  }

  /// How to read a delimited table.
  std::vector<CLI::Option*> table() {
    return {repeated("--column", "COLUMN", line_.columns,
                     "Keep this column: a name, a pattern or a position from 1"),
            repeated("--drop", "COLUMN", line_.drop, "Leave this column out"),
            read("--delimiter", "MARK", "One character, tab or blank (default: by the content)",
                 [&line = line_](const std::string& word) {
                   const std::string mark = word == "tab" ? "\t" : word;
                   require(mark.size() == 1 || mark == "blank",
                           "--delimiter takes one character, tab or blank; got \"{}\"", word);
                   line.delimiter = mark == "blank" ? ' ' : mark.front();
                 }),
            read("--decimal", "MARK", "The decimal mark, . or , (default: by the content)",
                 [&line = line_](const std::string& word) {
                   require(word == "." || word == ",", "--decimal takes . or ,; got \"{}\"", word);
                   line.decimal = word.front();
                 }),
            read("--header", "yes|no", "Whether the table has a header (default: by the content)",
                 [&line = line_](const std::string& word) {
                   require(word == "yes" || word == "no", "--header takes yes or no; got \"{}\"", word);
                   line.header = word == "yes";
                 })};
  }

  void views() {
    const std::string group = "Output (- is standard output)";
    text("--json", "FILE", line_.json, "The result document")->group(group);
    text("--html", "FILE", line_.html, "A self-contained page")->group(group);
    text("--figures", "DIR", line_.figures, "Each figure of the page, as SVG and CSV")->group(group);
    text("--junit", "FILE", line_.junit, "JUnit XML, for CI")->group(group);
    text("--csv", "FILE", line_.csv, "A table")->group(group);
    toggle("-v,--verbose", line_.verbose, "Show every law and whole vectors on the terminal")->group(group);
  }

 private:
  static double to_real(const std::string& flag, const std::string& word) {
    double number = 0;
    const auto [end, error] = fast_float::from_chars(word.data(), word.data() + word.size(), number);
    require(error == std::errc() && end == word.data() + word.size() && !std::isnan(number),
            "{} takes a number; got \"{}\"", flag, word);
    return number;
  }

  static std::vector<double> to_reals(const std::string& flag, const std::string& list) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= list.size();) {
      const std::size_t end = std::min(list.find(',', start), list.size());
      numbers.push_back(to_real(flag, list.substr(start, end - start)));
      start = end + 1;
    }
    return numbers;
  }

  /// All 64 bits, or a form such as 1e6.
  static std::optional<std::uint64_t> to_whole(const std::string& flag, const std::string& word) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (error == std::errc() && end == word.data() + word.size()) return number;
    const double real = to_real(flag, word);
    return real >= 0 && real < 0x1p63 && real == std::floor(real)
               ? std::optional(static_cast<std::uint64_t>(real))
               : std::nullopt;
  }

  CLI::Option* read(const std::string& flag, const std::string& type, const std::string& help,
                    const std::function<void(const std::string&)>& store) {
    return command_->add_option_function<std::string>(flag, store, help)->type_name(type);
  }

  CLI::App* command_;
  CommandLine& line_;
};

}  // namespace firmly::detail
