#include <firmly/properties/worst_case/analysis.hpp>
#include <firmly/properties/worst_case/exact_rates.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

bool is_base_method(std::string_view name) {
  static constexpr std::array names{
      "picard",           "krasnoselskii-mann", "halpern",          "gradient-descent",
      "forward-step",     "proximal-point",     "forward-backward", "fista",
      "douglas-rachford", "peaceman-rachford",  "davis-yin"};
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

void add_exact_worst_cases(Rate& rate, const Method& method, const Encoding& encoding,
                           const std::stop_token& stop) {
  const Guarantee guarantee = encoding.guarantee();
  const auto bound = std::ranges::find(guarantee.bounds, rate.law, &Bound::law);
  if (!is_base_method(method.name) || bound == guarantee.bounds.end() || &method != &find_method(method.name))
    return;
  std::vector<PartClass> parts;
  for (const Part& part : encoding.splitting().parts)
    parts.push_back(class_of(part, *method.role(part.name)));
  Settings settings;
  for (const Tunable& tunable : encoding.tunables()) settings.given[tunable.name] = tunable.value;
  Experiment experiment{code_of(method, std::move(parts), std::move(settings)),
                        find_gauge(gauge_name(bound->measure))};
  for (const std::int64_t k : {1, 2, 3, 5, 8}) {
    const auto place = std::ranges::find(rate.iterations, static_cast<double>(k));
    if (place == rate.iterations.end() || stop.stop_requested()) return;
    experiment.steps = k;
    const WorstCase worst = analyse(experiment, {.is_thorough = false, .stop = stop});
    // The proved bound is its factor times the squared distance of the start.
    const double radius =
        rate.bound[static_cast<std::size_t>(place - rate.iterations.begin())] / bound->factor(k);
    if (worst.status != "exact" || !std::isfinite(radius)) return;
    rate.exact_iterations.push_back(static_cast<double>(k));
    rate.exact.push_back(worst.bound * radius);
  }
}

}  // namespace firmly::detail
