#pragma once

#include <firmly/algorithms/encoding.hpp>
#include <firmly/algorithms/role.hpp>

#include <memory>

namespace firmly::detail {

/// A row of the registry. Solvers, planting and tracing find its parts from the roles alone.
struct Method {
  std::string name;
  std::string formula;
  std::string hypotheses;
  std::vector<Role> roles;
  Goal goal = Goal::zero;
  bool takes_inequalities = false;  ///< Among its linear constraints.
  std::vector<std::string> laws;    ///< Those that its guarantee can support.
  std::string rate{};               ///< Its own bound or Lyapunov inequality, if it has one.
  bool fused = false;  ///< Its step is a sweep, and so runs tile by tile where its parts are entrywise.
  std::function<std::unique_ptr<Encoding>(const std::string& name, const Splitting&, const Settings&)> make;

  /// Null if it has no such part.
  const Role* role(std::string_view part) const;
};

template <class Concrete>
std::unique_ptr<Encoding> make_encoding(const std::string& name, const Splitting& splitting,
                                        const Settings& settings) {
  return std::make_unique<Concrete>(name, splitting, settings);
}

/// The laws of every averaged iteration, and then some more.
std::vector<std::string> averaged_laws(std::initializer_list<const char*> more = {});

/// Every method, in the order of `methods.inc`.
const std::vector<Method>& methods();

/// Throws std::invalid_argument, with the nearest name, if there is no such method.
const Method& find_method(std::string_view name);

/// Why a method does not apply to a splitting, if it does not.
std::optional<std::string> mismatch(const Method& method, const Splitting& splitting);

/// The splitting with each of its few nameless parts named after a role, in the first way that fits the
/// method.
std::optional<Splitting> assign_roles(const Method& method, Splitting splitting);

/// Throws std::invalid_argument, with what would do, for a mismatch, a setting that the method does not have,
/// or a value outside its guarantee.
std::unique_ptr<Encoding> instantiate(const Method& method, const Splitting& splitting,
                                      const Settings& settings = {});

/// The same for parts that have the oracles of their roles, but need not meet the hypotheses.
std::unique_ptr<Encoding> instantiate_unmatched(const Method& method, const Splitting& splitting,
                                                const Settings& settings);

}  // namespace firmly::detail
