#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <firmly/reports/plot/figure.hpp>
#include <firmly/reports/plot/labels.hpp>
#include <firmly/reports/plot/scale.hpp>
#include <firmly/reports/text.hpp>

namespace firmly::detail {
namespace {

constexpr double letter_width = 7.2;  ///< At size 12, in the widest of the usual sans-serif fonts.
constexpr double line_height = 13;

/// An estimate, since the reader's machine chooses the font.
double text_width(std::string_view text) {
  auto letters = static_cast<double>(display_width(text));
  for (const char letter : text) {
    if (std::string_view("fijlrt -.,()").find(letter) != std::string_view::npos) letters -= 0.42;
    if (std::string_view("mwMW").find(letter) != std::string_view::npos) letters += 0.55;
  }
  return letter_width * letters;
}

std::string fitted(std::string_view text, double width) {
  auto columns = static_cast<std::size_t>(2 * std::max(width, 0.0) / letter_width);
  while (columns > 0 && text_width(shortened(text, columns)) > width) --columns;
  return shortened(text, columns);
}

Scale scale_of(const Figure& figure, bool vertical) {
  std::vector<double> values = (vertical ? figure.y : figure.x).in_view;
  if (vertical && figure.level) values.push_back(*figure.level);
  for (const Series& series : figure.series) {
    for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
      if (fit_of(figure, series.x[i], series.y[i]) == Fit::nowhere) continue;
      values.push_back(vertical ? series.y[i] : series.x[i]);
    }
  }
  return {vertical ? figure.y.spacing : figure.x.spacing, values};
}

std::string tick_markup(const Tick& tick) {
  if (tick.exponent.empty()) return tick.label;
  return fmt::format(R"({}<tspan dy="-4.5" font-size="8.5">{}</tspan>)", tick.label, tick.exponent);
}

/// The run without the points that lie on a straight stretch, to within a twentieth of a pixel.
std::vector<Pixel> corners_of(const std::vector<Pixel>& run) {
  const auto is_straight = [&](std::size_t first, std::size_t last) {
    const auto distance = [&](std::size_t i, std::size_t j) {
      return std::hypot(run[i].x - run[j].x, run[i].y - run[j].y);
    };
    const double length = distance(first, last);
    for (std::size_t i = first + 1; i < last; ++i) {
      const double area = (run[i].x - run[first].x) * (run[last].y - run[first].y) -
                          (run[i].y - run[first].y) * (run[last].x - run[first].x);
      if (std::abs(area) > 0.05 * length || distance(first, i) + distance(i, last) > length + 0.1)
        return false;
    }
    return true;
  };
  constexpr std::size_t longest_stretch = 32;
  std::vector<Pixel> corners;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < run.size(); ++i) {
    if (i > 0 && i + 1 < run.size() && i - kept < longest_stretch && is_straight(kept, i + 1)) continue;
    corners.push_back(run[i]);
    kept = i;
  }
  return corners;
}

/// Draws one figure, a layer at a time.
class Drawing {
 public:
  explicit Drawing(const Figure& figure)
      : figure_(&figure),
        x_(scale_of(figure, false)),
        y_(scale_of(figure, true)),
        y_ticks_(y_.ticks(figure.height / 34)),
        height_(figure.height) {
    double widest = 0;
    for (const Tick& tick : y_ticks_) {
      widest = std::max(widest, text_width(tick.label) + 0.75 * text_width(tick.exponent));
    }
    const double left = std::ceil(26 + std::max(widest, 20.0));
    const double top = figure.marks.empty() ? 8 : 18;
    area_ = {left, top, figure.width - left - 14, figure.height - top - 40};
    if (figure.equal_units) {
      x_.widen_to(y_.span() * area_.width / area_.height);
      y_.widen_to(x_.span() * area_.height / area_.width);
      y_ticks_ = y_.ticks(figure.height / 34);
    }
  }

