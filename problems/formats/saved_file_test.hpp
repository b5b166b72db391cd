#pragma once

#include <gmock/gmock.h>
#include <unistd.h>
#include <zlib.h>

#include <filesystem>
#include <fstream>

namespace firmly::detail {

/// A fixture with one temporary file.
class SavedFileTest : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove(path_); }

  const std::filesystem::path& path() const { return path_; }

  const std::filesystem::path& save(const std::string& content) const {
    std::ofstream(path_, std::ios::binary) << content;
    return path_;
  }

  const std::filesystem::path& save_gzipped(const std::string& content) const {
    gzFile file = gzopen(path_.c_str(), "wb");
    gzwrite(file, content.data(), static_cast<unsigned>(content.size()));
    gzclose(file);
    return path_;
  }

  /// Each content must be refused by a message that starts with the file's name and holds the cause.
  void expect_refusals(const std::function<void()>& read,
                       const std::vector<std::pair<std::string, std::string>>& causes) const {
    for (const auto& [content, cause] : causes) {
      save(content);
      EXPECT_THAT(read, testing::ThrowsMessage<std::runtime_error>(
                            testing::AllOf(testing::StartsWith(path_.string()), testing::HasSubstr(cause))))
          << content;
    }
  }

 private:
  std::filesystem::path path_ = testing::TempDir() + "firmly-saved-" + std::to_string(getpid());
};

}  // namespace firmly::detail
