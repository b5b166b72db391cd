#pragma once

#include <firmly/reports/document.hpp>

#include <map>

namespace firmly::detail {

/// Deals the pieces of a run round its shards, in the order in which they are first named, and each shard's
/// round its ranks. Every process must name the same pieces in the same order.
class Dealer {
 public:
  /// A subject goes to one process with all its laws, its profile and its mutants, since a call that fails
  /// under one law is reported under another. So does a method with its rates, and a problem with its rows.
  enum class Piece { subject, method, instance, problem, part };

  Dealer(Shard shard, std::int64_t rank, std::int64_t ranks)
      : shard_(std::move(shard)), rank_(rank), ranks_(ranks) {}

  /// Gives the piece a place if it has none, and says whether it falls to this process.
  bool takes(Piece piece, std::string_view name);
  /// Whether a run that is one piece falls to this process.
  bool is_first() const { return shard_.index == 1 && rank_ == 0; }

  /// Notes that this process has tried in full what this line of the known failures covers.
  void note_tried(std::string line) { shard_.tried_known_failures.push_back(std::move(line)); }

  const Shard& shard() const { return shard_; }

  /// How a piece stands in `Shard::order`.
  static std::string label(Piece piece, std::string_view name);

 private:
  Shard shard_;
  std::int64_t rank_, ranks_;
  std::map<std::string, std::int64_t> places_;
};

/// Without a dealer, everything falls to this process.
inline bool falls_here(Dealer* dealer, Dealer::Piece piece, std::string_view name) {
  return dealer == nullptr || dealer->takes(piece, name);
}

}  // namespace firmly::detail
