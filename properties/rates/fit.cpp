#include <firmly/properties/rates/fit.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace firmly::detail {
namespace {

/// A fall by this ratio may be one to rounding level. Squared lengths of iterates with six digits reach it.
constexpr double steep_fall = 1e-10;
constexpr std::size_t fit_blocks = 4;
constexpr double student_quantile = 3.1824;  ///< At 97.5%, for fit_blocks − 1 degrees of freedom.

struct DecayPoint {
  double k = 0;
  double value = 0;
};

using DecayPoints = std::span<const DecayPoint>;

/// Whether log(value) is set against k or against log k.
enum class DecayModel { linear, power };

double abscissa(DecayModel model, double k) { return model == DecayModel::linear ? k : std::log(k); }

/// By least squares.
class FittedLine {
 public:
  FittedLine(DecayPoints points, DecayModel model) : model_(model) {
    const auto count = static_cast<double>(points.size());
    for (const DecayPoint& point : points) {
      mean_x_ += abscissa(model, point.k) / count;
      mean_y_ += std::log(point.value) / count;
    }
    double xx = 0;
    double xy = 0;
    for (const DecayPoint& point : points) {
      const double x = abscissa(model, point.k) - mean_x_;
      xx += x * x;
      xy += x * (std::log(point.value) - mean_y_);
    }
    slope_ = xy / xx;
    for (const DecayPoint& point : points) {
      squared_misfit_ += miss(point) * miss(point);
      worst_miss_ = std::max(worst_miss_, miss(point));
    }
  }

  double slope() const { return slope_; }
  double misfit() const { return std::sqrt(squared_misfit_); }
  double worst_miss() const { return worst_miss_; }
  double at(double k) const { return mean_y_ + slope_ * (abscissa(model_, k) - mean_x_); }
  double miss(const DecayPoint& point) const { return std::abs(std::log(point.value) - at(point.k)); }

 private:
  DecayModel model_;
  double mean_x_ = 0;
  double mean_y_ = 0;
  double slope_ = 0;
  double squared_misfit_ = 0;
  double worst_miss_ = 0;
};

/// Neighbouring residuals are nearly equal, so the textbook interval would be far too narrow. The slopes of
/// consecutive blocks are nearly independent, and their spread shows drift as well as ripple. This is the
/// half width about `slope` that holds Student's interval for their mean.
double slope_margin(DecayPoints points, DecayModel model, double slope) {
  std::array<double, fit_blocks> slopes{};
  double mean = 0;
  std::size_t last = 0;
  for (std::size_t i = 0; i < fit_blocks; ++i) {
    // Blocks share their ends, and are equally long on the model's axis, however the series was thinned.
    const double end = std::lerp(abscissa(model, points.front().k), abscissa(model, points.back().k),
                                 static_cast<double>(i + 1) / fit_blocks);
    const std::size_t first = last++;
    while (last + fit_blocks - i < points.size() && abscissa(model, points[last + 1].k) <= end) ++last;
    slopes.at(i) = FittedLine(points.subspan(first, last - first + 1), model).slope();
    mean += slopes.at(i) / fit_blocks;
  }
  double squares = 0;
  for (const double each : slopes) squares += (each - mean) * (each - mean);
  return std::abs(mean - slope) + student_quantile * std::sqrt(squares / (fit_blocks * (fit_blocks - 1)));
}

/// The relative misfit of a fall by equal amounts, which is comparable to a misfit of logarithms.
double arithmetic_misfit(DecayPoints points) {
  const auto count = static_cast<double>(points.size());
  DecayPoint mean;
  for (const DecayPoint& point : points) mean = {mean.k + point.k / count, mean.value + point.value / count};
  double xx = 0;
  double xy = 0;
  for (const DecayPoint& point : points) {
    xx += (point.k - mean.k) * (point.k - mean.k);
    xy += (point.k - mean.k) * (point.value - mean.value);
  }
  double squares = 0;
  for (const DecayPoint& point : points) {
    const double miss = 1 - (mean.value + xy / xx * (point.k - mean.k)) / point.value;
    squares += miss * miss;
  }
  return std::sqrt(squares);
}

/// Nothing unless the model is clearly the better of the two, and its interval says something.
std::optional<Decay> fit_model(DecayPoints points, DecayModel model) {
  const bool is_linear = model == DecayModel::linear;
  const FittedLine line(points, model);
  const FittedLine rival(points, is_linear ? DecayModel::power : DecayModel::linear);
  const double margin = slope_margin(points, model, line.slope());
  // Over a short stretch the two models are much alike, and any smooth curve is nearly straight.
  const bool is_short = points.back().k < 3 * points.front().k;
  // Within one decade, too, a factor has to be steady to mean anything.
  const bool is_shallow = points.back().value > 0.1 * points.front().value;
  const double linear_share = is_shallow ? 0.1 : 0.35;
  const bool describes = line.misfit() < (is_short ? 0.4 : 0.8) * rival.misfit() &&
                         margin < -(is_linear ? linear_share : 0.25) * line.slope();
  if (!describes || (is_shallow && arithmetic_misfit(points) <= line.misfit())) return std::nullopt;
  const auto value_of = [&](double slope) { return is_linear ? std::exp(slope) : -slope; };
  const double steep = value_of(line.slope() - margin);
  const double gentle = value_of(line.slope() + margin);
  return Decay{.kind = is_linear ? "linear" : "power",
               .from = points.front().k,
               .to = points.back().k,
               .value = value_of(line.slope()),
               .low = std::min(steep, gentle),
               .high = std::max(steep, gentle),
               .level = std::exp(line.at(points.front().k))};
}

/// The points from `share` of the last iteration on, but two for each block where there are so many.
DecayPoints tail_from(DecayPoints points, double share) {
  std::size_t count = std::min(points.size(), 2 * fit_blocks + 1);
  while (count < points.size() && points[points.size() - count - 1].k >= share * points.back().k) ++count;
  return points.last(count);
}

/// Follows the line through the tail backward, for as long as the run keeps to it.
DecayPoints straight_stretch(DecayPoints points, DecayPoints tail) {
  const FittedLine line(tail, DecayModel::linear);
  const double fall = std::log(tail.front().value / tail.back().value);
  const double tolerance = std::max(2 * line.worst_miss(), std::min(0.02 * fall, 0.25));
  std::size_t count = tail.size();
  while (count < points.size() && line.miss(points[points.size() - count - 1]) <= tolerance) ++count;
  return points.last(count);
}

/// Slow ripples make the envelope a staircase, but their crests may still follow a law.
std::optional<Decay> fit_crests(DecayPoints raw, DecayPoints envelope) {
  std::vector<DecayPoint> crests;
  for (std::size_t i = 1; i + 1 < envelope.size(); ++i) {
    const bool is_crest = raw[i].value > raw[i - 1].value && raw[i].value > envelope[i + 1].value;
    if (is_crest && 16 * raw[i].k >= envelope.back().k) crests.push_back(raw[i]);
  }
  if (crests.size() <= fit_blocks) return std::nullopt;
  if (auto decay = fit_model(crests, DecayModel::linear)) return decay;
  return fit_model(crests, DecayModel::power);
}

/// The finite readings from iteration 1 on.
std::vector<DecayPoint> decay_points(const Rate& rate) {
  std::vector<DecayPoint> points;
  for (std::size_t i = 0; i < std::min(rate.iterations.size(), rate.observed.size()); ++i) {
    if (!std::isfinite(rate.observed[i])) return {};
    if (rate.iterations[i] >= 1) points.push_back({rate.iterations[i], std::max(rate.observed[i], 0.0)});
  }
  return points;
}

/// A level that is safely above rounding. It is 0 for a run that has not fallen far, or that still falls at
/// each of its last readings, or whose last two decades took no longer than ripples explain.
double rounding_level(DecayPoints raw, DecayPoints envelope) {
  const double peak = envelope.front().value;
  double noise = 0;
  std::size_t positive = 0;
  bool falls = true;
  for (std::size_t i = raw.size(); i-- > 0 && positive < fit_blocks;) {
    falls = falls && raw[i].value > 0 && (i == 0 || raw[i].value < raw[i - 1].value);
    positive += raw[i].value > 0 ? 1 : 0;
    if (raw[i].value < steep_fall * peak) noise = std::max(noise, raw[i].value);
  }
  if (falls) return 0;
  const auto reaches = [&](double level) {
    const auto below =
        std::ranges::find_if(envelope, [&](const DecayPoint& point) { return point.value <= level; });
    return below == envelope.end() ? envelope.back().k : below->k;
  };
  const double level = 100 * noise;
  const bool stalls = raw.back().k - reaches(level) > 3 * (reaches(level) - reaches(100 * level));
  return stalls || raw.back().value == 0 || noise < 1e-14 * peak ? level : 0;
}

}  // namespace

