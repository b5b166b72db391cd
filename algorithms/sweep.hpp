#pragma once

// A step as a list of stages. Neighbours that are entrywise share one pass over memory.

#include <firmly/algorithms/tile.hpp>
#include <firmly/theory/kernels/threads.hpp>

#include <optional>
#include <span>

namespace firmly::detail {

/// A state that comes from memory gets short tiles, with the next one prefetched between the stages. One that
/// the last cache holds gets long ones, which cost fewer calls.
inline constexpr Index tile_length = 128;
inline constexpr Index cached_tile_length = 1024;

/// A shorter state stays in cache anyway.
inline constexpr Index shortest_tiled_state = 256 * tile_length;

template <class Work>
struct Stage {
  bool is_entrywise = true;  ///< If not, its tile is the whole vector.
  Work work;                 ///< `void(const Tile&)`. It may run on several threads at once.
  bool on_rows = false;      ///< Its vectors are as long as Ax, and not as x.
};

/// Linear combinations alone.
template <class Work>
Stage<Work> stage(Work work) {
  return {true, work};
}

/// Calls of one part, and linear combinations.
template <class Called, class Work>
Stage<Work> stage(const Called& part, Work work) {
  return {part.is_entrywise(), work};
}

template <class Called, class Work>
Stage<Work> dual_stage(const Called& part, Work work) {
  return {part.is_entrywise(), work, true};
}

struct SizedStage {
  bool is_entrywise;
  Index length;
  kernels::CallableRef<const Tile&> work;
};

/// Runs the stages in as few passes as they allow, on threads if they are long. If `measures` is set, and the
/// last pass can take it while the tiles are in cache, the result is ‖next − z‖². Nothing depends on the
/// number of threads.
std::optional<double> run_in_passes(std::span<const SizedStage> stages, ConstVectorRef z, ConstVectorRef next,
                                    bool measures);

}  // namespace firmly::detail
