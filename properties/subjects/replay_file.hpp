#pragma once

#include <firmly/properties/sampling/runner.hpp>

namespace firmly::detail {

/// The failures in the replay file at `path` if there is one, and then the new counterexamples among the
/// checks, as JSON with one input a line, to be read and committed. A case that now passes is kept: it guards
/// the repair. Throws std::invalid_argument if the file holds something else.
std::string to_replay_file(const std::vector<Check>& checks, const std::string& path);

/// The cases of a replay file, or of each *.json in a folder, each given to the property that it belongs to.
/// If there is a single subject and a single file does not name it, the subject is taken to have been
/// renamed, and gets the cases that fit it. Cases of other subjects or laws are passed over. Throws
/// std::invalid_argument, with the place and the cause, for a malformed file or a case that does not fit.
std::vector<StoredTrial> read_replay_file(const std::string& path, const std::vector<Property>& properties);

}  // namespace firmly::detail
