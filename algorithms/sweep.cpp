#include <firmly/algorithms/sweep.hpp>
#include <firmly/theory/kernels/reductions.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace firmly::detail {
namespace {

/// Scratch tiles are pages apart, or the threads would fight over a cache line, and prefetch each other's.
constexpr Index tiles_between_workers = 16;
constexpr Index fewest_tiles_a_piece = 256;
// There are no more workers than pieces, so each finds a tile of its own in every scratch vector.
static_assert(tiles_between_workers < fewest_tiles_a_piece);

/// Stages that are all entrywise and of one length.
struct TiledPass {
  std::span<const SizedStage> stages;
  bool is_whole_step = false;  ///< Then no handover outlives its tile.
  /// The two states, if they are whole blocks of that length.
  std::span<const double> before{}, after{};
  bool measures = false;

  /// Asks for these entries of each block of both states, so that they arrive while another tile is at work.
  void fetch(std::size_t first, std::size_t count) const {
    constexpr std::size_t entries_a_line = 8;
    for (; first + count <= before.size(); first += static_cast<std::size_t>(stages.front().length)) {
      for (std::size_t i = first; i < first + count; i += entries_a_line) {
        __builtin_prefetch(&before[i], 0, 2);
        __builtin_prefetch(&after[i], 0, 2);
      }
    }
  }

  /// The squared distance within these entries of each block.
  template <Index entries>
  double run(Index first, Index last, Index worker) const {
    const auto block = static_cast<std::size_t>(stages.front().length);
    const Index own = worker * tiles_between_workers * entries;
    const std::size_t share = (entries + stages.size() - 1) / stages.size();
    double sum = 0;
    for (; first < last; first += entries) {
      const Index size = std::min(entries, last - first);
      const Tile tile(first, size, own, is_whole_step ? own : first);
      auto ahead = static_cast<std::size_t>(first + entries);
      for (const SizedStage& each : stages) {
        if (entries == tile_length) fetch(ahead, share);
        ahead += share;
        each.work(tile);
      }
      const auto count = static_cast<std::size_t>(size);
      for (auto at = static_cast<std::size_t>(first); measures && at < before.size(); at += block)
        sum += kernels::squared_distance(after.subspan(at, count), before.subspan(at, count));
    }
    return sum;
  }

  double run() const {
    const Index length = stages.front().length;
    if (length < static_cast<Index>(kernels::entries_worth_sharing))
      return run<cached_tile_length>(0, length, 0);
    constexpr Index most_pieces = 256;
    const Index piece_length =
        tile_length * std::max(fewest_tiles_a_piece, length / (tile_length * most_pieces) + 1);
    const Index pieces = (length + piece_length - 1) / piece_length;
    std::array<double, most_pieces> sums{};
    kernels::share_out(static_cast<std::size_t>(pieces), [&](std::size_t piece, std::size_t worker) {
      const Index first = static_cast<Index>(piece) * piece_length;
      sums.at(piece) =
          run<tile_length>(first, std::min(length, first + piece_length), static_cast<Index>(worker));
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }
};

/// How many of the first stages can share a pass.
std::size_t stages_alike(std::span<const SizedStage> stages) {
  std::size_t count = 0;
  while (count < stages.size() && stages[count].is_entrywise && stages[count].length == stages[0].length)
    ++count;
  return count;
}

}  // namespace

std::optional<double> run_in_passes(std::span<const SizedStage> stages, ConstVectorRef z, ConstVectorRef next,
                                    bool measures) {
  for (std::span<const SizedStage> left = stages; !left.empty();) {
    const std::size_t count = stages_alike(left);
    if (count == 0) {
      left.front().work(Tile());
      left = left.subspan(1);
      continue;
    }
    TiledPass pass{.stages = left.first(count), .is_whole_step = count == stages.size()};
    const Index length = left.front().length;
    left = left.subspan(count);
    if (left.empty() && length > 0 && z.size() % length == 0) {
      pass.before = {z.data(), static_cast<std::size_t>(z.size())};
      pass.after = {next.data(), pass.before.size()};
      pass.measures = measures;
    }
    const double squared_step = pass.run();
    if (pass.measures) return squared_step;
  }
  return std::nullopt;
}

}  // namespace firmly::detail
