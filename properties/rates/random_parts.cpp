#include <firmly/algorithms/inner/inner_solver.hpp>
#include <firmly/properties/rates/random_parts.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

constexpr double planting_headroom = 1e4;

/// The role of each of `count` parts: the required ones, then the optional ones, then the lists in turn.
/// Those on x come first and those on y last, so that each dimension is known when it is needed.
std::vector<Role> lay_out(const std::vector<Role>& roles, std::size_t count) {
  std::vector<Role> laid;
  std::ranges::copy_if(roles, std::back_inserter(laid), &Role::is_required);
  for (std::size_t turn = 0; laid.size() < count && turn < count * roles.size(); ++turn) {
    const Role& role = roles[turn % roles.size()];
    if (role.is_list() || (!role.is_required() && turn < roles.size())) laid.push_back(role);
  }
  require(laid.size() == count, "the method cannot have {} parts", count);
  std::ranges::stable_sort(laid, {}, [](const Role& role) {
    const int is_linear = role.use == Use::linear ? 1 : 0;
    return role.on_image ? 3 - is_linear : is_linear;
  });
  return laid;
}

bool may_fill(const Entry& entry, const Role& role) {
  if (role.use == Use::linear || entry.kind == Kind::linear)
    return role.use == Use::linear && entry.kind == Kind::linear;
  if (role.need == Need::convex_set) return entry.kind == Kind::set;
  const bool wants_map = role.need == Need::nonexpansive || role.need == Need::averaged;
  if (entry.kind == Kind::map) return wants_map;
  return entry.kind != Kind::set || wants_map || role.use == Use::resolvent || role.use == Use::minimise;
}

/// Rules are left out: they may iterate, and they use up the range that planting needs.
Recipe draw_plain_entry(const Role& role, Source& source, Index n) {
  for (;;) {
    if (const Entry& entry = source.pick(registry()); !entry.is_rule() && may_fill(entry, role))
      return draw_recipe(entry, source, n);
  }
}

Recipe draw_metric(Source& source, Index n) {
  if (source.chance(0.3)) return {.entry = "diagonal", .parameters = {{"entries", source.weights(n, false)}}};
  Matrix matrix = gram(source.real_matrix(n, n));
  matrix.diagonal().array() += source.positive();
  return {.entry = "dense-matrix", .parameters = {{"matrix", Matrix((matrix + matrix.transpose()) / 2)}}};
}

/// The rule, if any, that turns an entry into what a role wants.
std::optional<Recipe> adapt(const Role& role, const Recipe& recipe, const Subject& subject, Source& source) {
  if (mismatch(Role{"A", Use::resolvent, Need::monotone}, subject.description())) return std::nullopt;
  if (role.need == Need::nonexpansive || role.need == Need::averaged) {
    const Accuracy& range = subject.accuracy();
    return Recipe{.entry = source.chance(0.7) ? "reflected-resolvent" : "resolvent",
                  .parts = {recipe},
                  .parameters = {{"step", std::clamp(source.positive(), range.min_step, range.max_step)}}};
  }
  if (role.use != Use::minimise || subject.kind() != Kind::function || subject.claims().strongly_convex ||
      source.chance(0.3))
    return std::nullopt;
  return Recipe{
      .entry = "regularised", .parts = {recipe}, .parameters = {{"modulus", source.log_uniform(0.1, 10)}}};
}

std::pair<Recipe, Subject> draw_part(const Role& role, Source& source, Index n, const Wish& wish) {
  for (int attempts_left = 300;; --attempts_left) {
    Recipe recipe = role.need == Need::metric ? draw_metric(source, n) : draw_plain_entry(role, source, n);
    Subject subject = build(recipe);
    if (std::optional<Recipe> adapted = adapt(role, recipe, subject, source)) {
      recipe = std::move(*adapted);
      subject = build(recipe);
    }
    const bool fits = !mismatch(role, subject.description()) && subject.dimension().value_or(n) == n;
    if (attempts_left == 0 || (fits && (!wish || wish(role, subject))))
      return {std::move(recipe), std::move(subject)};
  }
}

