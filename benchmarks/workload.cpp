#include <firmly/benchmarks/instances.hpp>
#include <firmly/benchmarks/workload.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

bool is_among(const Entry& entry, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, entry.name) != names.end();
}

/// These find the level above which the entries, or their sizes, add up to 1.
bool finds_a_level(const Entry& entry) {
  return is_among(entry, {"simplex", "capped-simplex", "maximum", "l1-ball", "linf-norm"});
}
bool has_a_threshold(const Entry& entry) {
  return is_among(entry, {"l1-norm", "elastic-net", "l0-penalty", "mcp", "scad", "group-l2-norm"});
}
bool depends_on_order(const Entry& entry) {
  return is_among(entry, {"sorted-l1-norm", "sparse-set", "monotone-cone", "total-variation-1d"});
}
bool ranks_by_size(const Entry& entry) {
  return is_among(entry, {"l1-ball", "linf-norm", "sorted-l1-norm", "sparse-set"});
}

template <class Draw>
Vector entries_from(Index n, Draw draw) {
  Vector x(n);
  for (double& entry : x) entry = draw();
  return x;
}

double either_sign(Source& source, double size) { return source.chance(0.5) ? size : -size; }

/// Uniform on [−2, 2]: half lie on either side of a kink at ±1, so a branch cannot be predicted.
/// The other shapes are those numbers in order, or rounded to five values.
Vector arranged_input(Source& source, Index n, std::string_view shape, bool by_size) {
  Vector x = entries_from(n, [&] { return source.uniform(-2, 2); });
  if (shape == "ties") {
    for (double& entry : x) entry = std::round(entry);
  } else if (shape != "uniform") {
    std::sort(x.data(), x.data() + n,
              [by_size](double a, double b) { return by_size ? std::abs(a) < std::abs(b) : a < b; });
    if (shape == "reversed") std::reverse(x.data(), x.data() + n);
  }
  return x;
}

/// Nineteen entries in twenty lie well beyond a threshold near 1, or well within it.
Vector input_about_a_threshold(Source& source, Index n, bool dense) {
  return entries_from(n, [&] {
    const bool beyond = source.chance(dense ? 0.95 : 0.05);
    return either_sign(source, beyond ? source.uniform(2, 4) : source.uniform(0, 0.5));
  });
}

/// The level is near 0.76/n, which leaves nine entries in ten; or it is above all but one to three spikes.
Vector input_about_a_level(Source& source, Index n, bool dense, bool by_size) {
  Vector x = entries_from(
      n, [&] { return dense ? source.uniform(0.5, 3) / static_cast<double>(n) : source.uniform(-2, 2); });
  const Index spikes = dense ? 0 : std::clamp<Index>(n / 32, 1, 3);
  for (Index k = 0; k < spikes; ++k) x[source.integer(0, n - 1)] = source.uniform(4, 4.25);
  if (by_size) {
    for (double& entry : x) entry = either_sign(source, entry);
  }
  return x;
}

Vector input_for(const Entry& entry, Source& source, Index n, std::string_view shape) {
  if (shape != "dense" && shape != "sparse") return arranged_input(source, n, shape, ranks_by_size(entry));
  return finds_a_level(entry) ? input_about_a_level(source, n, shape == "dense", ranks_by_size(entry))
                              : input_about_a_threshold(source, n, shape == "dense");
}

bool is_trivial(const Workload& workload) {
  Vector out(workload.subject.output_size(workload.oracle, workload.x.size()));
  workload.subject.call(workload.oracle, workload.x, 1, out);
  return out.isZero(0) || (out.size() == workload.x.size() && out == workload.x);
}

std::vector<std::string> every_shape() {
  return {"uniform", "dense", "sparse", "sorted", "reversed", "ties"};
}

void require_workload(Index n, std::string_view shape) {
  require(n >= 1, "a workload needs at least 1 entry; got {}", n);
  const std::vector<std::string> shapes = every_shape();
  if (std::ranges::find(shapes, shape) == shapes.end())
    throw std::invalid_argument(unknown_name("shape", shape, shapes));
}

}  // namespace

std::vector<std::string> shapes_of(const Entry& entry) {
  if (finds_a_level(entry)) return every_shape();
  if (has_a_threshold(entry)) return {"uniform", "dense", "sparse"};
  if (depends_on_order(entry)) return {"uniform", "sorted", "reversed", "ties"};
  return {"uniform"};
}

std::optional<Workload> workload_of(const Entry& entry, Index n, std::string_view shape, std::uint64_t seed) {
  require_workload(n, shape);
  SeededSource source(seed);
  std::optional<Recipe> recipe = instance_of(entry, n, source);
  if (!recipe) return std::nullopt;
  const Subject subject = build(*recipe);
  n = subject.dimension().value_or(n);
  Workload workload{subject, oracle_to_time(subject), input_for(entry, source, n, shape), std::move(recipe)};
  // A short input may by chance lie in the set, or be sent to zero.
  constexpr Index longest_left_to_chance = 128;
  constexpr int most_draws = 32;
  for (int draw = 1; n <= longest_left_to_chance && draw < most_draws && is_trivial(workload); ++draw)
    workload.x = input_for(entry, source, n, shape);
  return workload;
}

Workload workload_of(const Subject& subject, Index n, std::string_view shape, std::uint64_t seed) {
  require_workload(n, shape);
  SeededSource source(seed);
  const bool sparse = shape == "sparse";
  Vector x = arranged_input(source, subject.dimension().value_or(n),
                            sparse || shape == "dense" ? "uniform" : shape, false);
  if (sparse) {
    for (double& entry : x) entry = source.chance(0.05) ? entry : 0;
  }
  return {subject, oracle_to_time(subject), std::move(x)};
}

}  // namespace firmly::detail
