#include <algorithm>
#include <cmath>
#include <firmly/reports/plot/labels.hpp>
#include <limits>

namespace firmly::detail {
namespace {

constexpr double label_gap = 5;

/// Points about two pixels apart along the curve.
std::vector<Pixel> trace_of(const Curve& curve) {
  std::vector<Pixel> trace;
  for (const auto& run : curve.runs) {
    if (run.empty()) continue;
    trace.push_back(run.front());
    for (const Pixel to : run) {
      const Pixel from = trace.back();
      const auto steps = static_cast<int>(std::hypot(to.x - from.x, to.y - from.y) / 2);
      for (int i = 1; i <= steps; ++i) {
        const double share = static_cast<double>(i) / steps;
        trace.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
      }
    }
  }
  return trace;
}

double clearance(const Rectangle& box, const std::vector<Pixel>& trace) {
  double least = std::numeric_limits<double>::infinity();
  for (const Pixel point : trace) least = std::min(least, box.distance_to(point));
  return least;
}

class LabelPlacer {
 public:
  LabelPlacer(const std::vector<Curve>& curves, const Rectangle& area) : curves_(&curves), area_(area) {
    for (const Curve& curve : curves) traces_.push_back(trace_of(curve));
  }

  /// Tries the boxes around points along the curve. Room counts most, and then nearness to the curve's end.
  std::optional<Rectangle> place(std::size_t index) {
    const Curve& curve = (*curves_)[index];
    const auto& trace = traces_[index];
    if (curve.label_width == 0 || trace.empty()) return std::nullopt;
    constexpr std::size_t anchors = 32;
    std::optional<Rectangle> best;
    double best_score = 0;
    for (std::size_t anchor = 0; anchor <= anchors; ++anchor) {
      const Pixel at = trace[(trace.size() - 1) * anchor / anchors];
      const double width = curve.label_width;
      const double height = curve.label_height;
      for (const double left : {at.x + label_gap, at.x - width / 2, at.x - width - label_gap}) {
        for (const double top : {at.y - height - label_gap, at.y - height / 2, at.y + label_gap}) {
          const Rectangle box{left, top, width, height};
          const auto room = room_of(box, index);
          const double score = room ? *room + 6.0 * static_cast<double>(anchor) / anchors : 0;
          if (score <= best_score) continue;
          best = box;
          best_score = score;
        }
      }
    }
    if (best) taken_.push_back(*best);
    return best;
  }

 private:
  /// The distance to the other labelled curves, up to what is ample; nothing if the box will not do.
  [[nodiscard]] std::optional<double> room_of(const Rectangle& box, std::size_t index) const {
    if (box.left < area_.left || box.right() > area_.right() || box.top < area_.top ||
        box.bottom() > area_.bottom() ||
        std::ranges::any_of(taken_, [&](const Rectangle& other) { return box.overlaps(other); })) {
      return std::nullopt;
    }
    const double own = clearance(box, traces_[index]);
    if (own < label_gap - 1) return std::nullopt;
    double room = 22;
    for (std::size_t other = 0; other < traces_.size(); ++other) {
      if (other == index) continue;
      const double distance = clearance(box, traces_[other]);
      const bool rival = (*curves_)[other].label_width > 0;
      if (distance < (rival ? own + label_gap : 1)) return std::nullopt;
      if (rival) room = std::min(room, distance);
    }
    return room;
  }

  const std::vector<Curve>* curves_;
  Rectangle area_;
  std::vector<std::vector<Pixel>> traces_;
  std::vector<Rectangle> taken_;
};

}  // namespace

double Rectangle::distance_to(Pixel point) const {
  const double across = std::max({left - point.x, 0.0, point.x - right()});
  const double down = std::max({top - point.y, 0.0, point.y - bottom()});
  return std::sqrt(across * across + down * down);
}

bool Rectangle::overlaps(const Rectangle& other) const {
  return left < other.right() && other.left < right() && top < other.bottom() && other.top < bottom();
}

std::vector<std::optional<Rectangle>> place_labels(const std::vector<Curve>& curves, const Rectangle& area) {
  LabelPlacer placer(curves, area);
  std::vector<std::optional<Rectangle>> boxes;
  boxes.reserve(curves.size());
  for (std::size_t i = 0; i < curves.size(); ++i) boxes.push_back(placer.place(i));
  return boxes;
}

}  // namespace firmly::detail
