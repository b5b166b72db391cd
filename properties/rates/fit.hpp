#pragma once

#include <firmly/reports/document.hpp>

namespace firmly::detail {

/// Describes how `rate.observed` falls: by finite termination, not at all, by a linear factor or with an
/// order. Gives nothing for a run that is too short or that none of these describes. Rounding level is left
/// out.
std::optional<Decay> fit_decay(const Rate& rate);

}  // namespace firmly::detail
