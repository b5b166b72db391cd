#include <firmly/algorithms/method.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <array>

namespace firmly::detail {
namespace {

std::optional<std::string> wrong_count(const Role& role, std::size_t count) {
  if ((count > 0 || !role.is_required()) && (count <= 1 || role.is_list())) return std::nullopt;
  static constexpr std::array amounts{"one", "at most one", "at least one", ""};
  return fmt::format("{} part named {}; got {}", amounts.at(static_cast<std::size_t>(role.arity)), role.part,
                     count);
}

std::optional<std::string> wrong_dimension(const Role& role, const Subject& subject,
                                           const Splitting& splitting) {
  const Index inputs = role.on_image ? splitting.image_dimension() : splitting.dimension;
  if (subject.dimension().value_or(inputs) != inputs) {
    return fmt::format("{} to have the dimension {}; {} has {}", role.part, inputs, subject.name(),
                       subject.dimension().value_or(0));
  }
  const Index outputs = role.need == Need::metric ? inputs : splitting.rows();
  if (role.use == Use::linear && subject.output_size(Oracle::apply, inputs) != outputs) {
    return fmt::format("{} to have the output dimension {}; {} has {}", role.part, outputs, subject.name(),
                       subject.output_size(Oracle::apply, inputs));
  }
  return std::nullopt;
}

std::optional<std::string> wrong_goal(const Method& method, const Splitting& splitting) {
  static constexpr std::array goals{"a problem without constraints of its own", "linear constraints",
                                    "smooth constraints", "a point to come near"};
  if (method.goal != splitting.goal) return goals.at(static_cast<std::size_t>(method.goal));
  const Index entries = splitting.target.size();
  if (method.goal == Goal::zero && entries == 0) return std::nullopt;
  const Role* coupling = method.role("B");
  if (method.goal == Goal::zero && (coupling == nullptr || coupling->use != Use::linear)) return "no target";
  if (entries != splitting.rows())
    return fmt::format("a target of {} entries; got {}", splitting.rows(), entries);
  if (splitting.inequalities < 0 || splitting.inequalities > entries)
    return fmt::format("at most {} inequalities; got {}", entries, splitting.inequalities);
  return std::nullopt;
}

bool name_the_rest(const Method& method, Splitting& splitting, std::size_t first) {
  if (first == splitting.parts.size()) return !mismatch(method, splitting);
  Part& part = splitting.parts[first];
  if (!part.name.empty()) return name_the_rest(method, splitting, first + 1);
  // A part that can take a forward step is offered that role first, since few can.
  std::vector<Role> roles = method.roles;
  std::ranges::stable_partition(roles, [](const Role& role) { return role.use == Use::forward; });
  for (const Role& role : roles) {
    const bool is_free = role.is_list() || splitting.terms(role.part) == 0;
    if (!is_free || mismatch(role, part.subject.description())) continue;
    part.name = role.part;
    if (name_the_rest(method, splitting, first + 1)) return true;
    part.name.clear();
  }
  return false;
}

}  // namespace

#define FIRMLY_METHOD(name) Method name##_method();
#include <firmly/algorithms/methods.inc>
#undef FIRMLY_METHOD

const std::vector<Method>& methods() {
  static const std::vector<Method> all{
#define FIRMLY_METHOD(name) name##_method(),
#include <firmly/algorithms/methods.inc>
#undef FIRMLY_METHOD
  };
  return all;
}

const Method& find_method(std::string_view name) {
  const auto found = std::ranges::find(methods(), name, &Method::name);
  if (found == methods().end())
    throw std::invalid_argument(unknown_name("method", name, names_of(methods())));
  return *found;
}

const Role* Method::role(std::string_view part) const {
  const auto found = std::ranges::find(roles, part, &Role::part);
  return found == roles.end() ? nullptr : &*found;
}

std::vector<std::string> averaged_laws(std::initializer_list<const char*> more) {
  std::vector<std::string> laws{"fixed-point-encoding", "fejer-monotonicity", "residual-monotonicity",
                                "residual-summability", "km-rate"};
  laws.insert(laws.end(), more.begin(), more.end());
  return laws;
}

std::optional<std::string> mismatch(const Method& method, const Splitting& splitting) {
  if (splitting.dimension < 1)
    return fmt::format("{} needs a dimension of at least 1; got {}", method.name, splitting.dimension);
  const std::string needs = method.name + " needs ";
  for (const Role& role : method.roles) {
    if (const auto lack = wrong_count(role, splitting.terms(role.part))) return needs + *lack;
  }
  for (const Part& part : splitting.parts) {
    const Role* role = method.role(part.name);
    if (role == nullptr) return method.name + " has no use for a part " + part.name;
    if (const auto lack = mismatch(*role, part.subject.description())) return needs + *lack;
    if (const auto lack = wrong_dimension(*role, part.subject, splitting)) return needs + *lack;
  }
  if (const auto lack = wrong_goal(method, splitting)) return needs + *lack;
  if (splitting.inequalities > 0 && !method.takes_inequalities)
    return needs + "equality constraints; dual-ascent and augmented-lagrangian take inequalities";
  return std::nullopt;
}

std::optional<Splitting> assign_roles(const Method& method, Splitting splitting) {
  if (!name_the_rest(method, splitting, 0)) return std::nullopt;
  return splitting;
}

std::unique_ptr<Encoding> instantiate(const Method& method, const Splitting& splitting,
                                      const Settings& settings) {
  if (const auto reason = mismatch(method, splitting)) throw std::invalid_argument(*reason);
  return instantiate_unmatched(method, splitting, settings);
}

std::unique_ptr<Encoding> instantiate_unmatched(const Method& method, const Splitting& splitting,
                                                const Settings& settings) {
  auto encoding = method.make(method.name, splitting, settings);
  const std::vector<std::string> known = names_of(encoding->tunables());
  for (const auto& [name, value] : settings.given) {
    if (std::ranges::find(known, name) == known.end())
      throw std::invalid_argument(method.name + ": " + unknown_name("setting", name, known));
  }
  return encoding;
}

}  // namespace firmly::detail
