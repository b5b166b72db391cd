#include <firmly/algorithms/driver.hpp>
#include <firmly/algorithms/own_encoding.hpp>
#include <firmly/theory/require.hpp>

#include <ostream>

namespace firmly {

std::ostream& operator<<(std::ostream& out, const OwnMethod& method) {
  return out << "the method " << method.name;
}

MethodRun run_method(const OwnMethod& method, const std::map<std::string, Subject>& parts,
                     ConstVectorRef guess, const MethodRunOptions& options) {
  detail::require(options.iterations >= 0 && options.tolerance >= 0 && options.seconds >= 0,
                  "{}: iterations, tolerance and seconds must not be negative; got {}, {} and {}",
                  method.name, options.iterations, options.tolerance, options.seconds);
  detail::Splitting splitting{.dimension = guess.size()};
  for (const auto& [name, subject] : parts) splitting.parts.push_back({name, subject});
  const auto encoding = detail::instantiate(detail::to_method(method, false), splitting,
                                            {.given = {options.settings.begin(), options.settings.end()}});

  detail::Candidate answer{.x = guess};
  detail::DriverOptions driving{.iterations = options.iterations,
                                .seconds = options.seconds,
                                .displacement = options.tolerance,
                                .stop = options.stop};
  if (options.observer) {
    driving.observer = [&](const detail::Snapshot& now) {
      encoding->decode(now.state, answer);
      return options.observer(now.iterations, answer.x);
    };
  }
  const detail::Trajectory run = detail::iterate(*encoding, guess, driving);
  encoding->decode(run.state, answer);
  return {.status = std::string(detail::to_string(run.reason)),
          .x = std::move(answer.x),
          .multipliers = std::move(answer.multipliers),
          .iterations = run.iterations,
          .oracle_calls = encoding->oracle_calls(),
          .seconds = run.seconds};
}

}  // namespace firmly
