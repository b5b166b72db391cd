#pragma once

#include <firmly/properties/sampling/property.hpp>

#include <stop_token>

namespace firmly::detail {

/// What one case showed.
struct Evidence {
  Comparison comparison;
  std::vector<Quantity> shown{};
  std::optional<OracleFailure> failure{};  ///< The call that gave no usable answer.
  std::string unavailable{};               ///< Why the subject did not try to answer.
};

/// A property with its subjects built.
class Examiner {
 public:
  /// Throws std::invalid_argument if the instance does not suit the property.
  Examiner(const Property& property, Instance instance);
  Examiner(const Examiner&) = delete;
  Examiner& operator=(const Examiner&) = delete;

  const Instance& instance() const { return instance_; }
  const Domain& domain() const { return domain_; }

  /// Draws a case into `c`, steers it, aims it if asked, and examines it.
  Evidence sample(Source& source, bool aimed, Case& c);

  /// A first look and, if that shows a violation, a careful one. `accuracy` replaces the declared one.
  Evidence examine(const Case& c, std::optional<double> accuracy = std::nullopt);

 private:
  Evidence look(const Case& c, bool careful, std::optional<double> accuracy);

  const Property& property_;
  Instance instance_;
  std::vector<Subject> subjects_;
  Domain domain_;
  Scrutiny scrutiny_;
  std::vector<Probe> probes_;
};

/// A batch of cases shares one instance and one stream of random numbers.
inline constexpr std::int64_t batch_size = 8;

/// Aiming is costly, so only one case in so many gets it.
inline constexpr std::int64_t aimed_every = 24;

/// For a property of effort 1.
inline constexpr double default_cases = 400;

/// An examiner on a random instance that suits the property; null if many draws give none.
std::unique_ptr<Examiner> draw_examiner(const Property& property, Source& source);

/// Whether one of the first so many cases violates the property, with no shrinking and no tally. A failed
/// call counts.
bool finds_violation(const Property& property, std::uint64_t seed, std::int64_t cases,
                     const std::stop_token& stop);

}  // namespace firmly::detail
