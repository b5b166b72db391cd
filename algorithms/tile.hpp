#pragma once

#include <firmly/theory/vector.hpp>

#include <span>
#include <type_traits>

namespace firmly::detail {

/// Room for what one stage of a step computes and uses up.
struct Scratch {
  Vector room;
};

/// Room for what one stage of a step leaves for a later one.
struct Handover {
  Vector room;
};

/// Contiguous entries as an argument. Unlike an Eigen::Ref it travels in registers, which counts in a small
/// problem.
template <class Entries>
class TileArgument {
 public:
  template <class Contiguous>
  TileArgument(
      Eigen::Map<Contiguous> x)  // NOLINT(performance-unnecessary-value-param): a const one hides its data
      : data_(x.data()), size_(x.size()) {}

  auto span() const { return std::span(data_, static_cast<std::size_t>(size_)); }
  Eigen::Map<Entries> vector() const { return {data_, size_}; }

 private:
  Eigen::Map<Entries>::PointerType data_;
  Index size_;
};

using TileInput = TileArgument<const Vector>;
using TileOutput = TileArgument<Vector>;

/// The entries on which a stage works: a stretch that fits in cache, or by default all of them.
class Tile {
 public:
  Tile() = default;
  /// Scratch and handovers lie at their own offsets, so that a thread can use the same few lines for each
  /// tile.
  Tile(Index first, Index size, Index scratch_at, Index handover_at)
      : first_(first), size_(size), scratch_at_(scratch_at), handover_at_(handover_at) {}

  bool is_whole() const { return size_ == 0; }
  Index first() const { return first_; }

  /// These entries of a vector.
  template <class Long>
  auto operator()(Long&& x) const {
    using Entries = std::conditional_t<std::is_same_v<decltype(x.data()), double*>, Vector, const Vector>;
    return Eigen::Map<Entries>(x.data() + first_, is_whole() ? x.size() : size_);
  }
  Eigen::Map<Vector> operator()(Scratch& x) const { return within(x.room, scratch_at_); }
  Eigen::Map<Vector> operator()(Handover& x) const { return within(x.room, handover_at_); }

 private:
  Eigen::Map<Vector> within(Vector& room, Index offset) const {
    return {room.data() + offset, is_whole() ? room.size() : size_};
  }

  Index first_ = 0;
  Index size_ = 0;
  Index scratch_at_ = 0;
  Index handover_at_ = 0;
};

}  // namespace firmly::detail
