#include <bit>
#include <cmath>
#include <firmly/reports/json.hpp>
#include <firmly/reports/sample_document_test.hpp>
#include <limits>
#include <random>

namespace firmly {
namespace {

using ::testing::HasSubstr;

auto parsing(std::string text) {
  return [text = std::move(text)] { parse_document(text, "old.json"); };
}

TEST(Json, ADocumentSurvivesTheRoundTrip) {
  Document document = samples::full_document();
  document.interrupted = true;
  document.checks.push_back(
      {.subject = "a\"\\\n\x01", .law = "b", .expected = true, .violation = Violation{}});
  EXPECT_TRUE(parse_document(to_json(document), "") == document);
}

TEST(Json, TheSeriesOfASweepOrAPathHaveOneLength) {
  EXPECT_THAT(parsing(to_json({.sweeps = {{.values = {1}}}})),
              samples::fails_with("have 1, 0 and 0 entries"));
  EXPECT_THAT(parsing(to_json({.paths = {{.x = {1}}}})), samples::fails_with("have 0, 1 and 0 entries"));
}

TEST(Json, EveryDoubleKeepsItsBits) {
  using Limits = std::numeric_limits<double>;
  std::vector<double> x{-0.0, Limits::infinity(), -Limits::infinity(), Limits::denorm_min(), Limits::max(),
                        1e15};
  std::mt19937_64 random(1);
  while (x.size() < 2000) {
    if (const auto value = std::bit_cast<double>(random()); !std::isnan(value)) x.push_back(value);
  }
  const Document read =
      parse_document(to_json({.solutions = {{.objective = Limits::quiet_NaN(), .x = x}}}), "");
  EXPECT_TRUE(std::isnan(read.solutions.at(0).objective));
  for (std::size_t i = 0; i < x.size(); ++i) {
    EXPECT_EQ(std::bit_cast<std::uint64_t>(read.solutions[0].x.at(i)), std::bit_cast<std::uint64_t>(x[i]));
  }
}

TEST(Json, AViolationIsFlattenedIntoItsCheck) {
  EXPECT_THAT(to_json(samples::full_document()), HasSubstr(R"json(
      "instance": ["huber(delta=2)"],
      "counterexample": {
        "x": [1.5],
        "step": 2
      },
      "derived": {
        "p": [0]
      },
      "left": 0.125,
)json"));
}

TEST(Json, EmptyArraysAreWritten) { EXPECT_THAT(to_json({}), HasSubstr(R"("checks": [],)")); }

TEST(Json, InvalidUtf8IsReplaced) {
  EXPECT_EQ(parse_document(to_json({.version = "a\xff\xc3"}), "").version, "a��");
}

TEST(Json, ToleratesAByteOrderMarkAndMissingOrUnknownMembers) {
  const Document read = parse_document(
      "\xEF\xBB\xBF{\"format\": 1,\r\n"
      R"("later": [1], "checks": [{"subject": "a", "law": "b", "verdict": "holds", "cases": 1e3, "reason": null}]})",
      "");
  EXPECT_TRUE(read ==
              (Document{.checks = {{.subject = "a", .law = "b", .verdict = Verdict::holds, .cases = 1000}}}));
}

TEST(Json, ErrorsNameTheFileTheLineAndTheCause) {
  using samples::fails_with;
  EXPECT_THAT(parsing(""), fails_with("old.json:1: malformed JSON: unexpected end of input"));
  EXPECT_THAT(parsing("{\n\"format\": 1,\n}"), fails_with("old.json:3: malformed JSON: unexpected '}'"));
  EXPECT_THAT(parsing("[1]"), fails_with("old.json:1: this is not a result document"));
  EXPECT_THAT(parsing("{\"format\": 1,\n\"seed\": -1\n}"),
              fails_with("old.json:2: \"seed\" holds -1, which is not a whole number from 0"));
  EXPECT_THAT(parsing("{\"format\": 1, \"checks\": [\n\n{\"subject\": \"a\"\n}]}"),
              fails_with("old.json:3: this element of \"checks\" lacks \"law\""));
  EXPECT_THAT(parsing(R"({"format": 1, "checks": [{"subject": "a", "law": "b", "verdict": "fine"}]})"),
              fails_with(R"("verdict" holds "fine", which is not holds, violated)"));
}

TEST(Json, RefusesSeriesOfDifferentLengths) {
  EXPECT_THAT(parsing(to_json({.rates = {{.iterations = {1}, .observed = {1, 2}, .bound = {1}}}})),
              samples::fails_with("must have one length, but have 1, 2 and 1 entries"));
}

TEST(Json, RefusesALaterFormat) {
  EXPECT_THAT(parsing(R"({"checks": 7, "format": 2})"), samples::fails_with("the document has format 2"));
}

TEST(Json, RefusesNestingOver64) {
  const auto nested = [](std::size_t depth) {
    return R"({"format": 1, "a": )" + std::string(depth - 1, '[') + std::string(depth - 1, ']') + "}";
  };
  EXPECT_NO_THROW(parsing(nested(64))());
  EXPECT_THAT(parsing(nested(65)), samples::fails_with("nested more than 64 deep"));
}

}  // namespace
}  // namespace firmly
