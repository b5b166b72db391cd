#pragma once

#include <firmly/properties/rates/staged_method.hpp>

namespace firmly::detail {

/// The first guess and the decoded iterates, without those too close to the one before to be seen. Nothing
/// unless the problem lies in the plane and the iterates move.
std::optional<IteratePath> follow_path(const StagedMethod& staged, std::int64_t iterations,
                                       const std::stop_token& stop = {});

}  // namespace firmly::detail
