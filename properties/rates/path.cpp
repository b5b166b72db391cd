#include <firmly/algorithms/driver.hpp>
#include <firmly/properties/rates/path.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace firmly::detail {
namespace {

/// The projection of a circle runs along the boundary of the set, and closes it off where it leaves the
/// circle.
IteratePath::Outline outline_of(const Part& part, const Vector& centre, double radius) {
  constexpr int corners = 120;
  IteratePath::Outline outline{.name = "set " + part.name};
  Vector around(2);
  Vector nearest(2);
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / corners;
    around[0] = centre[0] + radius * std::cos(angle);
    around[1] = centre[1] + radius * std::sin(angle);
    part.subject.call(Oracle::project, around, 1, nearest);
    if (i > 0 && nearest[0] == outline.x.back() && nearest[1] == outline.y.back()) continue;
    outline.x.push_back(nearest[0]);
    outline.y.push_back(nearest[1]);
  }
  return outline;
}

}  // namespace

std::optional<IteratePath> follow_path(const StagedMethod& staged, std::int64_t iterations,
                                       const std::stop_token& stop) {
  constexpr std::int64_t most_iterations = 2000;
  const Vector& solution = staged.planted.optimum.x;
  if (staged.start.size() != 2 || solution.size() != 2) return std::nullopt;
  IteratePath path{.method = staged.method->name,
                   .problem = staged.showcase->name,
                   .about = staged.showcase->about,
                   .iterations = {0},
                   .x = {staged.start[0]},
                   .y = {staged.start[1]},
                   .solution_x = solution[0],
                   .solution_y = solution[1]};
  const auto encoding = instantiate(*staged.method, staged.planted.splitting, staged.settings);
  Candidate decoded{.x = staged.start};
  double reach = (staged.start - solution).norm();
  const auto record = [&](const Snapshot& now) {
    encoding->decode(now.state, decoded);
    const Vector& x = decoded.x;
    if (!(std::hypot(x[0] - path.x.back(), x[1] - path.y.back()) > reach / 200)) return false;
    reach = std::max(reach, (x - solution).norm());
    path.iterations.push_back(static_cast<double>(now.iterations));
    path.x.push_back(x[0]);
    path.y.push_back(x[1]);
    return false;
  };
  iterate(*encoding, staged.start,
          {.iterations = std::min(iterations, most_iterations), .observer = record, .stop = stop});
  if (path.x.size() < 2) return std::nullopt;
  for (const Part& part : staged.planted.splitting.parts) {
    if (part.subject.has(Oracle::project)) path.sets.push_back(outline_of(part, solution, 3 * reach));
  }
  return path;
}

}  // namespace firmly::detail
