#include <firmly/reports/csv.hpp>
#include <firmly/reports/sample_document_test.hpp>

namespace firmly {
namespace {

using ::testing::HasSubstr;

TEST(Csv, SeveralArraysShareOneTable) {
  EXPECT_EQ(to_csv({.version = "1.0",
                    .seed = 5,
                    .catalogue = {{"set", "box"}},
                    .timings = {{"box", 8, 0.5, "memcpy", 1.25}}}),
            "array,kind,name,summary,details,kernel,size,seconds,baseline,ratio,version,seed,interrupted\n"
            "catalogue,set,box,,[],,,,,,1.0,5,false\n"
            "timings,,,,,box,8,0.5,memcpy,1.25,1.0,5,false\n");
}

TEST(Csv, ARateHasARowForEachPoint) {
  const std::string csv = to_csv({.rates = samples::full_document().rates});
  EXPECT_THAT(csv, HasSubstr(",tightness,iterations,observed,bound,"));
  EXPECT_THAT(csv, HasSubstr(",holds,0.5,1,0.5,1,"));
  EXPECT_THAT(csv, HasSubstr(",holds,0.5,3,0,0.25,"));
}

TEST(Csv, ASweepHasARowForEachValue) {
  EXPECT_THAT(to_csv({.sweeps = samples::full_document().sweeps}),
              HasSubstr("\nsweeps,fista,lasso,step,1e-06,1,2,3,41,diverged,"));
}

TEST(Csv, ACounterexampleStandsInItsCellAsJson) {
  EXPECT_THAT(to_csv(samples::full_document()), HasSubstr(R"(,"{""x"": [1.5], ""step"": 2}",)"));
}

TEST(Csv, TextIsNeverAFormulaButNegativeNumbersStayNumbers) {
  EXPECT_EQ(detail::csv_field(samples::hostile_name), R"("'=<script>""a"",'b'&\x1b[31m�")");
  for (const std::string text : {"+1", "-a", "@a", " =a"}) EXPECT_EQ(detail::csv_field(text), "'" + text);
  EXPECT_THAT(to_csv({.solutions = {{.objective = -2.5}}}), HasSubstr(",-2.5,"));
}

}  // namespace
}  // namespace firmly
