#pragma once

// Putting the parts of a run together again.

#include <firmly/cli/commands.hpp>

namespace firmly::detail {

/// The record of the shard that a command line asks for, before any work is dealt.
Shard shard_of(const CommandLine& line);

/// The document of one shard, or of the whole run, from those of its ranks.
Document join_ranks(std::vector<Document> parts);

/// Merges saved documents. All the shards of a run give the document of that run without shards. A shard that
/// is missing is told of, as is one that stands twice, which counts once.
Document merge_saved(const Invocation& call, std::vector<Document> documents);

}  // namespace firmly::detail
