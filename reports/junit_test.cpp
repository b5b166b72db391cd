#include <firmly/reports/junit.hpp>
#include <firmly/reports/sample_document_test.hpp>

namespace firmly {
namespace {

using ::testing::HasSubstr;

TEST(Junit, ViolationsFailWithTheirCounterexample) {
  const std::string xml = to_junit(samples::full_document());
  EXPECT_THAT(xml, HasSubstr(R"(<testsuite name="my-huber" tests="5" failures="2" errors="0" skipped="2">)"));
  EXPECT_THAT(xml, HasSubstr(R"(<failure message="my-huber violates prox-optimality">)"));
  EXPECT_THAT(xml, HasSubstr("x = [1.5]   step = 2"));
}

TEST(Junit, ARefutedFalseClaimAndALoserOfAComparisonDoNotFail) {
  Document document = samples::full_document();
  document.checks = {{.verdict = Verdict::violated, .expected = true}};
  EXPECT_THAT(to_junit(document),
              HasSubstr(R"(name="firmly" tests="6" failures="0" errors="0" skipped="1")"));
  document.checks.front().verdict = Verdict::holds;
  EXPECT_THAT(to_junit(document), HasSubstr(R"(name="firmly" tests="6" failures="1")"));
}

TEST(Junit, NamesStayText) {
  const std::string xml = to_junit(samples::document_named(samples::hostile_name));
  EXPECT_THAT(xml, HasSubstr(R"(name="=&lt;script&gt;&quot;a&quot;,&#39;b&#39;&amp;\x1b[31m�")"));
  EXPECT_EQ(xml.find("<script"), std::string::npos);
  EXPECT_EQ(xml.find_first_of("\x1b\xff"), std::string::npos);
}

}  // namespace
}  // namespace firmly
