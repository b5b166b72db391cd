#include <firmly/reports/page/page.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

std::string instance_text(const Profile& profile) {
  constexpr std::size_t longest_shown = 60;
  if (profile.instance.empty() || profile.instance == profile.subject) return {};
  return profile.instance.size() <= longest_shown ? profile.instance + ". " : "With random parameters. ";
}

Figure scaled_relative_graph(const Profile& profile) {
  Figure figure{
      .title = profile.subject + ": " + profile.graph_of,
      .caption =
          instance_text(profile) + (profile.region_real.empty() ? "Its claims set no limit here."
                                                                : "The dots must stay in the shaded region."),
      .x = {"real part"},
      .y = {"imaginary part"},
      .series = {{.x = profile.real,
                  .y = profile.imaginary,
                  .style = {.colour = "#0b4f86", .stroke = Stroke::none, .marker = Marker::circle}}},
      .regions = {{profile.region_real, profile.region_imaginary}},
      .equal_units = true,
      .height = 210};
  // The origin stays in view, and the region too unless it dwarfs the samples.
  const auto size = [](const std::vector<double>& numbers) {
    return numbers.empty() ? 0 : std::max(std::ranges::max(numbers), -std::ranges::min(numbers));
  };
  const double reach = std::max(size(profile.real), size(profile.imaginary));
  const bool whole = !profile.region_real.empty() && size(profile.region_real) <= std::max(3 * reach, 1.0);
  figure.x.in_view = whole ? profile.region_real : std::vector{reach};
  figure.y.in_view = whole ? profile.region_imaginary : std::vector{reach / 2};
  figure.x.in_view.push_back(0);
  figure.y.in_view.push_back(0);
  return figure;
}

}  // namespace

void add_profiles(Page& page, const Document& document) {
  if (document.profiles.empty()) return;
  const auto section = page.section("constants", "Constants and scaled relative graphs");
  page.element("p",
               "Each pair of inputs gives one point of a scaled relative graph: its distance from the origin "
               "is the factor by which the "
               "operator stretches their difference, and its angle is that by which it turns it. The graph "
               "is symmetric about the real "
               "axis, so the upper half is drawn. Monotone is the right half plane, Lipschitz a disc about "
               "the origin, and cocoercive "
               "or firmly nonexpansive a disc that touches it.");
  if (const Table constants = constants_table(document.profiles); !constants.rows.empty()) {
    page.table("The best constants that the samples allow", constants);
  }
  auto drawn = those_of(document.profiles, [](const Profile& profile) { return !profile.real.empty(); });
  // Graphs that leave the real axis show the most, so the first to be seen are those that do and have a
  // claimed constant.
  std::ranges::stable_partition(drawn, [](const Profile* profile) {
    return std::ranges::any_of(profile->constants,
                               [](const auto& constant) { return constant.claimed.has_value(); }) &&
           std::ranges::count_if(profile->imaginary, [](double part) { return part > 0.05; }) > 10;
  });
  std::vector<Figure> figures;
  std::ranges::transform(drawn, std::back_inserter(figures),
                         [](const Profile* profile) { return scaled_relative_graph(*profile); });
  page.gallery(figures, 6, "more graph");
}

}  // namespace firmly::detail
