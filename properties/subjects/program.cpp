#include <firmly/properties/laws/probe.hpp>
#include <firmly/properties/subjects/child_process.hpp>
#include <firmly/properties/subjects/program.hpp>
#include <firmly/properties/subjects/protocol.hpp>
#include <firmly/theory/require.hpp>

#include <map>

namespace firmly {
namespace detail {
namespace {

constexpr std::size_t longest_reply = 64U << 20U;

/// An oracle is no longer called after it has hung once or crashed this often, which leaves a few crashes for
/// shrinking. After `most_hangs` no oracle is.
constexpr int most_crashes = 16;
constexpr int most_hangs = 3;

class Program final : public Backend {
 public:
  Program(std::string command, ProgramOptions options)
      : command_(std::move(command)), options_(std::move(options)) {}

  Description start() {
    child_.emplace(command_, longest_reply, options_.stop);
    std::optional<Description> description;
    // Loading an interpreter and its libraries is no call, and a short time-out is not meant for it.
    const double allowance =
        restarting_ ? std::max(options_.timeout, ProgramOptions{}.timeout) : std::max(options_.timeout, 2.0);
    restarting_ = true;
    converse(std::string(describe_request), allowance,
             [&](std::string_view line) { return (description = read_description(line)).has_value(); });
    return description.value_or(Description{});
  }

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    if (!abandoned_.empty()) throw SubjectUnavailable(abandoned_);
    if (const auto reason = retired_.find(oracle); reason != retired_.end())
      throw SubjectUnavailable(reason->second);
    if (!child_) restart();
    const int hangs_before = hangs_;
    try {
      converse(oracle_request(oracle, x, step), options_.timeout,
               [&](std::string_view line) { return read_answer(line, oracle, out); });
    } catch (const SubjectLost&) {
      if (hangs_ > hangs_before)
        retired_[oracle] = fmt::format("{} was no longer called after it hung", to_string(oracle));
      if (++crashes_[oracle] == most_crashes)
        retired_[oracle] =
            fmt::format("{} was no longer called after {} crashes", to_string(oracle), most_crashes);
      if (hangs_ == most_hangs)
        abandoned_ = fmt::format("the program was no longer called after {} hangs", most_hangs);
      throw;
    }
  }

 private:
  void restart() {
    try {
      start();
    } catch (const std::exception& error) {
      child_.reset();
      throw SubjectUnavailable(abandoned_ = fmt::format("the program did not start again: {}", error.what()));
    }
  }

  /// Sends a request, and offers each line to `is_reply` until it takes one.
  void converse(std::string request, double seconds, const std::function<bool(std::string_view)>& is_reply) {
    if (!child_) throw SubjectUnavailable("the program is not running");
    ChildProcess& child = *child_;
    const auto deadline =
        std::chrono::steady_clock::now() + std::chrono::duration_cast<std::chrono::steady_clock::duration>(
                                               std::chrono::duration<double>(seconds));
    child.send(std::move(request));
    std::string stray;
    ChildProcess::Status status{};
    while ((status = child.read_line(line_, deadline)) == ChildProcess::Status::ready) {
      if (is_reply(line_)) return;
      if (line_.find_first_not_of(" \t\r") != std::string::npos) stray = line_.substr(0, 200);
    }
    if (status == ChildProcess::Status::interrupted)
      throw SubjectUnavailable(abandoned_ = "the run was interrupted");

    const bool ended = status == ChildProcess::Status::ended;
    std::string message = "the program " + child.finish(std::chrono::milliseconds(ended ? 1000 : 0));
    if (!ended) {
      ++hangs_;
      message = status == ChildProcess::Status::timed_out
                    ? fmt::format(
                          "no reply within {} s. If the program is just slow, raise --timeout; it must flush "
                          "its output after each line",
                          seconds)
                    : "the reply is longer than the limit of 64 MB for a line";
    }
    if (!stray.empty()) message += "\nits last line of output, which is no reply: " + stray;
    if (const std::string tail = child.error_tail(); !tail.empty())
      message += "\nthe end of its standard error:\n" + tail;
    child_.reset();
    throw SubjectLost(message);
  }

  std::string command_;
  ProgramOptions options_;
  std::optional<ChildProcess> child_;
  bool restarting_ = false;
  std::string line_;
  int hangs_ = 0;
  std::map<Oracle, int> crashes_;
  std::map<Oracle, std::string> retired_;
  std::string abandoned_;
};

}  // namespace
}  // namespace detail

Subject from_program(const std::string& command, const ProgramOptions& options) {
  detail::require(options.timeout > 0 && options.timeout <= 1e6,
                  "the time-out must be positive and at most 1e6 seconds; got {}", options.timeout);
  const auto program = std::make_shared<detail::Program>(command, options);
  try {
    return {program->start(), program};
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("\"{}\" did not describe itself: {}", command, error.what()));
  }
}

}  // namespace firmly
