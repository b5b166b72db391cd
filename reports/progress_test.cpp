#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <firmly/reports/progress.hpp>

namespace firmly::detail {
namespace {

/// Shows a stage on one descriptor, closes it, and returns all that arrives at the other.
std::string progress_seen(int writer, int reader) {
  ProgressLine(writer).show("verify \x1b[2J", 1, 4);
  close(writer);
  std::string seen;
  std::array<char, 256> block{};
  for (ssize_t count = 0; (count = read(reader, block.data(), block.size())) > 0;) {
    seen.append(block.data(), static_cast<std::size_t>(count));
  }
  close(reader);
  return seen;
}

TEST(Progress, DrawsOnATerminalAndClearsItAtTheEnd) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  if (terminal < 0) GTEST_SKIP() << "this system has no pseudo-terminals";
  ASSERT_EQ(unlockpt(terminal), 0);
  ASSERT_EQ(setenv("TERM", "xterm", 1), 0);
  EXPECT_EQ(progress_seen(open(ptsname(terminal), O_WRONLY | O_NOCTTY), terminal),
            "\r\x1b[K[#####               ] 1/4 verify \\x1b[2J\r\x1b[K");
}

TEST(Progress, WritesNothingToAPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  EXPECT_EQ(progress_seen(ends[1], ends[0]), "");
}

}  // namespace
}  // namespace firmly::detail
