#pragma once

// One call for any test framework, or none: REQUIRE(firmly::obeys_its_laws(f)).

#include <firmly/properties/verify.hpp>

#include <filesystem>

namespace firmly {

struct OwnLaw;
struct OwnMethod;

/// What a run of laws showed. It prints as the terminal view, with the counterexample.
struct [[nodiscard]] Assessment {
  Document document;

  /// Whether the run was finished, decided something, and has no finding.
  explicit operator bool() const;

  /// Adds the counterexamples, if there are any, to a file for `VerifyOptions::replay`. Throws if it cannot
  /// be written, or holds something else.
  void save_failures(const std::filesystem::path& path) const;
};

std::ostream& operator<<(std::ostream& out, const Assessment& assessment);

// All of these call your code on the calling thread alone, and throw what `verify` does.

/// Every law that concerns the subject.
Assessment obeys_its_laws(const Subject& subject, const VerifyOptions& options = {});

/// One law of your own. An oracle that fails violates it; an exception from the law itself is passed on.
Assessment obeys(const Subject& subject, const OwnLaw& law, const VerifyOptions& options = {});

/// The laws that the method's claims bring, on planted problems whose parts are drawn from the catalogue. The
/// bounds that hold there are then followed on the instances of `firmly rates`, which fills `rates`. An
/// exception from the iteration violates the law that met it.
Assessment obeys_its_laws(const OwnMethod& method, const VerifyOptions& options = {});

}  // namespace firmly
