#include <algorithm>
#include <cmath>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/rate_figures.hpp>
#include <firmly/reports/rate_tables.hpp>

namespace firmly::detail {
namespace {

std::size_t length_of(const Rate& rate) {
  return std::min({rate.iterations.size(), rate.observed.size(), rate.bound.size()});
}

/// With spaces that do not break.
std::string iteration_text(double k) { return "k\u00a0=\u00a0" + rounded_text(k, 12); }

/// Whether the bound falls, and is a straight line against a linear axis of iterations.
bool has_geometric_bound(const Rate& rate, std::size_t count) {
  if (count < 3) return false;
  const auto slope_to = [&](std::size_t i) {
    return (std::log(rate.bound[i]) - std::log(rate.bound[0])) / (rate.iterations[i] - rate.iterations[0]);
  };
  const double overall = slope_to(count - 1);
  return std::abs(slope_to(count / 2) - overall) < -0.02 * overall;
}

/// How many points are worth drawing. Those that are only rounding would squeeze the rest, and may lie above
/// a bound that they do not break.
std::size_t points_shown(const Rate& rate) {
  const std::size_t length = length_of(rate);
  if (is_finding(rate) || !rate.decay) return length;
  const double last = rate.decay->kind == "finite" ? std::max(rate.decay->from, 3.0) : rate.decay->to;
  std::size_t count = length;
  // A fit may stop short of a run that is still far above rounding, at its last crest for one.
  while (count > 1 && rate.iterations[count - 1] > last && rate.observed[count - 1] < 1e-8 * rate.observed[0])
    --count;
  return count;
}

std::vector<double> first_of(const std::vector<double>& values, std::size_t count) {
  return {values.begin(), values.begin() + static_cast<std::ptrdiff_t>(count)};
}

/// The fit as a pale band under the run, up to iteration `last`.
Series fit_series(const Decay& decay, double last, double shift) {
  Series fit{
      .label = "fit", .style = {.colour = "#e69f00", .width = 6, .opacity = 0.45}, .shows_label = false};
  if (!decay.value || !decay.level) return fit;
  constexpr int pieces = 8;
  for (int i = 0; i <= pieces; ++i) {
    const double k = std::lerp(decay.from, std::min(decay.to, last), static_cast<double>(i) / pieces);
    fit.x.push_back(k + shift);
    fit.y.push_back(*decay.level * (decay.kind == "linear" ? std::pow(*decay.value, k - decay.from)
                                                           : std::pow(k / decay.from, -*decay.value)));
  }
  return fit;
}

/// The exact worst cases as markers, up to iteration `last`.
Series exact_series(const Rate& rate, double last, double shift) {
  Series exact{.label = "exact worst case",
               .style = {.colour = nth_style(2).colour, .stroke = Stroke::none, .marker = Marker::diamond}};
  for (std::size_t i = 0; i < std::min(rate.exact_iterations.size(), rate.exact.size()); ++i) {
    if (rate.exact_iterations[i] > last) continue;
    exact.x.push_back(rate.exact_iterations[i] + shift);
    exact.y.push_back(rate.exact[i]);
  }
  return exact;
}

std::string decay_sentence(const Decay& decay) {
  const std::string from = iteration_text(decay.from);
  if (decay.kind == "linear")
    return " From " + from + " it falls by a factor of " + estimate_text(decay) + " per iteration.";
  if (decay.kind == "power") return " From " + from + " it falls with order " + estimate_text(decay) + ".";
  if (decay.kind == "finite") return " From " + from + " it is zero, but for rounding.";
  return decay.kind == "flat" ? " From " + from + " it does not fall." : "";
}

std::string settings_text(const std::vector<Quantity>& settings) {
  std::string text;
  for (const Quantity& setting : settings) {
    const auto* value = std::get_if<double>(&setting.value);
    if (value != nullptr)
      text +=
          (text.empty() ? " With " : ", ") + setting.name + " " + rounded_text(*value, *value < 999 ? 3 : 6);
  }
  return text.empty() ? "" : text + ".";
}

std::string rate_caption(const Rate& rate) {
  std::string caption = rate.law + (rate.statement.empty() ? "" : ": " + rate.statement) + ".";
  caption += settings_text(rate.settings);
  if (rate.verdict != Verdict::holds) caption += " Verdict: " + std::string(to_string(rate.verdict)) + ".";
  const std::string share = tightness_text(rate);
  caption += share == "1"
                 ? " To three digits, the run attains the bound"
                 : " The run reaches " + share + (rate.tightness > 1 ? " times" : " of") + " the bound";
  if (const auto tightest = tightest_point(rate))
    caption += " at " + iteration_text(rate.iterations[*tightest]);
  return caption + "." + (rate.decay ? decay_sentence(*rate.decay) : "");
}

/// The run as a share of its first value, up to where it has fallen by 20 decades for good.
Series relative_series(const Rate& rate) {
  std::size_t count = points_shown(rate);
  while (count > 2 && rate.observed[count - 2] < 1e-20 * rate.observed.front()) --count;
  Series series{rate.method, first_of(rate.iterations, count), first_of(rate.observed, count), {}};
  for (double& value : series.y) value /= rate.observed.front();
  return series;
}

/// Orders runs by the iteration from which they stay below 1e-12, or else by their last value.
std::pair<double, double> slowness_of(const Series& series) {
  std::size_t above = series.y.size();
  while (above > 0 && series.y[above - 1] < 1e-12) --above;
  if (above < series.y.size()) return {0, series.x[above]};
  return {1, series.y.empty() || std::isnan(series.y.back()) ? 0 : series.y.back()};
}

Figure side_by_side(const std::vector<Group<Rate>>& methods) {
  constexpr std::size_t most_curves = 5;
  std::vector<Series> all;
  all.reserve(methods.size());
  for (const auto& method : methods) all.push_back(relative_series(*method.items.front()));
  std::ranges::stable_sort(all, {}, slowness_of);
  const Rate& any = *methods.front().items.front();
  Figure figure{.title = "Methods on " + any.problem,
                .caption = any.about,
                .x = {"iteration k", Spacing::linear},
                .y = {any.quantity + ", relative", Spacing::logarithmic},
                .has_key = true};
  const std::size_t curves = std::min(all.size(), most_curves);
  for (std::size_t i = 0; i < curves; ++i) {
    figure.series.push_back(std::move(all[i * (all.size() - 1) / (curves - 1)]));
    figure.series.back().style = nth_style(i);
  }
  break_coinciding_lines(figure);
  if (curves < all.size()) {
    figure.caption += " Of " + counted(std::ssize(all), "method") +
                      ", these are the quickest, the slowest and three evenly ranked between.";
  }
  return figure;
}

}  // namespace

std::optional<std::size_t> tightest_point(const Rate& rate) {
  for (std::size_t i = 0; i < length_of(rate); ++i) {
    const double ratio = rate.observed[i] / rate.bound[i];
    if (std::abs(ratio - rate.tightness) < 1e-9 * rate.tightness) return i;
  }
  return std::nullopt;
}

Figure rate_figure(const Rate& rate) {
  const std::size_t count = points_shown(rate);
  const std::string kind = rate.decay ? rate.decay->kind : "";
  const bool is_linear =
      kind == "linear" || kind == "finite" || (kind != "power" && has_geometric_bound(rate, count));
  std::vector<double> x = first_of(rate.iterations, count);
  const double last = x.empty() ? 0 : x.back();
  const double shift = !is_linear && !x.empty() && x.front() == 0 ? 1 : 0;
  for (double& iteration : x) iteration += shift;

  Figure figure{.title = rate.method + " on " + rate.problem,
                .caption = rate_caption(rate),
                .x = {shift == 0 ? "iteration k" : "iteration k + 1",
                      is_linear ? Spacing::linear : Spacing::logarithmic},
                .y = {rate.quantity.empty() ? "observed quantity" : rate.quantity, Spacing::logarithmic}};
  if (rate.decay) {
    figure.series.push_back(fit_series(*rate.decay, last, shift));
    if (rate.decay->turns)
      figure.marks.push_back({"linear from " + iteration_text(rate.decay->from), rate.decay->from + shift});
  }
  figure.series.push_back(
      {"observed", x, first_of(rate.observed, count), nth_style(is_finding(rate) ? 1 : 0)});
  figure.series.push_back({"bound", x, first_of(rate.bound, count), {.stroke = Stroke::dashed}});
  if (Series exact = exact_series(rate, last, shift); !exact.x.empty()) {
    figure.series.push_back(std::move(exact));
    figure.has_key = true;
    figure.caption +=
        " The diamonds are the exact worst case over the class: no run can lie above them, and any room "
        "between them and the bound is slack in the theorem.";
  }
  return figure;
}

std::vector<Figure> side_by_side_figures(const std::vector<Rate>& rates) {
  const auto has_start = [](const Rate& rate) { return length_of(rate) > 1 && rate.observed.front() > 0; };
  std::vector<std::vector<Group<Rate>>> shared;
  for (const auto& problem : group_by(those_of(rates, has_start), &Rate::problem)) {
    for (const auto& quantity : group_by(problem.items, &Rate::quantity)) {
      auto methods = group_by(quantity.items, &Rate::method);
      const bool some_fall = std::ranges::any_of(quantity.items, [](const Rate* rate) {
        return rate->observed.back() < 1e-3 * rate->observed.front();
      });
      if (methods.size() > 1 && some_fall) shared.push_back(std::move(methods));
    }
  }
  std::ranges::stable_sort(shared, std::greater{}, [](const auto& methods) { return methods.size(); });
  std::vector<Figure> figures;
  figures.reserve(shared.size());
  for (const auto& methods : shared) figures.push_back(side_by_side(methods));
  return figures;
}

}  // namespace firmly::detail
