#pragma once

#include <firmly/algorithms/encoding.hpp>

#include <memory>

namespace firmly::detail {

/// How a method calls a part.
enum class Use { forward, resolvent };

/// What a method's theorem assumes of a part.
enum class Need {
  monotone,
  cocoercive,
  convex,         ///< The subdifferential of a convex function, or the normal cone of a convex set.
  smooth_convex,  ///< The gradient of one.
  nonexpansive,   ///< A map.
};

struct Role {
  std::string part;
  Use use = Use::resolvent;
  Need need = Need::monotone;
};

/// As in "A: cocoercive, by a forward step".
std::string to_string(const Role& role);

/// A row of the registry. Solvers, planting and tracing find its parts from the roles alone.
struct Method {
  std::string name;
  std::string formula;
  std::string hypotheses;
  std::vector<Role> roles;
  std::vector<std::string> laws;  ///< Those of the bounds in its guarantee.
  std::unique_ptr<Encoding> (*make)(const std::string& name, const Splitting&, const Settings&) = nullptr;
};

template <class Concrete>
std::unique_ptr<Encoding> make_encoding(const std::string& name, const Splitting& splitting,
                                        const Settings& settings) {
  return std::make_unique<Concrete>(name, splitting, settings);
}

/// Every method, in the order of `methods.inc`.
const std::vector<Method>& methods();

/// Throws std::invalid_argument, with the nearest name, if there is no such method.
const Method& find_method(std::string_view name);

/// What a subject lacks for a role, if anything.
std::optional<std::string> mismatch(const Role& role, const Description& subject);

/// Why a method does not apply to a splitting, if it does not.
std::optional<std::string> mismatch(const Method& method, const Splitting& splitting);

/// Throws std::invalid_argument, with what would do, for a mismatch, a setting that the method does not have,
/// or a value outside its guarantee.
std::unique_ptr<Encoding> instantiate(const Method& method, const Splitting& splitting,
                                      const Settings& settings = {});

}  // namespace firmly::detail
