#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "targets.hpp"

namespace firmly::fuzz {
namespace {

TEST(Seeds, AreAcceptedUnlessTheirNamesSayRefused) {
  const std::filesystem::path seeds = FIRMLY_SOURCE_DIR "/fuzz/seeds";
  const Parsers parsers = all_parsers();
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(seeds), {}), std::ssize(parsers));
  for (const auto& [name, parser] : parsers) {
    for (const auto& file : std::filesystem::directory_iterator(seeds / name)) {
      SCOPED_TRACE(file.path().string());
      std::ostringstream input;
      input << std::ifstream(file.path(), std::ios::binary).rdbuf();
      EXPECT_EQ(accepts(parser, input.str()), !file.path().filename().string().starts_with("refused-"));
    }
  }
}

}  // namespace
}  // namespace firmly::fuzz
