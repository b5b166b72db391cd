#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/sample_document_test.hpp>

namespace firmly::detail {
namespace {

namespace fs = std::filesystem;
using samples::fails_with;

class Files : public ::testing::Test {
 protected:
  void SetUp() override { fs::create_directories(folder()); }
  void TearDown() override { fs::remove_all(folder()); }

  static fs::path folder() {
    return fs::temp_directory_path() / ("firmly-files-" + std::to_string(getpid()));
  }
  static std::ptrdiff_t file_count() { return std::distance(fs::directory_iterator(folder()), {}); }

  static fs::path saved(std::string_view content) {
    OutputFile(folder() / "result").write(content);
    return folder() / "result";
  }
};

TEST_F(Files, NothingAppearsBeforeTheWrite) {
  const OutputFile file(folder() / "result");
  EXPECT_EQ(file_count(), 0);
  file.write("whole");
  EXPECT_EQ(read_text_file(file.path()), "whole");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Files, AnUnwritablePathIsRefusedAtOnce) {
  EXPECT_THAT([] { OutputFile(folder() / "no" / "a.json"); },
              fails_with("no/a.json: its folder does not exist"));
  EXPECT_THAT([] { OutputFile{folder()}; }, fails_with("it is a folder"));
  EXPECT_THAT([] { OutputFile(saved("") / "a.json"); }, fails_with("Not a directory"));
  EXPECT_THAT([] { OutputFile(folder() / std::string(300, 'a')); }, fails_with("too long"));
  EXPECT_THAT([] { OutputFile(""); }, fails_with("empty"));
}

TEST_F(Files, AFailedWriteLeavesTheEarlierFileWhole) {
  const OutputFile file(saved("earlier"));
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
  const rlimit small{.rlim_cur = 100, .rlim_max = before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &small), 0);
  EXPECT_THAT([&] { file.write(std::string(1000, 'x')); }, fails_with("result: File too large"));
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &before), 0);
  EXPECT_EQ(read_text_file(file.path()), "earlier");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Files, ALinkStaysALinkAndItsTargetKeepsItsMode) {
  fs::create_symlink("result", folder() / "link");
  OutputFile(folder() / "link").write("first");
  fs::permissions(folder() / "result", fs::perms::owner_all);
  OutputFile(folder() / "link").write("second");
  EXPECT_TRUE(fs::is_symlink(folder() / "link"));
  EXPECT_EQ(read_text_file(folder() / "result"), "second");
  EXPECT_EQ(fs::status(folder() / "result").permissions(), fs::perms::owner_all);
}

TEST_F(Files, APipeIsWrittenDirectly) {
  const fs::path path = folder() / "pipe";
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  const OutputFile file(path);  // Must not wait for a reader.
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  file.write("abc");
  std::array<char, 8> received{};
  EXPECT_EQ(read(reader, received.data(), received.size()), 3);
  close(reader);
  EXPECT_TRUE(fs::is_fifo(path));
}

TEST_F(Files, ADeviceIsWrittenDirectly) {
  OutputFile("/dev/null").write("gone");
  EXPECT_TRUE(fs::is_character_file("/dev/null"));
}

TEST_F(Files, AClosedPipeIsAnErrorAndNotASignal) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  close(ends[0]);
  ASSERT_EQ(std::fflush(stdout), 0);
  const int output = dup(STDOUT_FILENO);
  dup2(ends[1], STDOUT_FILENO);
  EXPECT_THAT([] { OutputFile("-").write("a"); }, fails_with("cannot write to standard output: Broken pipe"));
  dup2(output, STDOUT_FILENO);
  close(output);
  close(ends[1]);
}

TEST_F(Files, ADashIsStandardOutput) {
  ::testing::internal::CaptureStdout();
  OutputFile("-").write("shown");
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "shown");
}

TEST_F(Files, TextIsReadInAnyEncodingThatHasAByteOrderMark) {
  using namespace std::string_view_literals;
  EXPECT_EQ(read_text_file(saved("\xEF\xBB\xBFµ𝑥")), "µ𝑥");
  EXPECT_EQ(read_text_file(saved("\xFF\xFE\xB5\x00\x35\xD8\x65\xDC"sv)), "µ𝑥");
  EXPECT_EQ(read_text_file(saved("\xFE\xFF\x00\xB5\xD8\x35\xDC\x65"sv)), "µ𝑥");
}

TEST_F(Files, AnUnreadableFileIsNamedWithTheCause) {
  EXPECT_THAT([] { read_text_file(folder() / "absent"); }, fails_with("absent: No such file"));
  EXPECT_THAT([] { read_text_file(folder()); }, fails_with("it is a folder"));
  EXPECT_THAT([] { read_text_file(saved("\xFF\xFEz")); }, fails_with("middle of a character"));
  EXPECT_THAT([] { read_text_file(saved("12345"), 4); }, fails_with("limit of 4 bytes"));
}

}  // namespace
}  // namespace firmly::detail
