#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/text.hpp>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace firmly::detail {
namespace {

namespace fs = std::filesystem;

void require_success(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

/// While it lives, a write to a closed pipe or past the limit on file size fails instead of ending the
/// process.
class WriteSignalsHeld {
 public:
  WriteSignalsHeld() {
    sigemptyset(&held_);
    sigaddset(&held_, SIGPIPE);
    sigaddset(&held_, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &held_, &before_);
  }
  WriteSignalsHeld(const WriteSignalsHeld&) = delete;
  WriteSignalsHeld& operator=(const WriteSignalsHeld&) = delete;
  ~WriteSignalsHeld() {
    const timespec no_wait{};
    while (sigtimedwait(&held_, nullptr, &no_wait) > 0) {
    }
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  sigset_t held_{};
  sigset_t before_{};
};

void write_all(int descriptor, std::string_view content) {
  const WriteSignalsHeld held;
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd writable{.fd = descriptor, .events = POLLOUT};
      poll(&writable, 1, -1);
    } else {
      require_success(errno == EINTR);
    }
  }
}

/// Standard output may have been closed, or be a pipe whose reader has left.
void require_open_output() {
  pollfd output{.fd = STDOUT_FILENO, .events = POLLOUT};
  if (poll(&output, 1, 0) <= 0) return;
  if ((output.revents & POLLNVAL) != 0) throw std::system_error(EBADF, std::generic_category());
  if ((output.revents & POLLERR) != 0) throw std::system_error(EPIPE, std::generic_category());
}

class WritableFile {
 public:
  WritableFile(const fs::path& path, int flags)
      : descriptor_(::open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666)) {
    require_success(descriptor_ >= 0);
  }
  WritableFile(const WritableFile&) = delete;
  WritableFile& operator=(const WritableFile&) = delete;
  ~WritableFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
  }

  [[nodiscard]] int descriptor() const { return descriptor_; }
  void close() { require_success(::close(std::exchange(descriptor_, -1)) == 0); }

 private:
  int descriptor_;
};

/// A new file beside its target, which is removed unless it replaces the target.
class Replacement {
 public:
  explicit Replacement(fs::path target)
      : target_(std::move(target)), path_(unused_name(target_)), file_(path_, O_CREAT | O_EXCL) {}
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() { ::unlink(path_.c_str()); }

  void commit(std::string_view content) {
    struct stat earlier {};
    // Some file systems keep no modes, which is no reason to lose the result.
    if (::stat(target_.c_str(), &earlier) == 0) ::fchmod(file_.descriptor(), earlier.st_mode & 0777U);
    write_all(file_.descriptor(), content);
    require_success(::fsync(file_.descriptor()) == 0 || errno == EINVAL);
    file_.close();
    fs::rename(path_, target_);
  }

 private:
  static fs::path unused_name(const fs::path& target) {
    static std::atomic<unsigned> serial = 0;
    fs::path name;
    do {
      name = target.parent_path() / fmt::format(".firmly-{}-{}.tmp", getpid(), serial++);
    } while (fs::exists(name));
    return name;
  }

  fs::path target_;
  fs::path path_;
  WritableFile file_;
};

/// The regular file to replace or create, or nothing if the path must be written directly.
std::optional<fs::path> file_to_replace(fs::path path) {
  const fs::file_status status = fs::status(path);
  if (fs::is_directory(status) || !path.has_filename())
    throw std::system_error(EISDIR, std::generic_category());
  if (fs::exists(status)) {
    require_success(::access(path.c_str(), W_OK) == 0);
    if (!fs::is_regular_file(status)) return std::nullopt;
  }
  for (path = fs::absolute(path); fs::is_symlink(path); path = path.parent_path() / fs::read_symlink(path)) {
    // /dev/stdout and its like lead through /proc to a file that is open already.
    if (fs::canonical(path.parent_path()).string().starts_with("/proc/")) return std::nullopt;
  }
  return path;
}

[[noreturn]] void refuse_output(const OutputFile& file, const std::system_error& error) {
  std::string cause = error.code().message();
  if (error.code() == std::errc::no_such_file_or_directory) cause = "its folder does not exist";
  if (error.code() == std::errc::is_a_directory) cause = "it is a folder; give the name of a file";
  throw std::runtime_error(
      fmt::format("cannot write {}: {}",
                  file.is_standard_output() ? "to standard output" : printable(file.path().string()), cause));
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  if (path_.empty())
    throw std::runtime_error("the output path is empty; give a file, or - for standard output");
  try {
    if (is_standard_output()) {
      require_open_output();
    } else if (const auto target = file_to_replace(path_)) {
      const Replacement trial(*target);
    }
  } catch (const std::system_error& error) {
    refuse_output(*this, error);
  }
}

void OutputFile::write(std::string_view content) const {
  try {
    if (is_standard_output()) {
      const WriteSignalsHeld held;
      require_success(std::fflush(stdout) == 0);
      write_all(STDOUT_FILENO, content);
    } else if (const auto target = file_to_replace(path_)) {
      Replacement(*target).commit(content);
    } else {
      WritableFile file(path_, O_APPEND);
      write_all(file.descriptor(), content);
      file.close();
    }
  } catch (const std::system_error& error) {
    refuse_output(*this, error);
  }
}

}  // namespace firmly::detail
