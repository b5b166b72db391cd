#include <firmly/cli/command_line.hpp>
#include <firmly/cli/flags.hpp>
#include <firmly/properties/sampling/run_options.hpp>
#include <firmly/reports/document.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

void declare_report(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "report",
              "Verify, rates, worst-case, compare and bench in one page; or merge saved results");
  CLI::Option* saved = flags.operands("RESULT.json", "Saved results to merge, instead of running anything");
  flags.time_budget()->description("A limit on the part that checks laws")->excludes(saved);
  flags.known_failures()->excludes(saved);
  flags.shard()->excludes(saved);
  flags.seed();
  flags.jobs();
  flags.views();
}

void declare_list(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "list", "List what firmly knows, or explain one thing");
  flags.single(
      "WHAT", "", line.operands,
      "functions, sets, operators, maps, linear-maps, laws, methods, problems or false-claims; or one name");
  flags.views();
}

void declare_verify(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "verify", "Check the laws on your own program, or on the catalogue");
  CLI::Option* patterns =
      flags.operands("PATTERN", "Entries, methods or problems, with * and ? (default: all)");
  CLI::Option* exec =
      flags.text("--exec", "CMD", line.exec, "A shell command that serves a subject over the protocol")
          ->excludes(patterns);
  CLI::Option* against =
      flags.text("--against", "NAME", line.against, "A catalogue entry that the program must agree with")
          ->needs(exec);
  flags.repeated("--with", "PARAMETER=VALUE", line.with, "A parameter of that entry")->needs(against);
  CLI::Option* mutate =
      flags.toggle("--mutate", line.mutate, "Put small faults in, and say which of them the laws catch");
  CLI::Option* false_claims =
      flags.toggle("--false-claims", line.false_claims, "Refute the known false claims instead")
          ->excludes(exec)
          ->excludes(mutate);
  flags.repeated("--law", "LAW", line.laws, "Run only this law");
  flags.repeated("--skip", "LAW", line.skip, "Leave this law out");
  flags.whole("--cases", line.cases, 0, 1'000'000'000'000, "Cases for each law (default: some hundreds)");
  flags.real("--timeout", "SECONDS", line.timeout, "For one call to the program (default 10)")->needs(exec);
  flags.text("--save", "FILE", line.save, "Add the counterexamples to this replay file");
  flags.text("--replay", "FILE|DIR", line.replay, "Run these stored cases first; with --cases 0, only them");
  flags.known_failures()->excludes(false_claims);
  flags.time_budget()->excludes(mutate);  // A mutant that outlives a budget says nothing about the laws.
  flags.shard();
  flags.seed();
  flags.jobs();
  flags.views();
}

void declare_rates(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "rates", "Hold observed convergence against the proved bounds");
  flags.operands("FILE", "")->group("");  // Only so that it can be refused with advice.
  CLI::Option* trace =
      flags.text("--trace", "FILE", line.trace, "Your solver's iterates, one a row: a table or .npy");
  CLI::Option* exec =
      flags.text("--exec", "CMD", line.exec, "A shell command that serves a map to iterate")->excludes(trace);
  for (CLI::Option* built_in :
       {flags.repeated("--method", "METHOD", line.methods, "Only this method"),
        flags.repeated("--problem", "PROBLEM", line.problems, "Only this planted problem"),
        flags.real("--step", "T", line.step, "The step of the chosen methods (default: from the claims)"),
        flags.real("--relaxation", "R", line.relaxation, "Their relaxation")}) {
    built_in->excludes(trace)->excludes(exec);
  }
  flags.whole("--iterations", line.iterations, 1, 100'000'000, "The length of each run")->excludes(trace);
  flags.fraction("--averaged", "THETA", line.averaged,
                 "The claim on your iteration: in (0, 1], such as 0.5 or 2/3, where 1 is nonexpansive");
  flags.text("--solution", "FILE", line.solution, "A fixed point of it, as a row or a column");
  flags
      .real("--accuracy", "E", line.accuracy,
            "The relative error of its steps (default: by the type of the numbers)")
      ->needs(trace);
  flags.whole("--digits", line.digits, 1, 17, "The files are good to so many digits (default: as they look)");
  flags.real("--timeout", "SECONDS", line.timeout, "For one call to the program (default 10)")->needs(exec);
  for (CLI::Option* option : flags.table()) option->needs(trace);
  flags.shard();
  flags.limits();
  flags.seed();
  flags.views();
}

