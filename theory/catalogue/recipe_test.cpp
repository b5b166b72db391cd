#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/catalogue/recipe.hpp>

namespace firmly::detail {
namespace {

TEST(Recipe, PrintsAsItWasWritten) {
  for (const char* text :
       {"exponential", "box(lower=[0, -inf], upper=0.1)", "a(b(c, x=5e-324), m=[[1, 2], [3, 4]])",
        "a(x=1.7976931348623157e+308, y=-0, z=[0.30000000000000004])"}) {
    EXPECT_EQ(to_string(parse_recipe(text)), text);
  }
}

TEST(Recipe, IgnoresSpacesPlusSignsAndEmptyBrackets) {
  EXPECT_EQ(to_string(parse_recipe(" box ( lower = [ +1 ,2e0 ] ,\tupper=+Inf )\r\n")),
            "box(lower=[1, 2], upper=inf)");
  EXPECT_EQ(to_string(parse_recipe("box()")), "box");
}

TEST(Recipe, AMatrixIsAListOfRows) {
  const auto matrix = std::get<Matrix>(parse_parameter("m=[[1, 2, 3], [4, 5, 6]]").value);
  ASSERT_EQ(matrix.rows(), 2);
  EXPECT_EQ(matrix(1, 0), 4);
}

TEST(Recipe, ALoneParameterNeedsNoBrackets) {
  EXPECT_EQ(parse_parameter("weight=2").name, "weight");
  EXPECT_EQ(to_string(parse_parameter("weight=2").value), "2");
  EXPECT_EQ(to_string(parse_parameter("weight=1,2").value), "[1, 2]");
  EXPECT_EQ(to_string(parse_parameter("weight=[2]").value), "[2]");
  EXPECT_REFUSED(parse_parameter("weight"), "expected =");
}

TEST(Recipe, ASyntaxErrorHasItsPlace) {
  EXPECT_REFUSED(parse_recipe(""), "at character 1: expected a name");
  EXPECT_REFUSED(parse_recipe("huber(delta=two)"), "at character 13: expected a number");
  EXPECT_REFUSED(parse_recipe("huber(delta=2"), "at character 14: expected a comma or )");
  EXPECT_REFUSED(parse_recipe("huber(delta=2))"), "at character 15: expected the end");
  EXPECT_REFUSED(parse_recipe("box(lower=[1 2])"), "at character 14: expected a comma or ]");
  EXPECT_REFUSED(parse_recipe("skew(matrix=[[1, 2], [3]])"), "rows of one length");
}

TEST(Recipe, NestingIsLimited) {
  std::string deep;
  for (int i = 0; i < 100'000; ++i) deep += "a(";
  EXPECT_REFUSED(parse_recipe(deep), "at most 64 levels");
}

}  // namespace
}  // namespace firmly::detail
