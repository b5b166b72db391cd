#pragma once

#include <optional>
#include <vector>

namespace firmly::detail {

/// In pixels, with y growing downward.
struct Pixel {
  double x = 0;
  double y = 0;
};

struct Rectangle {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
  [[nodiscard]] double distance_to(Pixel point) const;
  [[nodiscard]] bool overlaps(const Rectangle& other) const;
};

/// A curve as unbroken runs of points, and the size of its label. A curve whose label has no width is only
/// an obstacle.
struct Curve {
  std::vector<std::vector<Pixel>> runs;
  double label_width = 0;
  double label_height = 0;
};

/// For each curve, a place within the area that touches no curve and no other label, and is clearly nearer
/// to its own curve than to any other that has a label; or nothing, where there is no such place.
std::vector<std::optional<Rectangle>> place_labels(const std::vector<Curve>& curves, const Rectangle& area);

}  // namespace firmly::detail
