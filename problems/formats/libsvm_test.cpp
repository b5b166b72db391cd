#include <firmly/problems/formats/libsvm.hpp>
#include <firmly/problems/formats/saved_file_test.hpp>

#include <fmt/format.h>

#include <random>

namespace firmly::detail {
namespace {

using testing::HasSubstr;

class Libsvm : public SavedFileTest {
 protected:
  void expect_the_clean_data() const {
    const Dataset data = read_libsvm(path());
    ASSERT_EQ(data.features.cols(), 3);
    ASSERT_EQ(data.features.rows(), 2);
    EXPECT_EQ(Matrix(data.features), (Matrix{{0.5, 0, -2}, {0, 100, 0}}));
    EXPECT_EQ(data.targets, (Vector{{1, -1}}));
  }

  std::string refusal(const InputLimits& limits = {}) const {
    try {
      read_libsvm(path(), limits);
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "accepted";
  }
};

constexpr const char* clean_samples = "+1 1:.5 3:-2\n-1 2:1e2\n";

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST_F(Libsvm, ReadsFilesAsPeopleSaveThem) {
  for (const char* content :
       {clean_samples, "\xEF\xBB\xBF+1 1:.5 3:-2\r\n-1 2:1e2", "1 1:.5 3:-2\r-1 2:100\r",
        "# title\n\n 1\tqid:7 3:-2  1:+0.5 # note\n \n-1.0 2:100 \n\n", "1 0:.5 2:-2\n-1 1:100\n"}) {
    SCOPED_TRACE(content);
    save(content);
    expect_the_clean_data();
    save_gzipped(content);
    expect_the_clean_data();
  }
}

TEST_F(Libsvm, ReadsUtf16InBothByteOrders) {
  std::string little;
  std::string big;
  for (const char letter : std::string(clean_samples)) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string& content : {"\xFF\xFE" + little, "\xFE\xFF" + big, little, big}) {
    save(content);
    expect_the_clean_data();
  }
}

TEST_F(Libsvm, NamesTheLineAndTheCause) {
  for (const auto& [content, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "no samples"},
           {"1\n2\n", "no sample has a feature"},
           {"1 1:1\n1 2:1 1:3 2:1\n", ":2: index 2 appears twice"},
           {"1 1:1\n\n1 1:3,5\n", ":3: index 1 holds \"3,5\""},
           {"1 1:nan\n", ":1: index 1 holds \"nan\""},
           {"1 1:1e999\n", ":1: index 1 holds \"1e999\""},
           {"1 1:1 2:", ":1: index 2 holds \"\""},
           {"1 1:1 2", ":1: found \"2\""},
           {"1 -1:1\n", ":1: found \"-1:1\""},
           {"a,b\x1b\n", R"(:1: the label "a,b\x1b")"},
           {std::string("1 1:1\n1 \0", 9), ":2: found a zero byte"},
           {"1 1:.\n", ":1: index 1 holds \".\""},
           {"1 100000000000:1\n", "--max-dimension"},
           {"1 99999999999999999999999:1\n", "--max-dimension"}}) {
    save(content);
    EXPECT_THAT(refusal(), testing::AllOf(testing::StartsWith(path().string()), HasSubstr(cause)));
  }
}

TEST_F(Libsvm, CountsLinesAcrossPiecesOfALongFile) {
  save(repeated("1 1:2\r\n", 300'000) + "x\r\n");
  EXPECT_THAT(refusal(), HasSubstr(":300001: the label"));
}

TEST_F(Libsvm, EveryValueOfALongFileIsRoundedAsStrtodRoundsIt) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> draw(-100, 100);
  Matrix expected = Matrix::Zero(30'000, 6);
  std::string content;
  for (Index row = 0; row < expected.rows(); ++row) {
    content += '1';
    for (Index column = row % 3; column < 6; column += 2) {
      const std::string value = fmt::format("{:.{}f}", draw(random), random() % 19);
      expected(row, column) = std::stod(value);
      content += fmt::format(" {}:{}", column + 1, value);
    }
    content += '\n';
  }
  EXPECT_TRUE(Matrix(read_libsvm(save(content)).features) == expected);
}

TEST_F(Libsvm, EveryEntryOfAWideFileLandsInItsColumn) {
  Matrix expected = Matrix::Zero(40, 1501);
  std::string content;
  for (Index row = 0; row < expected.rows(); ++row) {
    content += '1';
    for (Index column = row % 5; column < expected.cols(); column += row + 1) {
      expected(row, column) = static_cast<double>(10'000 * row + column + 1);
      content += fmt::format(" {}:{}", column + 1, expected(row, column));
    }
    content += '\n';
  }
  const SparseMatrix features = read_libsvm(save(content)).features;
  ASSERT_EQ(features.cols(), expected.cols());
  // Looking an entry up also needs the rows of its column in order.
  for (Index i = 0; i < expected.size(); ++i) ASSERT_EQ(features.coeff(i % 40, i / 40), expected(i)) << i;
}

TEST_F(Libsvm, OnesMayComeBeforeAndAfterOtherValues) {
  const Dataset data = read_libsvm(save("0 1:1 2:1\n0\n0 1:1 2:15\n0 2:1\n"));
  EXPECT_EQ(Matrix(data.features), (Matrix{{1, 1}, {0, 0}, {1, 15}, {0, 1}}));
}

TEST_F(Libsvm, KeepsMillionsOfEmptyColumns) {
  EXPECT_EQ(read_libsvm(save("1 5000002:1\n")).features.cols(), 5'000'002);
}

TEST_F(Libsvm, RefusesGzipThatIsCutShortOrTooLarge) {
  save_gzipped(repeated(clean_samples, 1000));
  EXPECT_THAT(refusal({.bytes = 10'000}), HasSubstr("limit of 10000 bytes"));
  std::filesystem::resize_file(path(), std::filesystem::file_size(path()) - 12);
  EXPECT_THAT(refusal(), HasSubstr("cut short"));
}

TEST_F(Libsvm, RefusesAMissingFileAndAFolder) {
  EXPECT_THAT(refusal(), HasSubstr("No such file"));
  std::filesystem::create_directory(path());
  EXPECT_THAT(refusal(), HasSubstr("directory"));
}

}  // namespace
}  // namespace firmly::detail
