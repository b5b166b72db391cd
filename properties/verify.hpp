#pragma once

#include <firmly/properties/sampling/run_options.hpp>
#include <firmly/reports/document.hpp>
#include <firmly/theory/subject.hpp>

namespace firmly {
namespace detail {
class Dealer;
}  // namespace detail

struct VerifyOptions {
  std::vector<std::string> laws{};   ///< Patterns of the laws to run; all by default.
  std::vector<std::string> skip{};   ///< Patterns of the laws to leave out.
  std::string replay{};              ///< A replay file or a folder of them, whose cases run first.
  std::optional<Subject> against{};  ///< For a given subject: a reference that it must agree with.
  RunOptions run{};
  /// Each is "LAW" or "SUBJECT LAW", with patterns; blank ones and # comments are passed over. A violation
  /// that is listed is no finding, and an entry whose laws hold is one.
  std::vector<std::string> known_failures{};
  detail::Dealer* dealer = nullptr;  ///< Internal: chooses the subjects of one shard or rank.
};

/// Runs every law that concerns the subject's kind, on the calling thread. A law that needs more than the
/// subject has is `skipped`, with the reason. Throws std::invalid_argument for an unknown law, a bad replay
/// file or a time budget that is not positive.
std::vector<Check> verify(const Subject& subject, const VerifyOptions& options = {});

/// The same for the catalogue entries, methods and problems whose names match a pattern (by default, all),
/// each over random parameters.
std::vector<Check> verify_catalogue(const std::vector<std::string>& patterns = {},
                                    const VerifyOptions& options = {});

/// Runs the known false claims whose names match a pattern (by default, all), each beside its corrected form.
std::vector<Check> verify_false_claims(const std::vector<std::string>& patterns = {},
                                       const VerifyOptions& options = {});

namespace detail {

struct Property;

/// Runs those of the properties that the options choose, each on its stored cases first.
std::vector<Check> run_selected(std::vector<Property> properties, const VerifyOptions& options);

}  // namespace detail
}  // namespace firmly
