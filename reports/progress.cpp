#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <firmly/reports/progress.hpp>
#include <firmly/reports/text.hpp>

namespace firmly::detail {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

bool can_redraw(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) == 1 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_columns(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string progress_text(std::string_view stage, std::size_t done, std::size_t total) {
  if (total == 0) return done == 0 ? std::string(stage) : fmt::format("{} {}", stage, done);
  constexpr std::size_t width = 20;
  const std::size_t filled = width * std::min(done, total) / total;
  return fmt::format("[{:<{}}] {}/{} {}", std::string(filled, '#'), width, done, total, stage);
}

bool put_progress(int descriptor, std::string_view text) {
  return ::write(descriptor, text.data(), text.size()) > 0;
}

}  // namespace

ProgressLine::ProgressLine() : ProgressLine(STDERR_FILENO) {}

ProgressLine::ProgressLine(int descriptor) : descriptor_(descriptor), enabled_(can_redraw(descriptor)) {}

ProgressLine::~ProgressLine() { clear(); }

void ProgressLine::show(std::string_view stage, std::size_t done, std::size_t total) {
  if (!enabled_) return;
  const std::scoped_lock lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  if (visible_ && stage == stage_ && now - drawn_at_ < std::chrono::milliseconds(100)) return;
  stage_ = stage;
  drawn_at_ = now;
  // A line that wrapped could not be erased.
  const std::string line = shortened(progress_text(stage, done, total), terminal_columns(descriptor_) - 1);
  visible_ = put_progress(descriptor_, std::string(erase_line) + line);
}

void ProgressLine::clear() {
  const std::scoped_lock lock(mutex_);
  if (visible_) visible_ = !put_progress(descriptor_, erase_line);
}

}  // namespace firmly::detail
