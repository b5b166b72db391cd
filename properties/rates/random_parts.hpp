#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

/// Something more that a drawn part should be, so that a law has its hypotheses.
using Wish = std::function<bool(const Role&, const Subject&)>;

/// A catalogue entry for each role; for optional ones sometimes, and for lists one to four. A map is
/// `resolvent(entry, step=t)` or `reflected-resolvent(entry, step=t)`, and a function that is minimised is
/// often `regularised(entry)`.
Instance draw_parts(const std::vector<Role>& roles, Source& source, Index n, const Wish& wish = {});

/// Their subjects, for inputs far inside their ranges, since a step multiplies the tilt of a planted part.
/// Throws UnsuitedInstance unless they fit the roles and each other.
std::vector<Subject> build_parts(const std::vector<Role>& roles, const Instance& instance);

/// Those subjects with their whole ranges again, named after their roles.
Splitting splitting_of(const std::vector<Role>& roles, std::span<const Probe> probes, Index n);

/// Settings from the numbers of a case. One with a limit is (1 − weight) times that, and any other is `step`
/// if it is the method's step, or else `other_step`. Options are on if `other_step` exceeds 1.
Settings settings_of(const Case& c);

}  // namespace firmly::detail
