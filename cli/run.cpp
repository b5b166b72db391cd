#include <firmly/cli/commands.hpp>
#include <firmly/cli/interruption.hpp>
#include <firmly/cli/run.hpp>
#include <firmly/cli/shards.hpp>
#include <firmly/cli/views.hpp>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <unistd.h>

#include <algorithm>
#include <map>

namespace firmly::detail {
namespace {

constexpr int finding_status = 1;

bool spreads_its_work(const CommandLine& line) {
  return line.command == "verify" || line.command == "rates" || line.command == "compare" ||
         (line.command == "report" && line.operands.empty());
}

/// A rank has its share of its machine's cores.
std::size_t threads_of_rank(const Team& team) {
  const std::size_t limit = kernels::thread_limit();
  if (team.neighbours() == 1 || std::getenv("FIRMLY_THREADS") != nullptr) return limit;
  return std::clamp<std::size_t>(
      std::thread::hardware_concurrency() / static_cast<unsigned>(team.neighbours()), 1, limit);
}

/// What this process makes of the line. After an interrupt, what it had finished.
Document own_document(const CommandLine& line, Team& team, const Interruption& interruption) {
  static const std::map<std::string, void (*)(const Invocation&, Document&)> commands{
      {"report", report_command}, {"list", list_command},   {"verify", verify_command},
      {"rates", rates_command},   {"solve", solve_command}, {"compare", compare_command},
      {"kkt", kkt_command},       {"bench", bench_command}, {"worst-case", worst_case_command}};
  Document document = new_document(line.seed);
  document.machine.simd = kernels::simd_target();
  std::optional<Dealer> dealer;
  if (spreads_its_work(line) && (line.shards > 1 || !team.is_alone()))
    dealer.emplace(shard_of(line), team.share().process, team.share().processes);
  const bool in_step = !team.is_alone() && solves_together(line);
  try {
    ProgressLine progress(team.leads() ? STDERR_FILENO : -1);
    const Invocation call{line, interruption.token(), progress, team, dealer ? &*dealer : nullptr};
    // Said first, so that it is in the log of a job that is killed.
    if (line.fresh_seed) call.tell("this run has --seed " + std::to_string(line.seed));
    if (!team.is_alone() && !dealer && !in_step)
      call.tell("this " + line.command + " is not spread over ranks, so rank 0 runs it alone");
    if (dealer || in_step || team.leads()) commands.at(line.command)(call, document);
  } catch (const std::exception&) {
    if (interruption.signal() == 0 || in_step) throw;  // The other ranks would wait for this one for ever.
  }
  document.interrupted = document.interrupted || interruption.signal() != 0;
  if (dealer) document.shards = {dealer->shard()};
  return document;
}

/// For the first process, the document of all.
Document gather_documents(Team& team, const Document& own) {
  std::vector<Document> parts;
  for (const std::string& text : team.gather(to_json(own)))
    parts.push_back(parse_document(text, "the result of rank " + std::to_string(parts.size())));
  return parts.empty() ? Document{} : join_ranks(std::move(parts));
}

int status_of(const CommandLine& line, const Document& document, Team& team) {
  if (has_findings(document)) return finding_status;
  // A shard may get no subject that the chosen laws concern, or none at all.
  const bool has_every_subject = line.shards == 1 || (!line.exec.empty() && line.shard == 1);
  if (line.command != "verify" || !has_every_subject || decides_a_law(document)) return 0;
  if (line.time_budget && line.cases != 0)
    return team.fail("nothing could be checked: no law reached a verdict within the time budget");
  return team.fail(line.replay.empty() || line.cases != 0
                       ? "nothing could be checked: no law that was asked for reached a verdict"
                       : "nothing could be checked: no stored case fits the subject, the laws and the "
                         "reference (--against) of this run");
}

int execute(const std::vector<std::string>& words, Team& team, const Interruption* interruption) {
  const kernels::ThreadLimit threads(threads_of_rank(team));  // Refuses a bad FIRMLY_THREADS before any work.
  // The others start once the first has accepted the line and its outputs, and with its seed.
  std::optional<CommandLine> line = team.leads() ? parse_command_line(words) : std::nullopt;
  std::optional<Views> views;
  if (line) views.emplace(*line);
  const std::string seed = team.broadcast(line ? std::to_string(line->seed) : "");
  if (!team.leads() && !seed.empty()) line = parse_command_line(words);
  if (!line) return 0;
  line->seed = std::stoull(seed);

  std::optional<Interruption> own_interruption;
  if (interruption == nullptr) interruption = &own_interruption.emplace();
  Document document = own_document(*line, team, *interruption);
  const bool is_gathered = !team.is_alone() && spreads_its_work(*line);
  if (is_gathered) document = gather_documents(team, document);
  if (!views) return 0;
  views->write(document);
  if (interruption->signal() != 0) return 128 + interruption->signal();
  return is_gathered && document.interrupted ? 128 + SIGINT : status_of(*line, document, team);
}

}  // namespace

int run_command_line(const std::vector<std::string>& words, Team& team, const Interruption* interruption) {
  try {
    return execute(words, team, interruption);
  } catch (const std::bad_alloc&) {
    return team.fail("out of memory");
  } catch (const std::exception& error) {
    return team.fail(error.what());
  }
}

int run_command_line(const std::vector<std::string>& words) {
  Team alone;
  return run_command_line(words, alone, nullptr);
}

}  // namespace firmly::detail
