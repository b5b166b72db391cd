#include <firmly/benchmarks/lineup.hpp>
#include <firmly/reports/groups.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/names.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr Index first_length_asked = 8;

std::vector<std::string> names_of_own(const MicroOptions& options) {
  std::vector<std::string> names;
  names.reserve(options.own.size());
  for (const SubjectFactory& factory : options.own) names.push_back(factory(first_length_asked).name());
  return names;
}

std::vector<std::string> patterns_in_force(const MicroOptions& options) {
  if (!options.patterns.empty()) return options.patterns;
  if (options.brief) {
    return {"l1-norm", "box",     "huber",       "l2-ball",          "group-l2-norm",
            "simplex", "l1-ball", "exponential", "forward-backward", "douglas-rachford",
            "pdhg"};
  }
  return options.own.empty() ? std::vector<std::string>{"*"} : names_of_own(options);
}

std::vector<Index> sizes_for(const std::string& kernel, const MicroOptions& options) {
  std::vector<Index> sizes(options.sizes.begin(), options.sizes.end());
  if (sizes.empty()) {
    sizes = {8, 100, 1'000, 10'000, 100'000, 1'000'000};
    if (!options.brief || kernel == "l1-norm") sizes.push_back(10'000'000);
  }
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

using ContestMaker = std::function<std::optional<Contest>(Index n, const std::string& shape)>;

void enter(std::vector<Contender>& lineup, const std::string& kernel, std::vector<std::string> shapes,
           const MicroOptions& options, const ContestMaker& make) {
  if (options.brief && options.shapes.empty()) shapes.resize(1);
  for (const std::string& shape : shapes) {
    if (!shape.empty() && !options.shapes.empty() && !matches_any(options.shapes, shape)) continue;
    const auto set_up = [=, usual = shape == shapes.front()](Index n) {
      try {
        std::optional<Contest> contest = make(n, shape);
        if (!contest) return contest;
        contest->row.kernel = kernel;
        contest->row.shape = shape;
        contest->may_use_threads = contest->may_use_threads && usual;
        return contest;
      } catch (const std::exception& error) {
        throw std::runtime_error(kernel + " on " + std::to_string(n) + " entries: " + error.what());
      }
    };
    lineup.push_back({kernel, shape, sizes_for(kernel, options), options.sizes.empty(), set_up});
  }
}

std::optional<double> slope_of_logs(const std::vector<const Timing*>& rows) {
  double count = 0;
  double sum_x = 0;
  double sum_y = 0;
  double sum_xx = 0;
  double sum_xy = 0;
  std::int64_t last_size = 0;
  for (const Timing* row : rows) {
    if (row->size < 500 || row->size == last_size) continue;
    last_size = row->size;
    const double x = std::log(static_cast<double>(row->size));
    const double y = std::log(row->seconds);
    count += 1;
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
  }
  if (count < 2) return std::nullopt;
  return (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
}

}  // namespace

std::vector<std::string> microbenchmark_names(const MicroOptions& options) {
  std::vector<std::string> names = names_of(registry());
  std::ranges::move(names_of(methods()), std::back_inserter(names));
  for (std::string& name : names_of_own(options)) {
    require(std::ranges::count(names, name) == 0,
            "two benchmarks are called \"{}\"; give the registered subject a name of its own", name);
    names.push_back(std::move(name));
  }
  return names;
}

std::vector<Contender> lineup_of(const MicroOptions& options) {
  const std::vector<std::string> patterns = patterns_in_force(options);
  require_matches("benchmark", patterns, microbenchmark_names(options));
  require_matches("shape", options.shapes, {"uniform", "dense", "sparse", "sorted", "reversed", "ties"});
  std::vector<Contender> lineup;
  for (const SubjectFactory& factory : options.own) {
    const std::string name = factory(first_length_asked).name();
    if (!matches_any(patterns, name)) continue;
    enter(lineup, name, {"uniform", "sparse", "sorted", "ties"}, options,
          [&](Index n, const std::string& shape) {
            return contest_of(workload_of(factory(n), n, shape, options.seed), {});
          });
  }
  for (const Entry& entry : registry()) {
    if (!matches_any(patterns, entry.name)) continue;
    enter(lineup, entry.name, shapes_of(entry), options, [&](Index n, const std::string& shape) {
      std::optional<Workload> workload = workload_of(entry, n, shape, options.seed);
      return workload ? std::optional(contest_of(std::move(*workload), options.rivals)) : std::nullopt;
    });
  }
  for (const Method& method : methods()) {
    if (!matches_any(patterns, method.name)) continue;
    enter(lineup, method.name, {""}, options,
          [&](Index n, const std::string& /*shape*/) { return contest_of(method, n, options.seed); });
  }
  require(!lineup.empty(), "none of these kernels is timed on those shapes; each is on uniform");
  return lineup;
}

bool would_take_too_long(const std::vector<Timing>& so_far, Index n) {
  if (so_far.empty()) return false;
  const Timing& last = so_far.back();
  double exponent = 1;
  if (so_far.size() > 1)
    exponent = std::max(slope_of_logs({&so_far[so_far.size() - 2], &last}).value_or(1), 1.0);
  // A method takes many steps to be set up and timed, so it stops earlier.
  const double limit = last.shape.empty() ? 0.03 : 0.1;
  return last.seconds * std::pow(static_cast<double>(n) / static_cast<double>(last.size), exponent) > limit;
}

void fit_exponents(std::vector<Timing>& timings) {
  const auto key = [](const Timing& row) { return row.kernel + "/" + row.shape; };
  std::map<std::string, std::optional<double>> exponents;
  for (const auto& series : group_by(timings, key)) exponents[series.name] = slope_of_logs(series.items);
  for (Timing& row : timings) row.exponent = exponents[key(row)];
}

}  // namespace firmly::detail
