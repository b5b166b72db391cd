#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// A step multiplies the tilt of a planted part, so cases are drawn this many times smaller than its range.
inline constexpr double planting_headroom = 1e4;

/// A catalogue entry for each role. The role of a map is filled by `resolvent(entry, step=t)` or
/// `reflected-resolvent(entry, step=t)`.
Instance draw_parts(const std::vector<Role>& roles, Source& source, Index n);

/// Their subjects, with `max_abs` divided by the headroom. Throws UnsuitedInstance unless they fit the roles
/// and each other.
std::vector<Subject> build_parts(const std::vector<Role>& roles, const Instance& instance);

}  // namespace firmly::detail
