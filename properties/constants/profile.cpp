#include <firmly/properties/constants/allowed_region.hpp>
#include <firmly/properties/constants/profile.hpp>
#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/laws/search.hpp>
#include <firmly/properties/sampling/drawing.hpp>
#include <firmly/properties/sampling/parallel.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr int sampled_chords = 120;
constexpr int searches = 3;
constexpr Index largest_searched_dimension = 2000;
constexpr Index representative_dimension = 4;

/// A chord is drawn only if its radius is below this share of its length, which is about a pixel.
constexpr double drawn_precision = 1.0 / 256;

/// A constant is the extreme of a ratio of two quadratic forms on the chords. Its square is, if it is a
/// Lipschitz constant.
struct ChordRatio {
  ChordForm top, bottom;
  bool squared = false;
};

ChordRatio ratio_for(std::string_view claim) {
  if (claim == "strongly_convex" || claim == "strongly_monotone") return {{.mixed = 1}, {.point = 1}};
  if (claim == "cocoercive") return {{.mixed = 1}, {.image = 1}};
  if (claim == "averaged") return {{1, -2, 1}, {2, -2, 0}};  // θ ≥ ‖Δx − ΔT‖²/2⟨Δx, Δx − ΔT⟩
  return {{.image = 1}, {.point = 1}, true};
}

/// The best value of one constant, as far as the chords so far prove it.
class ConstantEstimate {
 public:
  explicit ConstantEstimate(const ClaimField& field) : field_(field), ratio_(ratio_for(field.name)) {}

  void learn(const GraphPoint& chord) {
    const Real top = ratio_.top.on(chord);
    const Real bottom = ratio_.bottom.on(chord);
    const Real ratio = top / bottom;
    // The end of the interval that proves least. A vertical chord shows only that the constant is very large.
    const double proved = is_upper_bound(field_)
                              ? std::max(top.value - top.radius, 0.0) / (bottom.value + bottom.radius)
                              : ratio.value + ratio.radius;
    if (!std::isfinite(proved) || !(bottom.value + bottom.radius > 0)) return;
    if (!best_ || (is_upper_bound(field_) ? proved > *best_ : proved < *best_)) best_ = proved;
  }

  bool has_value() const { return best_.has_value(); }

  /// The form that is negative on any chord that would beat the best so far (Dinkelbach's iteration).
  ChordForm challenge() const {
    const double sign = is_upper_bound(field_) ? -1 : 1;
    const auto combine = [&](double ChordForm::*term) {
      return sign * (ratio_.top.*term - best_.value_or(0) * ratio_.bottom.*term);
    };
    return {combine(&ChordForm::point), combine(&ChordForm::mixed), combine(&ChordForm::image)};
  }

  void report(const Claims& claims, Profile& profile) const {
    if (!best_) return;
    profile.constants.push_back({std::string(field_.name), claims.*field_.constant,
                                 ratio_.squared ? std::sqrt(*best_) : *best_, is_upper_bound(field_)});
  }

 private:
  ClaimField field_;
  ChordRatio ratio_;
  std::optional<double> best_;
};

/// The point ‖Δu‖/‖Δx‖·exp(i∠(Δu, Δx)), unless it is too uncertain or already there.
void plot(const Point& apart, const Point& change, Profile& profile) {
  const double stretch = change.length() / apart.length();
  if (apart.size() != change.size() || !std::isfinite(stretch) ||
      !(change.radius() + stretch * apart.radius() <=
        drawn_precision * std::max(change.length(), apart.length()))) {
    return;
  }
  const double real = apart.value().dot(change.value()) / apart.length() / apart.length();
  const double imaginary = (change.value() - real * apart.value()).norm() / apart.length();
  for (std::size_t i = 0; i < profile.real.size(); ++i) {
    if (std::hypot(profile.real[i] - real, profile.imaginary[i] - imaginary) <= drawn_precision * stretch)
      return;
  }
  profile.real.push_back(real);
  profile.imaginary.push_back(imaginary);
}

