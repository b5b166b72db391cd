#include <firmly/algorithms/method.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>
#include <array>

namespace firmly::detail {
namespace {

std::string_view need_in_words(Need need) {
  static constexpr std::array<std::string_view, 5> words{"monotone", "cocoercive", "a convex function or set",
                                                         "a convex, smooth function", "a nonexpansive map"};
  return words.at(static_cast<std::size_t>(need));
}

bool meets_need(const Description& subject, Need need) {
  const OperatorView view = view_as_operator(subject);
  switch (need) {
    case Need::monotone:
      return view.monotone;
    case Need::cocoercive:
      return view.monotone && view.cocoercive.value_or(0) > 0;
    case Need::convex:
      return view.monotone && view.is_subdifferential;
    case Need::smooth_convex:
      return view.monotone && view.is_subdifferential && view.lipschitz.has_value();
    case Need::nonexpansive:
      break;
  }
  return subject.kind == Kind::map &&
         (subject.claims.averaged.value_or(2) <= 1 || subject.claims.lipschitz.value_or(2) <= 1);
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

std::string to_string(const Role& role) {
  return fmt::format("{}: {}, by {}", role.part, need_in_words(role.need),
                     role.use == Use::forward ? "a forward step" : "its resolvent");
}

std::optional<std::string> mismatch(const Role& role, const Description& subject) {
  const OperatorView view = view_as_operator(subject);
  if (role.use == Use::forward && !view.forward)
    return fmt::format("{} to have the oracle gradient or apply, which {} lacks", role.part, subject.name);
  if (role.use == Use::resolvent && !view.resolvent) {
    return fmt::format("{} to have the oracle prox, project or resolvent, which {} lacks", role.part,
                       subject.name);
  }
  if (!meets_need(subject, role.need))
    return fmt::format("{} to be {}, which {} does not claim", role.part, need_in_words(role.need),
                       subject.name);
  return std::nullopt;
}

std::optional<std::string> mismatch(const Method& method, const Splitting& splitting) {
  if (splitting.dimension < 1)
    return fmt::format("{} needs a dimension of at least 1; got {}", method.name, splitting.dimension);
  for (const Role& role : method.roles) {
    const auto count = std::ranges::count(splitting.parts, role.part, &Part::name);
    if (count != 1) return fmt::format("{} needs one part named {}; got {}", method.name, role.part, count);
  }
  for (const Part& part : splitting.parts) {
    const auto role = std::ranges::find(method.roles, part.name, &Role::part);
    if (role == method.roles.end()) return fmt::format("{} has no use for a part {}", method.name, part.name);
    if (const auto lack = mismatch(*role, part.subject.description())) return method.name + " needs " + *lack;
    const Index dimension = part.subject.dimension().value_or(splitting.dimension);
    if (dimension != splitting.dimension) {
      return fmt::format("{} needs {} to have the dimension {}; {} has {}", method.name, part.name,
                         splitting.dimension, part.subject.name(), dimension);
    }
  }
  return std::nullopt;
}

std::unique_ptr<Encoding> instantiate(const Method& method, const Splitting& splitting,
                                      const Settings& settings) {
  if (const auto reason = mismatch(method, splitting)) throw std::invalid_argument(*reason);
  auto encoding = method.make(method.name, splitting, settings);
  const std::vector<std::string> known = names_of(encoding->tunables());
  for (const auto& [name, value] : settings.given) {
    if (std::ranges::find(known, name) == known.end())
      throw std::invalid_argument(method.name + ": " + unknown_name("setting", name, known));
  }
  return encoding;
}

}  // namespace firmly::detail