void declare_settings(Flags& flags, CommandLine& line, const std::string& step_help) {
  flags.real("--step", "T", line.step, step_help);
  flags.real("--relaxation", "R", line.relaxation, "Its relaxation");
  flags.assignments("--set", "NAME=VALUE", "Another of its settings",
                    [&line](const std::string& name, const std::vector<double>& values) {
                      require(values.size() == 1, "--set takes one number for {}", name);
                      line.settings[name] = values.front();
                    });
}

void declare_worst_case(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "worst-case", "Find the exact worst case of a method over a class of problems");
  flags.single("METHOD", "", line.methods, "One of firmly list methods")->required();
  flags.whole("--iterations", line.iterations, 1, INT32_MAX, "The number of steps")->required();
  flags.text("--measure", "M", line.measure, "What is bounded after them: see below")->required();
  declare_settings(flags, line, "The step, admissible or not (default: from the claims)");
  flags.repeated("--assume", "PART.CLAIM=VALUE", line.assumptions, "As in A.smooth=1 or B.convex");
  flags.fraction("--claim", "X", line.claim, "A bound such as 0.05 or 1/22: exit with 1 unless it is proved");
  flags.whole("--max-basis", line.max_basis, 1, INT32_MAX, "The limit on basis vectors (default 200)");
  CLI::Option* sweep = flags.range("--sweep", line.sweep, "Find the best value of a setting, such as step");
  flags.whole("--points", line.points, 3, 10'000, "The values in the sweep (default 24)")->needs(sweep);
  flags.footer(
      "Measures, from a start at distance 1 of a solution, where z is the state and x the answer:\n"
      "  function-gap       F(xₙ) − F(x*)\n"
      "  best-function-gap  the least of these from 0 to n\n"
      "  distance           ‖zₙ − z*‖²\n"
      "  error              ‖xₙ − x*‖²\n"
      "  step               ‖zₙ − zₙ₋₁‖²\n"
      "  residual           ‖xₙ − Txₙ‖² for a map, ‖Axₙ‖² for an operator\n"
      "  contraction        ‖zₙ − z′ₙ‖² for two starts at distance 1 of each other\n"
      "Claims:\n"
      "  functions          convex, smooth=L, strongly_convex=MU, lipschitz=M, indicator\n"
      "  operators          monotone, strongly_monotone=MU, cocoercive=BETA, lipschitz=L\n"
      "  maps               averaged=THETA, lipschitz=L\n"
      "  linear maps        norm=M\n"
      "firmly list METHOD names the parts of a method.");
  flags.views();
}

void declare_problem(Flags& flags, CommandLine& line) {
  flags.real("--lambda", "X", line.lambda, "The weight of the penalty (default: see firmly list PROBLEM)");
  flags.assignments("--with", "NAME=VALUE[,VALUE...]", "Another parameter of the class",
                    [&line](const std::string& name, const std::vector<double>& values) {
                      line.parameters[name] = values;
                    });
  flags.toggle("--intercept", line.intercept, "Fit an unpenalised intercept, as the last unknown");
  flags.toggle("--relax", line.relax, "Treat integer variables as continuous");
  flags.whole("--size", line.size, 1, INT32_MAX, "About the number of unknowns of a generated problem");
  flags.text("--target", "COLUMN", line.target, "The column of a table that holds the targets or labels");
  flags.table();
  flags.real("--tol", "E", line.tolerance, "On the relative KKT residuals and gap (default 1e-6)");
  flags.limits();
  flags.seed();
  flags.views();
}

void declare_solving(Flags& flags, CommandLine& line) {
  flags.real("--time-limit", "SECONDS", line.time_limit, "For one solve");
  flags.whole("--iterations", line.iterations, 1, INT64_MAX, "The iteration limit");
  declare_settings(flags, line, "The step of a plain method (default: from the claims)");
  declare_problem(flags, line);
}

void declare_solve(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "solve", "Solve one problem, and certify the answer");
  flags.single("FILE", "", line.operands, "The data (default: a generated problem)");
  flags.single("--problem", "PROBLEM", line.problems, "The problem class");
  flags.single("--method", "METHOD", line.methods, "The method (default: one that suits the data)");
  flags.text("--output", "FILE", line.output, "Write the solution as text, or as .npy, .png or .pgm");
  declare_solving(flags, line);
}

void declare_kkt(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "kkt", "Judge anyone's answer to a problem");
  flags.single("FILE", "", line.operands, "The data (default: a generated problem)");
  flags.text("--solution", "FILE", line.solution, "A row, a column, .npy, names with values, or a result")
      ->required();
  flags.text("--multipliers", "FILE", line.multipliers, "A row, a column or .npy (default: found from x)");
  flags.single("--problem", "PROBLEM", line.problems, "The problem class");
  declare_problem(flags, line);
}

