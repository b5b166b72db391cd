#include <gtest/gtest.h>

#include <firmly/reports/text.hpp>

namespace firmly::detail {
namespace {

TEST(Text, WellFormedUtf8Stays) { EXPECT_EQ(valid_utf8("aµ‖𝑥"), "aµ‖𝑥"); }

TEST(Text, OverlongSurrogateAndCutSequencesAreReplaced) {
  EXPECT_EQ(valid_utf8("\xC0\xAF"), "��");
  EXPECT_EQ(valid_utf8("\xE0\x80\xAF"), "���");
  EXPECT_EQ(valid_utf8("\xED\xA0\x80"), "���");
  EXPECT_EQ(valid_utf8("\xF4\x90\x80\x80"), "����");
  EXPECT_EQ(valid_utf8("\xE2\x80z"), "��z");
}

TEST(Text, ControlCodesAreSpelledOut) {
  EXPECT_EQ(printable("a\x1b[2J\n\xC2\x9B"), R"(a\x1b[2J\x0a\x9b)");
  EXPECT_EQ(printable_lines("a\r\nb\rc"), "a\nb\\x0dc");
}

TEST(Text, MarkupBecomesEntities) { EXPECT_EQ(escape_markup("<&>\"'"), "&lt;&amp;&gt;&quot;&#39;"); }

TEST(Text, WidthCountsColumnsAndNotBytes) { EXPECT_EQ(display_width("µx\u0304漢"), 4U); }

TEST(Text, ShorteningKeepsBothEnds) {
  EXPECT_EQ(shortened("αβγδεζη", 5), "αβ…ζη");
  EXPECT_EQ(shortened("αβγδε", 5), "αβγδε");
}

}  // namespace
}  // namespace firmly::detail
