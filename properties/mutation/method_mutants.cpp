#include <firmly/algorithms/driver.hpp>
#include <firmly/properties/mutation/method_mutants.hpp>
#include <firmly/properties/mutation/mutation_run.hpp>
#include <firmly/properties/rates/method_properties.hpp>
#include <firmly/properties/rates/planting.hpp>
#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/properties/sampling/dealer.hpp>
#include <firmly/properties/sampling/parallel.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <set>

namespace firmly::detail {
namespace {

/// At most one member is set.
struct Slip {
  std::string flipped_block{};
  std::string stale_block{};
  std::string negated_part{};
  std::string unreflected_part{};  ///< It is called at the last resolvent's answer, not at the reflection.
  std::string dropped_part{};
  std::string overshot_setting{};
  bool stands_still = false;
};

class SlippedPart final : public Backend {
 public:
  SlippedPart(const Part& part, const Slip& slip, std::shared_ptr<Vector> last_answer)
      : inner_(part.subject),
        is_negated_(part.name == slip.negated_part),
        is_unreflected_(part.name == slip.unreflected_part),
        is_dropped_(part.name == slip.dropped_part),
        last_answer_(std::move(last_answer)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    const bool swaps = is_unreflected_ && oracle != Oracle::adjoint && last_answer_->size() == x.size();
    inner_.call(oracle, swaps ? Eigen::Ref<const Vector>(*last_answer_) : x, step, out);
    if (is_dropped_) out = (takes_step(oracle) || oracle == Oracle::project ? 1 : 0) * x;
    if (is_negated_ && (inner_.kind() != Kind::linear || oracle == Oracle::adjoint)) out = -out;
    if (!is_unreflected_ && (takes_step(oracle) || oracle == Oracle::project)) *last_answer_ = out;
  }
  const Structure* structure() const override { return inner_.structure(); }

 private:
  Subject inner_;
  bool is_negated_, is_unreflected_, is_dropped_;
  std::shared_ptr<Vector> last_answer_;
};

std::unique_ptr<Encoding> instantiate_with_slip(const Method& method, const Encoding& sound,
                                                const Slip& slip) {
  Splitting splitting = sound.splitting();
  const auto last_answer = std::make_shared<Vector>();
  for (Part& part : splitting.parts)
    part.subject = {part.subject.description(), std::make_shared<SlippedPart>(part, slip, last_answer)};
  Settings settings = sound.settings();
  settings.unguarded = true;
  for (const Tunable& tunable : sound.tunables()) {
    const bool overshoots = tunable.name == slip.overshot_setting && std::isfinite(tunable.limit);
    settings.given[tunable.name] = overshoots ? 1.5 * tunable.limit : tunable.value;
  }
  return instantiate(method, splitting, settings);
}

class SlippedMethod final : public Encoding {
 public:
  SlippedMethod(const Method& method, const Splitting& splitting, const Settings& given, Slip slip)
      : Encoding(method.name, splitting, given),
        slip_(std::move(slip)),
        sound_(instantiate(method, splitting, given)),
        slipped_(instantiate_with_slip(method, *sound_, slip_)) {
    for (const Block& block : sound_->blocks()) add_block(block.name, block.space, block.size);
    for (const Tunable& tunable : sound_->tunables()) tune(tunable);
  }

  void start(const Candidate& guess, VectorRef z) override { slipped_->start(guess, z); }
  void decode(ConstVectorRef z, Candidate& point) override { slipped_->decode(z, point); }
  void encode(const Optimum& optimum, VectorRef z) override { slipped_->encode(optimum, z); }
  double inner_error(double oracle_error) override { return slipped_->inner_error(oracle_error); }

  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    Vector seen = z;
    for (const Block& block : blocks()) {
      if (block.name == slip_.stale_block && k > 0) block.of(seen) = block.of(earlier_);
    }
    earlier_ = z;
    slipped_->step(k, seen, next);
    if (slip_.stands_still) next = z;
    for (const Block& block : blocks()) {
      if (block.name == slip_.flipped_block) block.of(next) = 2 * block.of(z) - block.of(next);
    }
  }

 private:
  Guarantee theorem() const override { return sound_->guarantee(); }

