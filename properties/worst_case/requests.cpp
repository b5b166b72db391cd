// From the public options to an experiment.

#include <firmly/algorithms/own_encoding.hpp>
#include <firmly/properties/worst_case/requests.hpp>
#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly {
namespace detail {
namespace {

TracedCode registered_code(const Method& method, const WorstCaseOptions& options, const Gauge& gauge) {
  for (const Role& role : method.roles) {
    if (role.use == Use::constraint)
      throw NotTraceable(method.name, "its multipliers follow the values of its constraints");
    require(role.need != Need::metric,
            "{} multiplies by a metric, for which there is no class; in the norm of that metric it is the "
            "plain method",
            method.name);
  }
  // A worst case has a fixed horizon, for which steps need not decay.
  Settings settings{.given = {options.settings.begin(), options.settings.end()},
                    .choose = [name = method.name](const Tunable& tunable) {
                      require(tunable.usual > 0 || tunable.admits(tunable.usual),
                              "{} has no default {} under these assumptions, so give one", name,
                              tunable.name);
                      return tunable.name == "decay" ? 0 : tunable.usual;
                    }};
  return code_of(method, classes_for(method, options.assume, gauge.needs_values), std::move(settings));
}

TracedCode plain_code(const PlainMethod& code, const WorstCaseOptions& options) {
  const std::vector<PartClass> parts = classes_named_in(options.assume);
  const auto run = [code, parts, settings = options.settings](const Vector& start, Responder& responder) {
    return code(start, AssumedParts(responder, parts, settings));
  };
  return code_of(options.name, run, parts);
}

}  // namespace

Experiment experiment_for(const AnalysedMethod& method, const WorstCaseOptions& options) {
  const auto* name = std::get_if<std::string>(&method.code);
  const auto* plain = std::get_if<PlainMethod>(&method.code);
  const Method* known = name != nullptr ? &find_method(*name) : nullptr;
  require(options.iterations >= (plain != nullptr ? 0 : 1),
          "the number of iterations must be at least 1; got {}", options.iterations);
  require(!options.claimed || *options.claimed >= 0, "a claimed bound must not be negative; got {}",
          options.claimed.value_or(0));
  const Gauge& gauge = find_gauge(options.measure);
  if (plain != nullptr) return {plain_code(*plain, options), gauge, options.iterations};
  const Method row = known != nullptr ? *known : to_method(*std::get<const OwnMethod*>(method.code), false);
  return {registered_code(row, options, gauge), gauge, options.iterations};
}

WorstCase analyse_request(const AnalysedMethod& method, const WorstCaseOptions& options, bool is_thorough) {
  WorstCase row = analyse(experiment_for(method, options), {options.max_basis, is_thorough, options.stop});
  row.claimed = options.claimed;
  if (std::holds_alternative<PlainMethod>(method.code)) {
    for (const auto& [name, value] : options.settings) row.settings.push_back({name, value});
  }
  return row;
}

}  // namespace detail

Vector AssumedPart::operator()(ConstVectorRef x) const {
  return is_set_ ? (*this)(x, 1) : responder_->answer(index_, detail::Question::forward, x, 0);
}

Vector AssumedPart::operator()(ConstVectorRef x, double step) const {
  return responder_->answer(index_, detail::Question::resolvent, x, step);
}

Vector AssumedPart::adjoint(ConstVectorRef y) const {
  return responder_->answer(index_, detail::Question::adjoint, y, 0);
}

AssumedPart AssumedParts::operator[](std::string_view name) const {
  const auto found = std::ranges::find(parts_, name, &detail::PartClass::name);
  detail::require(found != parts_.end(), "nothing is assumed of a part {}; the parts are {}", name,
                  fmt::join(detail::names_of(parts_), ", "));
  return {responder_, static_cast<std::size_t>(found - parts_.begin()), found->kind == Kind::set};
}

double AssumedParts::setting(const std::string& name) const {
  detail::require(settings_.contains(name), "the options give no setting {}", name);
  return settings_.at(name);
}

WorstCase worst_case(const AnalysedMethod& method, const WorstCaseOptions& options) {
  return detail::analyse_request(method, options, true);
}

Assessment worst_case_is_within(double claimed, const AnalysedMethod& method, WorstCaseOptions options) {
  options.claimed = claimed;
  Assessment assessment{new_document(1)};
  assessment.document.machine.simd = detail::kernels::simd_target();
  assessment.document.worst_cases.push_back(worst_case(method, options));
  assessment.document.interrupted = options.stop.stop_requested();
  return assessment;
}

}  // namespace firmly
