#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/problems/problem.hpp>

namespace firmly::detail {

struct Casting {
  Formulation formulation;  ///< With its parts named after the method's roles, and always with a `recover`.
  double seconds = 0;       ///< What it took to build, without the attempts that did not fit.
};

/// Puts a problem into the form that a method takes, with no code for the pair. It tries the problem's own
/// formulations, and then each lifting of them. Missing terms are zero, a missing metric is the identity, and
/// a map is one step of a splitting method.
class Caster {
 public:
  explicit Caster(std::vector<FormulationMaker> makers) : makers_(std::move(makers)) {}

  std::optional<Casting> cast_for(const Method& method);

 private:
  const Casting& built(std::size_t index);
  std::optional<Casting> cast_as_map(const Method& method);

  std::vector<FormulationMaker> makers_;
  std::vector<Casting> built_;
};

}  // namespace firmly::detail
