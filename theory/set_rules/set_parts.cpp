#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>

#include <algorithm>

namespace firmly::detail {

std::vector<Set> set_parts(const Arguments& given, std::size_t least, std::size_t most) {
  const std::vector<Subject> parts = given.parts(least, most);
  return {parts.begin(), parts.end()};
}

bool all_sets_have(const std::vector<Set>& sets, Oracle oracle) {
  return std::ranges::all_of(sets, [oracle](const Set& set) { return set.has(oracle); });
}

Claims shared_set_claims(const std::vector<Set>& sets) {
  Claims shared{.convex = true, .cone = true};
  for (const Set& set : sets) {
    shared.convex = shared.convex && set.claims().convex;
    shared.cone = shared.cone && set.claims().cone;
  }
  return shared;
}

Accuracy shared_set_accuracy(const std::vector<Set>& sets) {
  Accuracy shared = sets.front().accuracy();
  for (const Set& set : std::span(sets).subspan(1)) {
    const Accuracy& own = set.accuracy();
    shared.relative = std::max(shared.relative, own.relative);
    shared.floor += own.floor;
    shared.max_abs = std::min(shared.max_abs, own.max_abs);
    // A projection takes no step, so ranges that do not overlap are no obstacle.
    shared.min_step = std::max(shared.min_step, own.min_step);
    shared.max_step = std::max(shared.min_step, std::min(shared.max_step, own.max_step));
  }
  return shared;
}

double distance_by_projection(const Set& set, ConstVectorRef x, Vector& scratch) {
  scratch.resize(x.size());
  set.project(x, scratch);
  scratch -= x;
  return safe_norm(scratch);
}

Recipe draw_cheap_part(Source& source, Kind kind, Index n, OracleSet needed) {
  return PartSource(source, 1).draw(kind, n, [&](const Subject& part) {
    const auto supplied = [&](Oracle oracle) { return !needed.contains(oracle) || part.has(oracle); };
    // Decompositions and iterations declare more than a closed form does, but for one root search.
    return part.name() != "exponential-cone" && part.claims().convex &&
           part.accuracy().relative <= 96 * ulp && std::ranges::all_of(oracles_of(kind), supplied);
  });
}

}  // namespace firmly::detail
