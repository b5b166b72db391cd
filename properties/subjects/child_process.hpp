#pragma once

#include <sys/types.h>

#include <chrono>
#include <stop_token>
#include <string>
#include <string_view>

namespace firmly::detail {

/// A shell command with pipes to its three streams. It runs in a process group of its own, all of which is
/// killed on destruction.
class ChildProcess {
 public:
  using Deadline = std::chrono::steady_clock::time_point;

  enum class Status { ready, ended, timed_out, line_too_long, interrupted };

  /// Throws std::system_error if no process can be made. A command that does not exist just ends.
  ChildProcess(const std::string& command, std::size_t longest_line, std::stop_token stop);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Queues text for its standard input. It is written while `read_line` waits, so that no pipe can block.
  void send(std::string text);

  /// The next line of its standard output, without the line end.
  Status read_line(std::string& line, Deadline deadline);

  /// Closes its input, gives it a moment to leave, and kills its group. Says how it ended, as in "exited with
  /// status 1".
  std::string finish(std::chrono::milliseconds grace);

  /// The last few lines of its standard error.
  std::string error_tail() const;

 private:
  class Descriptor {
   public:
    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(); }
    int get() const { return number_; }
    void reset(int number = -1);

   private:
    int number_ = -1;
  };

  void write_pending();
  /// Waits at most this long, and moves what it can. Returns whether anything happened.
  bool exchange(std::chrono::milliseconds wait);
  bool has_exited() const;

  pid_t id_ = -1;
  Descriptor input_, output_, errors_;
  std::size_t longest_line_;
  std::stop_token stop_;
  std::string pending_;
  std::size_t written_ = 0;
  std::string received_;
  std::size_t consumed_ = 0;
  std::string error_text_;
};

}  // namespace firmly::detail
