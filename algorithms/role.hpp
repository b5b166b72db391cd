#pragma once

#include <firmly/theory/description.hpp>

namespace firmly::detail {

/// How a method calls a part.
enum class Use {
  forward,
  resolvent,
  subgradient,
  minimise,    ///< In an inner problem: by its resolvent, or else as a smooth function.
  constraint,  ///< By value and gradient.
  linear,      ///< By `apply` and `adjoint`.
};

/// What a method's theorem assumes of a part.
enum class Need {
  monotone,
  lipschitz,  ///< And monotone.
  cocoercive,
  convex,         ///< The subdifferential of a convex function, or the normal cone of a convex set.
  smooth_convex,  ///< The gradient of one.
  strongly_convex,
  convex_set,
  nonexpansive,  ///< A map.
  averaged,      ///< A map with θ < 1, such as a contraction.
  bounded,       ///< A linear map with a bound on its norm.
  metric,        ///< One that is symmetric and positive definite.
};

enum class Arity {
  one,
  optional,
  list,           ///< One term or more.
  optional_list,  ///< Any number.
};

struct Role {
  std::string part;
  Use use = Use::resolvent;
  Need need = Need::monotone;
  Arity arity = Arity::one;
  bool on_image = false;  ///< It acts on y, not on x.

  bool is_list() const { return arity == Arity::list || arity == Arity::optional_list; }
  bool is_required() const { return arity == Arity::one || arity == Arity::list; }
};

/// As in "A: cocoercive, by a forward step".
std::string to_string(const Role& role);

/// What a subject lacks for a role, if anything.
std::optional<std::string> mismatch(const Role& role, const Description& subject);

}  // namespace firmly::detail
