#include <firmly/properties/subjects/child_process.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

namespace firmly::detail {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

/// How long a wait goes on before the stop token and the child are looked at again.
constexpr milliseconds polling_slice{20};
constexpr milliseconds usual_grace{250};
constexpr std::size_t kept_error_bytes = 2000;
constexpr int kept_error_lines = 8;

/// write(2) without the SIGPIPE, whose handling belongs to the host program.
ssize_t write_quietly(int descriptor, std::string_view text) {
  sigset_t broken_pipe;
  sigset_t before;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
  const ssize_t written = write(descriptor, text.data(), text.size());
  const int error = errno;
  const timespec at_once{};
  if (written < std::ssize(text)) sigtimedwait(&broken_pipe, nullptr, &at_once);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = error;
  return written;
}

/// A simple command takes the shell's place, so that its own end is seen, and it dies if firmly is killed.
std::string in_place_of_shell(const std::string& command) {
  const std::size_t start = std::min(command.find_first_not_of(' '), command.size());
  const bool assigns = command.find('=') < command.find(' ', start);
  return assigns || command.find_first_of(";|&(){}`\n") != std::string::npos ? command : "exec " + command;
}

/// Between fork and exec, where only async-signal-safe calls are allowed.
[[noreturn]] void become(const char* command, const std::array<int, 3>& streams) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  static_cast<void>(std::signal(SIGPIPE, SIG_DFL));
  for (int stream = 0; stream < 3; ++stream) {
    dup2(streams[stream], stream);
    fcntl(stream, F_SETFD, 0);
  }
  execl("/bin/sh", "sh", "-c", command, nullptr);
  _exit(127);
}

}  // namespace

void ChildProcess::Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

ChildProcess::ChildProcess(const std::string& command, std::size_t longest_line, std::stop_token stop)
    : longest_line_(longest_line), stop_(std::move(stop)) {
  std::array<Descriptor, 3> theirs;
  const std::array ours{&input_, &output_, &errors_};
  for (std::size_t stream = 0; stream < 3; ++stream) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
      throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    ours[stream]->reset(ends[stream == 0 ? 1 : 0]);
    theirs[stream].reset(ends[stream == 0 ? 0 : 1]);
    fcntl(ours[stream]->get(), F_SETFL, O_NONBLOCK);
  }
  const std::string script = in_place_of_shell(command);
  id_ = fork();
  if (id_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (id_ == 0) become(script.c_str(), {theirs[0].get(), theirs[1].get(), theirs[2].get()});
  setpgid(id_, id_);  // From both sides, so that the group exists whichever runs first.
}

ChildProcess::~ChildProcess() { finish(usual_grace); }

void ChildProcess::send(std::string text) {
  pending_ = pending_.size() > written_ ? pending_.substr(written_) + text : std::move(text);
  written_ = 0;
  write_pending();
}

void ChildProcess::write_pending() {
  if (input_.get() < 0 || written_ == pending_.size()) return;
  const ssize_t written = write_quietly(input_.get(), std::string_view{pending_}.substr(written_));
  if (written >= 0) {
    written_ += static_cast<std::size_t>(written);
  } else if (errno != EAGAIN && errno != EINTR) {
    input_.reset();
  }
}

bool ChildProcess::exchange(milliseconds wait) {
  std::array<pollfd, 3> watched{{{written_ < pending_.size() ? input_.get() : -1, POLLOUT, 0},
                                 {output_.get(), POLLIN, 0},
                                 {errors_.get(), POLLIN, 0}}};
  if (poll(watched.data(), watched.size(), static_cast<int>(wait.count())) <= 0) return false;
  const auto drain = [](Descriptor& from, std::string& into) {
    std::array<char, 1U << 16U> buffer;
    const ssize_t count = read(from.get(), buffer.data(), buffer.size());
    if (count > 0) into.append(buffer.data(), static_cast<std::size_t>(count));
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) from.reset();
  };
  if (watched[0].revents != 0) write_pending();
  if (watched[1].revents != 0) drain(output_, received_);
  if (watched[2].revents != 0) drain(errors_, error_text_);
  if (error_text_.size() > kept_error_bytes) error_text_.erase(0, error_text_.size() - kept_error_bytes);
  return true;
}

ChildProcess::Status ChildProcess::read_line(std::string& line, Deadline deadline) {
  for (std::size_t searched = consumed_;;) {
    const std::size_t end = received_.find('\n', searched);
    if (std::min(end, received_.size()) - consumed_ > longest_line_) return Status::line_too_long;
    if (end != std::string::npos || (output_.get() < 0 && consumed_ < received_.size())) {
      line.assign(received_, consumed_, end - consumed_);
      consumed_ = std::min(end, received_.size() - 1) + 1;
      return Status::ready;
    }
    received_.erase(0, std::exchange(consumed_, 0));
    searched = received_.size();
    if (output_.get() < 0) return Status::ended;
    if (stop_.stop_requested()) return Status::interrupted;
    if (steady_clock::now() >= deadline) return Status::timed_out;
    // A process that it started may keep the pipe open after it has died.
    if (!exchange(polling_slice) && has_exited() && !exchange(milliseconds(0))) return Status::ended;
  }
}

bool ChildProcess::has_exited() const {
  siginfo_t info{};
  return waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

std::string ChildProcess::finish(milliseconds grace) {
  if (id_ < 0) return "had ended";
  input_.reset();
  for (const Deadline deadline = steady_clock::now() + grace;
       !has_exited() && steady_clock::now() < deadline;) {
    exchange(milliseconds(1));
    received_.clear();
    consumed_ = 0;
  }
  const bool by_itself = has_exited();
  output_.reset();
  kill(-id_, SIGKILL);  // It is not yet reaped, so no other group can have its number.
  kill(id_, SIGKILL);
  int status = 0;
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = -1;
  for (int reads = 0; reads < 4 && exchange(milliseconds(0)); ++reads) {
  }
  if (!by_itself) return "closed its output";
  if (WIFSIGNALED(status))
    return fmt::format("was killed by signal {} ({})", WTERMSIG(status),
                       sigdescr_np(WTERMSIG(status)) != nullptr ? sigdescr_np(WTERMSIG(status)) : "unknown");
  return fmt::format("exited with status {}", WEXITSTATUS(status));
}

std::string ChildProcess::error_tail() const {
  std::string text = error_text_.substr(0, error_text_.find_last_not_of(" \t\r\n") + 1);
  std::size_t start = text.size();
  for (int lines = 0; lines < kept_error_lines; ++lines) {
    start = start == 0 ? std::string::npos : text.rfind('\n', start - 1);
    if (start == std::string::npos) return text;
  }
  return text.substr(start + 1);
}

}  // namespace firmly::detail
