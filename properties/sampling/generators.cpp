#include <firmly/properties/sampling/drawing.hpp>
#include <firmly/properties/sampling/generators.hpp>
#include <firmly/properties/sampling/random.hpp>
#include <firmly/properties/sampling/simplify.hpp>
#include <firmly/theory/require.hpp>

#include <rapidcheck/seq/Create.h>
#include <rapidcheck/seq/Transform.h>
#include <rapidcheck/shrinkable/Create.h>
#include <rapidcheck/shrinkable/Operations.h>
#include <rapidcheck/shrinkable/Transform.h>

#include <memory>

namespace firmly {
namespace detail {
namespace {

/// FNV-1a, since std::hash may differ between builds.
std::uint64_t stable_hash(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001b3U;
  return hash;
}

/// The trials one edit away that are strictly simpler, made one at a time. So shrinking ends.
class SimplerTrials {
 public:
  SimplerTrials(const Trial& trial, Inputs inputs, bool may_resize, std::function<bool()> exhausted)
      : trial_(trial),
        inputs_(inputs),
        limit_(complexity(trial, inputs)),
        edits_(simplifying_edits(trial, inputs, may_resize)),
        exhausted_(std::move(exhausted)) {}

  rc::Maybe<Trial> operator()() {
    while (next_ < edits_.size() && !exhausted_()) {
      Trial edited = trial_;
      edits_[next_++](edited);
      if (complexity(edited, inputs_) < limit_) return edited;
    }
    return rc::Nothing;
  }

 private:
  Trial trial_;
  Inputs inputs_;
  double limit_;
  std::vector<Edit> edits_;
  std::function<bool()> exhausted_;
  std::size_t next_ = 0;
};

rc::Shrinkable<Trial> shrinkable(Trial trial, Inputs inputs, bool may_resize,
                                 const std::function<bool()>& exhausted) {
  return rc::shrinkable::shrinkRecur(std::move(trial), [=](const Trial& current) {
    return rc::makeSeq<SimplerTrials>(current, inputs, may_resize, exhausted);
  });
}

/// The runner's own generator and shrinker, for one input.
template <class Pick>
auto one_input(const Domain& domain, Inputs inputs, Pick pick) {
  return [=](const rc::Random& random, int /*size*/) {
    RapidCheckSource source(random);
    const auto trials =
        shrinkable({.inputs = draw_case(source, domain, inputs)}, inputs, false, [] { return false; });
    const auto admitted = rc::shrinkable::filter(
        trials, [=](const Trial& trial) { return domain.admits(trial.inputs, inputs); });
    return rc::shrinkable::map(*admitted, pick);
  };
}

}  // namespace

RapidCheckSource::RapidCheckSource(std::uint64_t seed, const Property& property, std::uint64_t batch)
    : RapidCheckSource(rc::Random(
          rc::Random::Key{seed, stable_hash(property.subject), stable_hash(property.law), batch})) {}

Trial shrink(Trial trial, Inputs inputs, bool may_resize, const std::function<bool(const Trial&)>& fails,
             const std::function<bool()>& exhausted) {
  return rc::shrinkable::findLocalMin(shrinkable(std::move(trial), inputs, may_resize, exhausted), fails)
      .first;
}

}  // namespace detail

rc::Gen<Vector> gen::vector(Index n, double max_abs) {
  detail::require(n >= 1 && max_abs > 0, "gen::vector needs n ≥ 1 and max_abs > 0; got {} and {}", n,
                  max_abs);
  return detail::one_input({.dimension = n, .range = {.max_abs = max_abs}}, "x",
                           [](const detail::Trial& trial) -> Vector { return trial.inputs.x.value(); });
}

rc::Gen<double> gen::step(double least, double greatest) {
  detail::require(least > 0 && least <= greatest, "gen::step needs 0 < least ≤ greatest; got {} and {}",
                  least, greatest);
  return detail::one_input({.dimension = 1, .range = {.min_step = least, .max_step = greatest}}, "step",
                           [](const detail::Trial& trial) { return trial.inputs.step; });
}

}  // namespace firmly