std::size_t draw_count(const std::vector<Role>& roles, Source& source) {
  const auto required = std::ranges::count_if(roles, &Role::is_required);
  const Index spare = std::ranges::any_of(roles, &Role::is_list) ? 3 : std::ssize(roles) - required;
  return static_cast<std::size_t>(required + (spare > 0 ? source.integer(0, spare) : 0));
}

}  // namespace

Instance draw_parts(const std::vector<Role>& roles, Source& source, Index n, const Wish& wish) {
  Instance instance;
  Index image = n;
  for (const Role& role : lay_out(roles, draw_count(roles, source))) {
    if (role.use == Use::linear && role.on_image) {
      const Index columns = source.integer(1, image + 1);
      instance.push_back(
          {.entry = "dense-matrix", .parameters = {{"matrix", source.real_matrix(image, columns)}}});
      image = columns;
      continue;
    }
    auto [recipe, subject] = draw_part(role, source, role.on_image ? image : n, wish);
    if (role.use == Use::linear) image = subject.output_size(Oracle::apply, n);
    instance.push_back(std::move(recipe));
  }
  return instance;
}

std::vector<Subject> build_parts(const std::vector<Role>& roles, const Instance& instance) {
  const std::vector<Role> laid = lay_out(roles, instance.size());
  std::vector<Subject> subjects;
  std::optional<Index> dimension;
  std::optional<Index> image;  // Absent while it is that of x.
  const auto agree = [](std::optional<Index>& known, std::optional<Index> other) {
    if (known && other && known != other) throw UnsuitedInstance("the parts differ in dimension");
    if (other) known = other;
  };
  for (std::size_t i = 0; i < laid.size(); ++i) {
    const Role& role = laid[i];
    const Subject subject = build(instance[i]);
    Description description = subject.description();
    if (const auto lack = mismatch(role, description)) throw UnsuitedInstance("the method needs " + *lack);
    if (role.use == Use::linear && role.on_image) {
      if (!image) throw UnsuitedInstance("B needs an A with a dimension");
      agree(image, description.output_dimension);
      image = description.dimension;
    } else {
      agree(role.on_image && image ? image : dimension, description.dimension);
      if (role.use == Use::linear) image = description.output_dimension;
    }
    if (role.need == Need::metric) least_eigenvalue(subject, subject.dimension().value_or(1));
    description.accuracy.max_abs /= planting_headroom;
    subjects.push_back(subject.described_as(std::move(description)));
  }
  return subjects;
}

Splitting splitting_of(const std::vector<Role>& roles, std::span<const Probe> probes, Index n) {
  const std::vector<Role> laid = lay_out(roles, probes.size());
  Splitting splitting{.dimension = n};
  for (std::size_t i = 0; i < probes.size(); ++i) {
    Description trusted = probes[i].subject().description();
    trusted.accuracy = probes[i].accuracy();
    trusted.accuracy.max_abs *= planting_headroom;
    splitting.parts.push_back({laid[i].part, probes[i].subject().described_as(std::move(trusted))});
  }
  return splitting;
}

Settings settings_of(const Case& c) {
  const auto choose = [step = c.step, other_step = c.other_step, weight = c.weight](const Tunable& tunable) {
    constexpr double farthest_limit = 1e4;
    if (tunable.range == Tunable::Range::off_or_on) return other_step > 1 ? 1.0 : 0.0;
    if (tunable.limit > farthest_limit)
      return std::min(tunable.name == "step" ? step : other_step, tunable.limit / 2);
    if (tunable.range == Tunable::Range::closed) return weight < 1e-3 ? 0 : weight * tunable.limit;
    return weight < 1e-4 && tunable.admits(tunable.limit) ? tunable.limit : (1 - weight) * tunable.limit;
  };
  // What an inner solve leaves undone enters the radii, so a short one costs only some cases their verdict.
  return {.choose = choose, .inner_iterations = 150};
}

}  // namespace firmly::detail
