#pragma once

#include <firmly/problems/formats/row_share.hpp>

#include <string>
#include <vector>

namespace firmly::detail {

/// The processes that run one command line. This one is a process alone; firmly-mpi has its own.
class Team {
 public:
  virtual ~Team() = default;

  /// Its rank and their number, and the ways to combine numbers.
  virtual RowShare share() const { return {}; }
  /// How many of them run on this machine.
  virtual int neighbours() const { return 1; }
  /// The first process's bytes, for all.
  virtual std::string broadcast(std::string bytes) { return bytes; }
  /// For the first process, the bytes of all by rank; for the others, nothing.
  virtual std::vector<std::string> gather(std::string bytes) { return {std::move(bytes)}; }
  /// Tells the user, and returns the exit status or ends all the processes with it.
  virtual int fail(const std::string& message);

  bool leads() const { return share().process == 0; }
  bool is_alone() const { return !share().is_split(); }
};

}  // namespace firmly::detail
