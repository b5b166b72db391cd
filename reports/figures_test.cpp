#include <unistd.h>

#include <firmly/reports/figures.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/sample_document_test.hpp>

namespace firmly {
namespace {

using ::testing::HasSubstr;

class SavedFigures : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(folder()); }

  static std::filesystem::path folder() {
    return std::filesystem::temp_directory_path() / ("firmly-figures-" + std::to_string(getpid()));
  }
  static std::vector<std::string> names() {
    std::vector<std::string> found;
    for (const auto& entry : std::filesystem::directory_iterator(folder()))
      found.push_back(entry.path().filename());
    return found;
  }
};

TEST_F(SavedFigures, AreThoseOfThePage) {
  const Document document = samples::full_document();
  save_figures(document, folder());
  EXPECT_EQ(names().size(), 16U);
  EXPECT_THAT(to_html(document), HasSubstr(detail::read_text_file(folder() / "figure-1-fista-on-lasso.svg")));
  EXPECT_THAT(detail::read_text_file(folder() / "figure-2-fista-on-lasso-by-step.csv"),
              HasSubstr("converged,1,40\nnot converged,2,1000\ndiverged,3,inf\ndefault,1,\nlimit,2,\n"));
}

TEST_F(SavedFigures, GetSafeAndDistinctNames) {
  const Rate rate{.method = "../" + std::string(samples::hostile_name), .problem = std::string(400, 'a')};
  save_figures({.rates = {rate, rate}}, folder());
  EXPECT_EQ(names().size(), 4U);
  EXPECT_THAT(names(), ::testing::Each(::testing::MatchesRegex(R"(figure-[-a-z0-9]+\.(svg|csv))")));
}

TEST_F(SavedFigures, AreNotBegunUnlessAllCanBeWritten) {
  std::filesystem::create_directories(folder() / "figure-2-fista-on-lasso-by-step.csv");
  EXPECT_THAT([] { save_figures(samples::full_document(), folder()); },
              samples::fails_with("it is a folder"));
  EXPECT_EQ(names().size(), 1U);
}

}  // namespace
}  // namespace firmly
