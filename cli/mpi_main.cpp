// firmly-mpi: the same program, with the ranks of MPI as its team. No other file knows of MPI.

#include <firmly/cli/interruption.hpp>
#include <firmly/cli/run.hpp>
#include <firmly/cli/team.hpp>

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <mutex>

namespace firmly::detail {
namespace {

using namespace std::chrono_literals;

/// MPI counts in ints.
constexpr std::size_t longest_message = 1U << 30U;

/// Sleeps as it waits, since MPI's own waits spin on a core that a rank with work left could use.
void wait_for_all() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;)
    std::this_thread::sleep_for(1ms);
}

void reduce_over_ranks(std::span<double> numbers, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE, operation,
                MPI_COMM_WORLD);
}

/// Of the next message from that rank with that tag.
std::string receive(int rank, int tag, MPI_Comm channel) {
  MPI_Status status;
  MPI_Probe(rank, tag, channel, &status);
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  std::string bytes(static_cast<std::size_t>(length), ' ');
  MPI_Recv(bytes.data(), length, MPI_CHAR, rank, tag, channel, MPI_STATUS_IGNORE);
  return bytes;
}

void send(std::string_view bytes, int rank, int tag, MPI_Comm channel) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, rank, tag, channel);
}

/// Errors and interrupts travel on a channel of their own, which a thread of each rank watches, so that they
/// arrive whether the others are at work or wait in a reduction.
class MpiTeam final : public Team {
 public:
  explicit MpiTeam(const Interruption& interruption) : interruption_(interruption) {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm_dup(MPI_COMM_WORLD, &alarms_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours_);
    MPI_Comm_free(&machine);
    watcher_ = std::jthread([this](const std::stop_token& closing) { watch(closing); });
  }

  RowShare share() const override {
    if (size_ == 1) return {};
    return {.process = rank_,
            .processes = size_,
            .sum = [](std::span<double> numbers) { reduce_over_ranks(numbers, MPI_SUM); },
            .greatest = [](std::span<double> numbers) { reduce_over_ranks(numbers, MPI_MAX); }};
  }

  int neighbours() const override { return neighbours_; }

  std::string broadcast(std::string bytes) override {
    int length = static_cast<int>(bytes.size());
    MPI_Bcast(&length, 1, MPI_INT, 0, MPI_COMM_WORLD);
    bytes.resize(static_cast<std::size_t>(length));
    MPI_Bcast(bytes.data(), length, MPI_CHAR, 0, MPI_COMM_WORLD);
    return bytes;
  }

  /// In pieces, of which the last is empty.
  std::vector<std::string> gather(std::string bytes) override {
    wait_for_all();
    if (rank_ != 0) {
      const std::string_view whole = bytes;
      for (std::size_t at = 0; at < whole.size(); at += longest_message)
        send(whole.substr(at, longest_message), 0, 0, MPI_COMM_WORLD);
      send("", 0, 0, MPI_COMM_WORLD);
      return {};
    }
    std::vector<std::string> all{std::move(bytes)};
    for (int rank = 1; rank < size_; ++rank) {
      all.emplace_back();
      for (std::string piece; !(piece = receive(rank, 0, MPI_COMM_WORLD)).empty();) all.back() += piece;
    }
    return all;
  }

  int fail(const std::string& message) override {
    if (size_ == 1) return Team::fail(message);
    if (rank_ == 0) end_all(message, 0ms);
    send(message, 0, error_tag, alarms_);
    for (;;) std::this_thread::sleep_for(1s);  // Rank 0 ends it.
  }

 private:
  static constexpr int error_tag = 1;
  static constexpr int interrupt_tag = 2;

  /// Only the first message is told. The pause lets this rank's work end its child processes.
  [[noreturn]] void end_all(const std::string& message, std::chrono::milliseconds pause) {
    ending_.lock();
    const int status = Team::fail(message);
    kill(getpid(), SIGTERM);
    std::this_thread::sleep_for(pause);
    MPI_Abort(MPI_COMM_WORLD, status);
    std::_Exit(status);
  }

  /// By way of rank 0.
  void pass_on_interrupt() const {
    if (rank_ != 0) return send("", 0, interrupt_tag, alarms_);
    for (int rank = 1; rank < size_; ++rank) send("", rank, interrupt_tag, alarms_);
  }

  void watch(const std::stop_token& closing) {
    for (bool passed_on = false; !closing.stop_requested(); std::this_thread::sleep_for(20ms)) {
      if (interruption_.signal() != 0 && !std::exchange(passed_on, true)) pass_on_interrupt();
      int arrived = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, alarms_, &arrived, &status);
      if (arrived == 0) continue;
      const std::string message = receive(status.MPI_SOURCE, status.MPI_TAG, alarms_);
      if (status.MPI_TAG == error_tag) {
        std::this_thread::sleep_for(200ms);  // An error that all ranks meet is better told without a rank.
        end_all("rank " + std::to_string(status.MPI_SOURCE) + ": " + message, 300ms);
      }
      if (interruption_.signal() == 0) kill(getpid(), SIGINT);
    }
  }

  const Interruption& interruption_;
  int rank_ = 0;
  int size_ = 1;
  int neighbours_ = 1;
  MPI_Comm alarms_ = MPI_COMM_NULL;
  std::mutex ending_;
  std::jthread watcher_;
};

int run_as_rank(const std::vector<std::string>& words, const Interruption& interruption) {
  MpiTeam team(interruption);
  const int status = run_command_line(words, team, &interruption);
  wait_for_all();  // mpirun ends every rank once one has left with a status, and rank 0 may still be writing.
  return status;
}

}  // namespace
}  // namespace firmly::detail

int main(int count, char** words) {
  using namespace firmly::detail;
  const Interruption interruption;  // Before MPI starts its threads.
  int threading = 0;
  MPI_Init_thread(&count, &words, MPI_THREAD_MULTIPLE, &threading);
  const int status = threading < MPI_THREAD_MULTIPLE
                         ? Team().fail("this MPI library lacks MPI_THREAD_MULTIPLE, which firmly-mpi needs")
                         : run_as_rank({words + 1, words + count}, interruption);
  MPI_Finalize();
  return status;
}