Profile measure(const Subject& subject, Source& source, const std::stop_token& stop) {
  Scrutiny quick;
  Scrutiny careful{.careful = true};
  const Probe a(subject, quick);
  const Domain domain = domain_of(std::span(&subject, 1));
  const Inputs inputs = "x y";
  const double step = std::clamp(1.0, domain.range.min_step, domain.range.max_step);
  std::vector<ConstantEstimate> estimates;
  for (const ClaimField& field : claims_of(subject.kind())) {
    if (field.constant != nullptr) estimates.emplace_back(field);
  }

  Profile profile{.graph_of =
                      std::string(to_string(a.view().forward ? *a.view().forward : *a.view().resolvent))};
  const auto observe = [&](const Case& c) {
    const GraphPoint chord = graph_chord(a, c);
    std::optional<GraphPoint> proved;
    for (ConstantEstimate& estimate : estimates) {
      if (!(estimate.challenge().on(chord).value < 0) && estimate.has_value()) continue;
      // A constant that is reported must be proved like a violation, by the careful look.
      if (!proved) proved = graph_chord(Probe(subject, careful), c);
      estimate.learn(*proved);
    }
    if (a.view().forward) return plot(chord.point, chord.image, profile);
    plot(c.x - c.y, chord.point, profile);
  };
  const Index n = domain.dimension.value_or(1);
  const int chords = n > largest_searched_dimension ? sampled_chords / 10 : sampled_chords;
  Domain drawn_from = domain;
  drawn_from.dimension = domain.dimension.value_or(representative_dimension);
  for (int i = 0; i < chords && !stop.stop_requested(); ++i) {
    Case c = draw_case(source, drawn_from, inputs);
    steer(source, a, drawn_from, inputs, c);
    observe(c);
  }
  for (int round = 0; round < searches && n <= largest_searched_dimension && !stop.stop_requested();
       ++round) {
    for (const ConstantEstimate& estimate : estimates) {
      Case c = draw_case(source, drawn_from, inputs);
      aim_chord(a, c, estimate.challenge());
      if (drawn_from.admits(c, inputs)) observe(c);
    }
  }

  for (const ConstantEstimate& estimate : estimates) estimate.report(subject.claims(), profile);
  double reach = 1;
  for (std::size_t i = 0; i < profile.real.size(); ++i)
    reach = std::max(reach, std::hypot(profile.real[i], profile.imaginary[i]));
  if (!profile.real.empty()) outline_allowed_region(subject.description(), step, 10 * reach, profile);
  return profile;
}

/// The entry with its default parameters if it has them all, and otherwise with drawn ones.
Instance representative(const Target& target, Source& source) {
  if (!target.draw) return {};
  try {
    Instance plain{{.entry = target.name}};
    target.build(plain);
    return plain;
  } catch (const std::invalid_argument&) {
    return {target.draw(source, representative_dimension)};
  }
}

}  // namespace

std::vector<Profile> measure_profiles(const std::vector<Target>& targets, const RunOptions& options) {
  return collect_in_parallel<Profile>(
      targets.size(), on_threads_for(targets, options), [&](std::size_t i) -> std::optional<Profile> {
        SeededSource source(options.seed);
        const Instance instance = representative(targets[i], source);
        const Subject subject = targets[i].build(instance);
        if (const OperatorView view = view_as_operator(subject.description());
            !view.forward && !view.resolvent)
          return std::nullopt;
        try {
          Profile profile = measure(subject, source, options.stop);
          profile.subject = targets[i].name;
          if (!instance.empty()) profile.instance = to_string(instance.front());
          return profile;
        } catch (const OracleFailure&) {
          return std::nullopt;  // Failed calls are the business of finite-output.
        } catch (const SubjectUnavailable&) {
          return std::nullopt;
        }
      });
}

}  // namespace firmly::detail
