#pragma once

#include <optional>
#include <string>
#include <vector>

namespace firmly::detail {

enum class Spacing { linear, logarithmic };
enum class Stroke { solid, dashed, dotted, none };
enum class Marker { none, circle, square, diamond, ring, cross };

struct Axis {
  std::string title;
  Spacing spacing = Spacing::linear;
  std::vector<double> in_view{};  ///< Values that it spans besides those of the series.
};

struct SeriesStyle {
  std::string colour = "#222222";
  Stroke stroke = Stroke::solid;
  Marker marker = Marker::none;
  double width = 1.6;
  double opacity = 1;
};

/// Colours that colour-blind readers can tell apart; once they run out, other strokes.
SeriesStyle nth_style(std::size_t index);

struct Series {
  std::string label;
  std::vector<double> x;
  std::vector<double> y;
  SeriesStyle style;
  bool shows_label = true;  ///< Otherwise only the CSV has it.

  /// Whether it is markers alone. Those stand at the upper edge where y is infinite.
  [[nodiscard]] bool is_scatter() const {
    return style.stroke == Stroke::none && style.marker != Marker::none;
  }
};

/// An upright rule, labelled above the axes. Two at most find room.
struct AxisMark {
  std::string label;
  double x = 0;
};

/// A shaded polygon behind the series, which the caption explains. It is cut off at the axes, which it does
/// not stretch.
struct Region {
  std::vector<double> x;
  std::vector<double> y;
  std::string label{};  ///< With one, its corners go in the CSV.
};

/// All text is raw, and is escaped where it is drawn.
struct Figure {
  std::string title;
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::optional<double> level;  ///< A value of y that is kept in view and marked by a rule.
  std::vector<Region> regions;
  std::vector<AxisMark> marks;  ///< From left to right.
  bool has_key = false;         ///< Labels go in a key even where they would find room beside their curves.
  bool equal_units = false;     ///< One unit is as long on both linear axes, so circles are round.
  int width = 344;
  int height = 236;  ///< A key, if one is needed, adds to it.
};

/// Dashes a line whose middle and end lie on those of an earlier one, and dots a third, so that none hides
/// another.
void break_coinciding_lines(Figure& figure);

/// A drawing that stands alone as a file or inline. A line breaks at a point that has no place on the axes.
/// A triangle at the edge marks a y that is infinite, or not positive on a logarithmic axis.
std::string to_svg(const Figure& figure);

/// Sentences for the caption on the points that have no place on the axes; empty if there are none.
std::string off_scale_note(const Figure& figure);

/// Every point, drawn or not, as a row of series, x and y. A mark has no y.
std::string figure_csv(const Figure& figure);

}  // namespace firmly::detail