  Slip slip_;
  std::unique_ptr<Encoding> sound_, slipped_;
  Vector earlier_;
};

/// Planted instances with random vectors, on which a method shows its blocks and settings.
void for_some_instances(const Method& method,
                        const std::function<bool(const Splitting&, const Vector& start)>& visit) {
  constexpr Index n = 3;
  SeededSource source(1);
  for (int round = 0; round < 40; ++round) {
    try {
      const std::vector<Subject> subjects = build_parts(method.roles, draw_parts(method.roles, source, n));
      Scrutiny scrutiny;
      std::vector<Probe> probes;
      probes.reserve(subjects.size());
      for (const Subject& subject : subjects) probes.emplace_back(subject, scrutiny);
      const Splitting splitting = splitting_of(method.roles, probes, n);
      const Seeds seeds{source.normal_vector(n), source.normal_vector(n),
                        source.normal_vector(splitting.rows())};
      if (visit(plant_for(method, splitting, seeds).splitting, source.normal_vector(n))) return;
    } catch (const UnsuitedInstance&) {
      continue;
    }
  }
}

bool ever_differs(const Method& sound, const Method& mutant) {
  bool differs = false;
  for_some_instances(sound, [&](const Splitting& splitting, const Vector& start) {
    const auto one = instantiate(sound, splitting);
    const Vector state = iterate(*one, start, {.iterations = 4}).state;
    const Vector other = iterate(*instantiate(mutant, splitting), start, {.iterations = 4}).state;
    Candidate answer{.x = start};
    Candidate other_answer{.x = start};
    one->decode(state, answer);
    one->decode(other, other_answer);
    Vector scratch(state.size());
    const double apart = one->guarantee().metric.squared_norm(state - other, scratch) +
                         (answer.x - other_answer.x).squaredNorm();
    // A warm start matters only to an inner problem that is left unsolved or has many solutions.
    differs = apart > 1e-6 * (1 + state.squaredNorm()) && one->inner_error(0) < 1e-6;
    return differs;
  });
  return differs;
}

}  // namespace

std::vector<MethodMutant> mutants_of(const Method& method) {
  std::vector<MethodMutant> mutants;
  const auto add = [&](const std::string& name, const Slip& slip) {
    if (std::ranges::count(mutants, name, &MethodMutant::name) > 0) return;
    mutants.push_back({name, method});
    mutants.back().method.make = [method, slip](const std::string& /*name*/, const Splitting& splitting,
                                                const Settings& settings) {
      return std::make_unique<SlippedMethod>(method, splitting, settings, slip);
    };
  };
  for_some_instances(method, [&](const Splitting& splitting, const Vector& /*start*/) {
    const auto encoding = instantiate(method, splitting);
    for (const Block& block : encoding->blocks()) {
      add(block.name + ": update with the wrong sign", {.flipped_block = block.name});
      add(block.name + ": stale", {.stale_block = block.name});
    }
    for (const Tunable& tunable : encoding->tunables()) {
      if (std::isfinite(tunable.limit) && tunable.range != Tunable::Range::closed)
        add(tunable.name + ": past its range", {.overshot_setting = tunable.name});
    }
    return false;
  });
  // A fault inside an inner solve shows as its residual, which the radii excuse.
  const bool is_explicit = std::ranges::count(method.roles, Use::minimise, &Role::use) == 0;
  for (const Role& role : method.roles) {
    if (role.use == Use::forward || role.use == Use::subgradient || (role.use == Use::linear && is_explicit))
      add(role.part + ": wrong sign", {.negated_part = role.part});
    if (role.use == Use::resolvent || role.use == Use::forward)
      add(role.part + ": left out", {.dropped_part = role.part});
  }
  add("stands still", {.stands_still = true});
  static const std::set<std::string, std::less<>> reflecting{
      "peaceman-rachford", "douglas-rachford", "davis-yin", "pdhg", "condat-vu", "pd3o"};
  if (reflecting.contains(method.name)) add("reflection dropped", {.unreflected_part = "A"});
  return mutants;
}

std::vector<Mutation> run_method_mutants(const std::vector<std::string>& patterns,
                                         const VerifyOptions& options) {
  std::vector<MethodMutant> mutants;
  for (const Method& method : methods()) {
    if ((patterns.empty() || matches_any(patterns, method.name)) &&
        falls_here(options.dealer, Dealer::Piece::subject, method.name))
      std::ranges::move(mutants_of(method), std::back_inserter(mutants));
  }
  return collect_in_parallel<Mutation>(
      mutants.size(), options.run, [&](std::size_t i) -> std::optional<Mutation> {
        const auto& [name, method] = mutants[i];
        if (!ever_differs(find_method(method.name), method)) return std::nullopt;
        std::string killer = first_law_broken(properties_of(method), options);
        const bool killed = !killer.empty();
        return Mutation{method.name, name, killed, std::move(killer),
                        killed ? "" : "more cases (--cases), or a tighter bound"};
      });
}

}  // namespace firmly::detail
