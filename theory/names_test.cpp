#include <firmly/theory/assertions_test.hpp>
#include <firmly/theory/names.hpp>

namespace firmly::detail {
namespace {

TEST(Names, TheNearestIsFoundDespiteTyposCaseAndAbbreviation) {
  const std::vector<std::string> known{"box", "l1-norm", "l2-norm", "douglas-rachford"};
  EXPECT_EQ(unknown_name("entry", "bx", known), "unknown entry \"bx\"; did you mean box?");
  EXPECT_THAT(unknown_name("entry", "L2_NORM", known), testing::EndsWith("l2-norm?"));
  EXPECT_THAT(unknown_name("entry", "doug", known), testing::EndsWith("douglas-rachford?"));
  EXPECT_THAT(unknown_name("entry", "box", {}), testing::HasSubstr("none to choose from"));
}

TEST(Names, APatternMustCoverTheWholeName) {
  EXPECT_TRUE(matches("l?-*", "l1-norm"));
  EXPECT_FALSE(matches("l1", "l1-norm"));
  EXPECT_TRUE(matches("box(lower=[0])", "box(lower=[0])"));
  EXPECT_TRUE(matches_any({"box", "*norm"}, "l1-norm"));
  EXPECT_FALSE(matches_any({}, "l1-norm"));
}

TEST(Names, EveryPatternMustMatchSomething) {
  EXPECT_NO_THROW(require_matches("entry", {"b*", "huber"}, {"box", "huber"}));
  EXPECT_REFUSED(require_matches("entry", {"b*", "hubr"}, {"box", "huber"}), "\"hubr\"; did you mean huber?");
}

}  // namespace
}  // namespace firmly::detail