void declare_compare(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "compare", "Run several methods to one accuracy");
  flags.operands("FILE", "Data files, or folders of them (default: generated problems)");
  flags.repeated("--problem", "PROBLEM", line.problems, "The problem class");
  flags.repeated("--method", "METHOD", line.methods,
                 "Only this method, or default for the one that solve picks");
  flags.repeated("--solver", "NAME=CMD", line.solvers, "A shell command that serves an outside solver");
  flags.whole("--tune", line.trials, 1, 25, "Steps that each plain method may try (default 1)");
  flags.whole("--repeats", line.repeats, 1, 1000, "Timings of each answer (default: up to 5)");
  flags.shard();
  declare_solving(flags, line);
}

void declare_bench(CLI::App& program, CommandLine& line) {
  Flags flags(program, line, "bench", "Time each kernel and a step of each method beside baselines");
  flags.operands("PATTERN", "Catalogue entries or methods, with * and ? (default: all, in some minutes)");
  flags.lengths("--sizes", line.sizes, "The lengths (default: 8 to 1e7, or until a call takes 0.1 s)");
  flags.repeated("--shape", "SHAPE", line.shapes,
                 "Only this input: uniform, dense, sparse, sorted, reversed or ties");
  flags.toggle("--brief", line.brief, "The short set of firmly report, in some seconds");
  flags.repeated("--peer", "NAME=CMD", line.peers, "A shell command that serves another library's kernels");
  CLI::Option* baseline = flags.text("--baseline", "OLD.json", line.baseline,
                                     "Exit with 1 if a kernel has become slower since this result");
  flags
      .real("--least-effect", "X", line.least_effect,
            "The least growth of a ratio that counts (default 0.15)")
      ->needs(baseline);
  flags.footer(
      "Google Benchmark's flags work too, as in --benchmark_filter=simplex --benchmark_format=json.");
  flags.seed();
  flags.views();
}

/// CLI11 would only say that the word was not expected.
void suggest_for_unknown_words(CLI::App& program, const std::vector<std::string>& words) {
  std::vector<std::string> known;
  for (const CLI::App* each : program.get_subcommands({})) known.push_back(each->get_name());
  if (words.front().starts_with('-')) return;
  if (std::ranges::count(known, words.front()) == 0)
    throw std::invalid_argument(unknown_name("command", words.front(), known));

  known.clear();
  const CLI::App* const command = program.get_subcommand(words.front());
  for (const CLI::Option* option : command->get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  for (const std::string& word : words) {
    const std::string flag = word.substr(0, word.find('='));
    if (flag.starts_with("--") && flag != "--" && std::ranges::count(known, flag) == 0) {
      for (const CLI::Option* option : command->get_options()) {
        require(!option->get_positional() || flag != "--" + CLI::ignore_case(option->get_name()),
                "{0} takes {1} without a flag, as in firmly {0} {1}", words.front(), option->get_name());
      }
      throw std::invalid_argument(unknown_name("flag of " + words.front(), flag, known));
    }
  }
}

}  // namespace

std::optional<CommandLine> parse_command_line(std::vector<std::string> words) {
  CommandLine line;
  CLI::App program(
      "firmly checks prox operators and splitting methods against their theorems, and times them.", "firmly");
  program.set_version_flag("--version", "firmly " + new_document(0).version);
  program.footer("Exit status: 0 all is well, 1 a finding, 2 bad usage or input.");
  program.require_subcommand(1, 1);
  for (const auto declare : {declare_report, declare_list, declare_verify, declare_rates, declare_worst_case,
                             declare_solve, declare_kkt, declare_compare, declare_bench}) {
    declare(program, line);
  }
  if (words.empty() || words.front() == "help") {
    words.erase(words.begin(), words.begin() + (words.empty() ? 0 : 1));
    words.emplace_back("--help");
  }
  if (words.front() == "bench") {
    const auto is_googles = [](const std::string& word) { return word.starts_with("--benchmark_"); };
    std::ranges::copy_if(words, std::back_inserter(line.google_flags), is_googles);
    std::erase_if(words, is_googles);
  }
  try {
    program.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    OutputFile("-").write(program.help());
    return std::nullopt;
  } catch (const CLI::CallForVersion& version) {
    OutputFile("-").write(std::string(version.what()) + "\n");
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    suggest_for_unknown_words(program, words);
    throw std::invalid_argument(fmt::format("{}; see --help", error.what()));
  }
  require(!line.fresh_seed || line.shards == 1, "shards need one seed: give --seed a number, not random");
  if (line.fresh_seed) line.seed = fresh_seed();
  line.command = program.get_subcommands().front()->get_name();
  return line;
}

}  // namespace firmly::detail
