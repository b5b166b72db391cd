#include <gmock/gmock.h>

#include <firmly/reports/plot/figure.hpp>
#include <firmly/reports/plot/labels.hpp>
#include <firmly/reports/plot/scale.hpp>
#include <limits>

namespace firmly::detail {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using Limits = std::numeric_limits<double>;

std::vector<std::string> tick_labels(Spacing spacing, const std::vector<double>& values) {
  std::vector<std::string> labels;
  for (const Tick& tick : Scale(spacing, values).ticks(6)) {
    labels.push_back(tick.label + (tick.exponent.empty() ? "" : "^" + tick.exponent));
  }
  return labels;
}

TEST(Scale, TicksAreRoundNumbers) {
  EXPECT_THAT(tick_labels(Spacing::linear, {-0.2, 0.6}), ElementsAre("−0.2", "0", "0.2", "0.4", "0.6"));
  EXPECT_THAT(tick_labels(Spacing::logarithmic, {0.5, 6}), ElementsAre("0.5", "1", "2", "5"));
  EXPECT_THAT(tick_labels(Spacing::logarithmic, {1e-16, 1}),
              ElementsAre("10^−15", "10^−10", "10^−5", "10^0"));
}

TEST(Scale, AnyRangeHasTwoTicksAndHoldsItsValues) {
  const std::vector<double> values{Limits::denorm_min(), 1e-300, 0.3, 1, 1 + 1e-15, 7, 99, 1e9,
                                   Limits::max()};
  for (const Spacing spacing : {Spacing::linear, Spacing::logarithmic}) {
    for (const double a : values) {
      for (const double b : values) {
        const Scale scale(spacing, std::vector{a, b});
        EXPECT_GE(scale.ticks(6).size(), 2U) << a << " " << b;
        EXPECT_NEAR(scale.fraction(a), 0.5, 0.5) << a << " " << b;
      }
    }
  }
}

TEST(Figure, ValuesOffALogarithmicAxisAreMarkedAndKeptInTheCsv) {
  const Figure figure{
      .x = {"k", Spacing::logarithmic},
      .y = {"r", Spacing::logarithmic},
      .series = {{"a", {0, 1, 2, 3, 4}, {1, 0.5, 0, Limits::infinity(), Limits::quiet_NaN()}}}};
  const std::string svg = to_svg(figure);
  EXPECT_THAT(svg, Not(::testing::ContainsRegex("nan|inf")));
  EXPECT_THAT(svg, HasSubstr("l-3-6h6"));
  EXPECT_EQ(off_scale_note(figure), "▽ marks zero or less. △ marks ∞. The axes have no place for 2 points.");
  EXPECT_EQ(figure_csv(figure), "series,k,r\na,0,1\na,1,0.5\na,2,0\na,3,inf\na,4,nan\n");
}

TEST(Figure, CurvesThatCoincideAreNamedInAKey) {
  const Figure figure{.series = {{"one", {0, 1}, {0, 1}}, {"two", {0, 1}, {0, 1}}}, .height = 200};
  const std::string svg = to_svg(figure);
  EXPECT_THAT(svg, HasSubstr(R"(height="217")"));
  EXPECT_THAT(svg, HasSubstr(">one</text>"));
  EXPECT_THAT(svg, HasSubstr(">two</text>"));
}

TEST(Labels, EachStandsNearestToItsOwnCurveAndClearOfTheOthers) {
  std::vector<Curve> curves;
  for (const double y : {30.0, 60.0, 90.0}) curves.push_back({{{{0, y}, {200, y}}}, 60, 13});
  const auto boxes = place_labels(curves, {0, 0, 200, 120});
  std::vector<Rectangle> placed;
  for (const auto& box : boxes) {
    if (box) placed.push_back(*box);
  }
  ASSERT_EQ(placed.size(), 3U);
  for (std::size_t i = 0; i < 3; ++i) {
    const double distance = placed[i].distance_to({placed[i].left, curves[i].runs[0][0].y});
    EXPECT_GT(distance, 0);
    EXPECT_LT(distance, 8);
    EXPECT_FALSE(placed[i].overlaps(placed[(i + 1) % 3]));
  }
}

}  // namespace
}  // namespace firmly::detail
