#include <firmly/properties/sampling/dealer.hpp>

#include <array>

namespace firmly::detail {

std::string Dealer::label(Piece piece, std::string_view name) {
  static constexpr std::array kinds{"subject ", "method ", "instance ", "problem ", "part "};
  return std::string(kinds.at(static_cast<std::size_t>(piece))).append(name);
}

bool Dealer::takes(Piece piece, std::string_view name) {
  const auto [entry, is_new] = places_.emplace(label(piece, name), std::ssize(places_));
  if (is_new) shard_.order.push_back(entry->first);
  const std::int64_t place = entry->second;
  return place % shard_.count == shard_.index - 1 && place / shard_.count % ranks_ == rank_;
}

}  // namespace firmly::detail
