#pragma once

#include <firmly/properties/traces/iterate_log.hpp>

namespace firmly::detail {

/// A law of the iterates of a map.
struct LogLaw {
  std::string name;
  std::string statement;
  std::string quantity;    ///< What a plot of it shows.
  bool is_fitted = false;  ///< Whether the decay of that is of interest.
};

/// What one log says about one law. The rate has no series if there was no case.
struct LawOnLog {
  Check check;
  Rate rate{};
  std::optional<std::int64_t> first_broken{};
};

/// One case of a law: left ≤ right.
struct LogCase {
  Real left;
  Real right;
  double solution_radius = 0;      ///< What the error of the solution may add to left − right.
  std::optional<Index> earlier{};  ///< The other iterate that it concerns.
};

/// Gathers the cases of a law, iterate by iterate, into a verdict and a thinned series. The bound of the
/// series includes the radii, so a run crosses it exactly where it breaks the law.
class LogTally {
 public:
  LogTally(const LogLaw& law, const IterateLog& log) : law_(law), log_(log) {}

  /// A case whose latest iterate is k, which never falls from one call to the next.
  void add(Index k, const LogCase& c);

  LawOnLog finish();

 private:
  struct Reading {
    Index k = 0;
    double observed = 0;
    double bound = 0;
    bool is_clear = false;  ///< What is observed stands well above its radius.

    double ratio() const { return observed > 0 ? observed / bound : 0; }
  };

  void convict(Index k, const LogCase& c, const Sides& sides);
  /// Takes the tightest case of the current iterate into the series.
  void close_iterate(bool is_last);

  const LogLaw& law_;
  const IterateLog& log_;
  LawOnLog result_;
  std::int64_t cases_at_face_value_ = 0;  ///< Those that hold with the solution just as it is written.
  bool fails_at_face_value_ = false;
  std::optional<Reading> current_;
  Reading tightest_;
  std::vector<Reading> series_;
};

/// Appends a clause to the reason of a check.
void add_reason(Check& check, const std::string& clause);

/// "iteration 12", with its line if it has one.
std::string place_in(const IterateLog& log, Index k);

}  // namespace firmly::detail