std::optional<Decay> fit_decay(const Rate& rate) {
  const std::vector<DecayPoint> raw = decay_points(rate);
  if (raw.empty()) return std::nullopt;
  // A rate bounds a run from above, so the fit is to the greatest value still to come, which has no dips.
  std::vector<DecayPoint> envelope = raw;
  for (std::size_t i = envelope.size() - 1; i-- > 0;)
    envelope[i].value = std::max(envelope[i].value, envelope[i + 1].value);
  const double peak = envelope.front().value;
  for (std::size_t i = 0; i < envelope.size(); ++i) {
    const double before = i == 0 ? peak : envelope[i - 1].value;
    if (before < steep_fall * peak) break;
    if (envelope[i].value <= steep_fall * before)
      return Decay{.kind = "finite", .from = raw[i].k, .to = raw.back().k};
  }

  // Deeper than this, a run goes on falling only in those coordinates whose solution is exactly 0.
  const double level = std::max(rounding_level(raw, envelope), 1e-28 * peak);
  std::erase_if(envelope, [&](const DecayPoint& point) { return point.value <= level; });
  if (envelope.size() <= fit_blocks) return std::nullopt;
  if (const DecayPoints half = tail_from(envelope, 0.5); half.back().value > 0.99 * half.front().value) {
    return Decay{.kind = "flat", .from = half.front().k, .to = half.back().k};
  }
  for (const double share : {0.75, 0.5, 0.25, 0.125}) {
    const DecayPoints stretch = straight_stretch(envelope, tail_from(envelope, share));
    if (auto decay = fit_model(stretch, DecayModel::linear)) {
      constexpr double shortest_prelude = 3;
      decay->turns = decay->from >= envelope.front().k + shortest_prelude;
      return decay;
    }
  }
  for (const double share : {0.125, 0.3}) {
    if (auto decay = fit_model(tail_from(envelope, share), DecayModel::power)) return decay;
  }
  return fit_crests(raw, envelope);
}

}  // namespace firmly::detail