  std::string finish() {
    for (const Region& region : figure_->regions) draw_region(region);
    draw_axes();
    std::vector<Curve> curves;
    curves.reserve(figure_->series.size() + 1);
    for (const Series& series : figure_->series) curves.push_back(draw_series(series));
    if (figure_->level && fit_of(*figure_, 1, *figure_->level) == Fit::inside) {
      const double y = pixel_y(*figure_->level);
      curves.push_back({.runs = {{{area_.left, y}, {area_.right(), y}}}});
    }
    draw_marks(curves);
    draw_labels(curves);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
        R"(font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#333333">)"
        R"(<title>{2}</title><rect width="{0}" height="{1}" fill="#ffffff"/>{3}</svg>)",
        figure_->width, height_, escape_markup(figure_->title), body_);
  }

 private:
  [[nodiscard]] double pixel_x(double value) const { return area_.left + area_.width * x_.fraction(value); }
  [[nodiscard]] double pixel_y(double value) const {
    return area_.bottom() - area_.height * y_.fraction(value);
  }

  void draw_rule(Pixel from, Pixel to, std::string_view colour) {
    body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="0.8"/>)", from.x,
                         from.y, to.x, to.y, colour);
  }

  void draw_text(Pixel at, std::string_view anchor, std::string_view markup,
                 std::string_view attributes = {}) {
    body_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", at.x, at.y, anchor,
                         attributes, markup);
  }

  /// An inner viewport clips it, which needs no identifier that could clash on a page of many figures.
  void draw_region(const Region& region) {
    body_ += fmt::format(
        R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}"><polygon points=")",
        area_.left, area_.top, area_.width, area_.height);
    for (std::size_t i = 0; i < std::min(region.x.size(), region.y.size()); ++i) {
      if (fit_of(*figure_, region.x[i], region.y[i]) != Fit::inside) continue;
      body_ += fmt::format("{:.1f},{:.1f} ", std::clamp(pixel_x(region.x[i]), -1e5, 1e5),
                           std::clamp(pixel_y(region.y[i]), -1e5, 1e5));
    }
    body_ += R"(" fill="#0072b2" fill-opacity="0.11" stroke="#8fb8d8"/></svg>)";
  }

  void draw_axes() {
    constexpr std::string_view ink = "#555555";
    constexpr std::string_view small = R"( font-size="11")";
    for (const Tick& tick : y_ticks_) {
      const double y = area_.bottom() - area_.height * tick.fraction;
      draw_rule({area_.left, y}, {area_.right(), y}, "#e8e8e8");
      draw_rule({area_.left - 3.5, y}, {area_.left, y}, ink);
      draw_text({area_.left - 6, y + 4}, "end", tick_markup(tick), small);
    }
    for (const Tick& tick : x_.ticks(static_cast<int>(area_.width / 40))) {
      const double x = area_.left + area_.width * tick.fraction;
      draw_rule({x, area_.bottom()}, {x, area_.bottom() + 3.5}, ink);
      draw_text({x, area_.bottom() + 17}, "middle", tick_markup(tick), small);
    }
    draw_rule({area_.left, area_.top}, {area_.left, area_.bottom()}, ink);
    draw_rule({area_.left, area_.bottom()}, {area_.right(), area_.bottom()}, ink);
    if (figure_->level && fit_of(*figure_, 1, *figure_->level) == Fit::inside) {
      const double y = pixel_y(*figure_->level);
      draw_rule({area_.left, y}, {area_.right(), y}, "#777777");
    }
    draw_text({area_.left + area_.width / 2, area_.bottom() + 34}, "middle",
              escape_markup(fitted(figure_->x.title, area_.width)));
    // A long title may use the whole height, in smaller letters.
    const bool is_long = text_width(figure_->y.title) > area_.height + 8;
    draw_text(
        {is_long ? -figure_->height / 2.0 : -area_.top - area_.height / 2, 12}, "middle",
        escape_markup(fitted(figure_->y.title, 1.2 * figure_->height)),
        is_long ? R"svg( transform="rotate(-90)" font-size="10.5")svg" : R"svg( transform="rotate(-90)")svg");
  }

  /// A label moves aside for the one before it, and the curves' labels avoid the rules.
  void draw_marks(std::vector<Curve>& obstacles) {
    double taken = 0;
    for (const AxisMark& mark : figure_->marks) {
      const double x = pixel_x(mark.x);
      if (!(x >= area_.left && x <= area_.right())) continue;
      const std::vector<Pixel> rule{{x, area_.top - 2}, {x, area_.bottom()}};
      draw_line(rule, {.colour = "#555555", .stroke = Stroke::dotted, .width = 1});
      obstacles.push_back({.runs = {rule}});
      const std::string label = fitted(mark.label, area_.width);
      const double width = text_width(label) * 11 / 12;
      const double middle = std::min(std::max(x, taken + width / 2), figure_->width - width / 2);
      draw_text({middle, area_.top - 6}, "middle", escape_markup(label), R"( font-size="11")");
      taken = middle + width / 2 + 4;
    }
  }

  void draw_marker(Pixel at, Marker marker, const std::string& colour) {
    if (marker == Marker::none) return;
    std::string_view outline = "m-2.7 0a2.7 2.7 0 1 0 5.4 0a2.7 2.7 0 1 0-5.4 0";
    if (marker == Marker::square) outline = "m-2.5-2.5h5v5h-5";
    if (marker == Marker::diamond) outline = "m0-3.5l3.5 3.5-3.5 3.5-3.5-3.5";
    if (marker == Marker::cross) outline = "m-3-3l6 6m0-6l-6 6";
    const bool is_hollow = marker == Marker::ring || marker == Marker::cross;
    body_ += fmt::format(R"(<path d="M{:.1f} {:.1f}{}z" {}="{}"/>)", at.x, at.y, outline,
                         is_hollow ? R"(fill="#ffffff" stroke-width="1.3" stroke)" : "fill",
                         escape_markup(colour));
  }

  void draw_line(const std::vector<Pixel>& run, const SeriesStyle& style) {
    if (style.stroke == Stroke::none) return;
    body_ += R"(<polyline points=")";
    for (const Pixel point : corners_of(run)) body_ += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
    std::string_view dashes;
    if (style.stroke == Stroke::dashed) dashes = R"( stroke-dasharray="6 3.5")";
    if (style.stroke == Stroke::dotted) dashes = R"( stroke-dasharray="1.5 2.5")";
    body_ += fmt::format(R"(" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round"{})",
                         escape_markup(style.colour), style.width, dashes);
    body_ += style.opacity < 1 ? fmt::format(R"( stroke-opacity="{}"/>)", style.opacity) : "/>";
  }

  void draw_off_scale(double x, Fit fit, const std::string& colour) {
    const bool below = fit == Fit::below;
    body_ +=
        fmt::format(R"(<path d="M{:.1f} {:.1f}{}z" fill="#ffffff" stroke="{}"/>)", x,
                    below ? area_.bottom() : area_.top, below ? "l-3-6h6" : "l-3 6h6", escape_markup(colour));
  }

  Curve draw_series(const Series& series) {
    Curve curve{.label_width = text_width(label_of(series)), .label_height = line_height};
    bool broken = true;
    double last_triangle = 0;
    for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
      const Fit fit = fit_of(*figure_, series.x[i], series.y[i]);
      if (fit == Fit::inside) {
        if (broken) curve.runs.emplace_back();
        curve.runs.back().push_back({pixel_x(series.x[i]), pixel_y(series.y[i])});
      } else if (fit == Fit::above && series.is_scatter()) {
        curve.runs.push_back({{pixel_x(series.x[i]), area_.top + 4}});
      } else if (fit != Fit::nowhere && std::abs(pixel_x(series.x[i]) - last_triangle) >= 9) {
        last_triangle = pixel_x(series.x[i]);
        draw_off_scale(last_triangle, fit, series.style.colour);
      }
      broken = fit != Fit::inside;
    }
    for (const auto& run : curve.runs) {
      draw_line(run, series.style);
      const bool invisible = run.size() == 1 && series.style.marker == Marker::none;
      for (const Pixel point : run) {
        draw_marker(point, invisible ? Marker::circle : series.style.marker, series.style.colour);
      }
    }
    return curve;
  }

  [[nodiscard]] std::string label_of(const Series& series) const {
    return series.shows_label ? fitted(series.label, area_.width - 30) : "";
  }

  void draw_label(Pixel at, std::string_view anchor, const Series& series) {
    draw_text(at, anchor, escape_markup(label_of(series)),
              fmt::format(R"( fill="{}")", escape_markup(series.style.colour)));
  }

  /// Labels stand beside their curves. If one finds no room, a key below the axes names them all instead.
  void draw_labels(const std::vector<Curve>& curves) {
    const double headroom = figure_->marks.empty() ? 6 : 0;
    bool needs_key = figure_->has_key;
    const auto boxes = needs_key ? std::vector<std::optional<Rectangle>>(curves.size())
                                 : place_labels(curves, {area_.left + 3, area_.top - headroom,
                                                         area_.width + 9, area_.height + headroom - 4});
    for (std::size_t i = 0; i < figure_->series.size(); ++i) {
      needs_key = needs_key || (!boxes[i] && curves[i].label_width > 0);
    }
    double key_x = figure_->width;
    for (std::size_t i = 0; i < figure_->series.size(); ++i) {
      const Series& series = figure_->series[i];
      if (const auto& box = boxes[i]; box && !needs_key) {
        draw_label({box->left + box->width / 2, box->bottom() - 3}, "middle", series);
      } else if (curves[i].label_width > 0) {
        const double width = 26 + curves[i].label_width;
        if (key_x + width > figure_->width) {
          key_x = area_.left;
          height_ += 17;
        }
        const double y = height_ - 9;
        draw_line({{key_x, y}, {key_x + 21, y}}, series.style);
        draw_marker({key_x + 10.5, y}, series.style.marker, series.style.colour);
        draw_label({key_x + 26, y + 4}, "start", series);
        key_x += width + 14;
      }
    }
  }

  const Figure* figure_;
  Scale x_;
  Scale y_;
  std::vector<Tick> y_ticks_;
  int height_;
  Rectangle area_;
  std::string body_;
};

}  // namespace

std::string to_svg(const Figure& figure) { return Drawing(figure).finish(); }

}  // namespace firmly::detail
