#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace firmly::detail {

/// NAME, or NAME=LOW:HIGH.
struct NamedRange {
  std::string name;
  std::optional<double> low, high;
};

/// What the user asked for. Each command reads the members that its flags set.
struct CommandLine {
  std::string command;
  std::vector<std::string> operands;  ///< Files, names or patterns.

  std::string json, html, junit, csv, figures;
  std::uint64_t seed = 1;
  bool fresh_seed = false;
  int jobs = 0;
  std::int64_t shard = 1, shards = 1;
  bool verbose = false;

  std::string exec;
  std::vector<std::string> laws, skip;
  std::optional<std::int64_t> cases;
  std::optional<double> timeout, time_budget;
  std::string save, replay, known_failures;
  std::string against;
  std::vector<std::string> with;
  bool mutate = false;
  bool false_claims = false;

  std::vector<std::string> methods, problems;
  std::optional<std::int64_t> iterations, max_dimension, max_bytes;
  std::optional<double> lambda, tolerance, time_limit;
  std::string output;
  std::optional<double> step, relaxation;
  std::map<std::string, double, std::less<>> settings;
  std::map<std::string, std::vector<double>, std::less<>> parameters;
  std::string target, multipliers;
  bool intercept = false;
  bool relax = false;
  std::optional<std::int64_t> size, trials, repeats;
  std::vector<std::string> solvers;

  std::vector<std::int64_t> sizes;
  std::vector<std::string> shapes, peers;
  std::vector<std::string> google_flags;  ///< With any, Google Benchmark runs the kernels and prints.
  bool brief = false;
  std::string baseline;
  std::optional<double> least_effect;

  std::string measure;
  std::vector<std::string> assumptions;
  std::optional<double> claim;
  std::optional<std::int64_t> max_basis, points;
  NamedRange sweep;

  std::string trace, solution;
  std::optional<double> averaged, accuracy;
  std::optional<std::int64_t> digits;

  std::vector<std::string> columns, drop;
  std::optional<char> delimiter, decimal;
  std::optional<bool> header;
};

/// Returns nothing if the words ask for help or the version, which it has then printed.
/// Throws std::invalid_argument for bad usage, with the nearest name for an unknown one.
std::optional<CommandLine> parse_command_line(std::vector<std::string> words);

}  // namespace firmly::detail
