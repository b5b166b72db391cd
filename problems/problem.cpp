#include <firmly/problems/lasso.hpp>
#include <firmly/problems/problem.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

const ProblemClass& find_problem_class(std::string_view name) {
  const auto found = std::ranges::find(problem_classes(), name, &ProblemClass::name);
  if (found == problem_classes().end())
    throw std::invalid_argument(unknown_name("problem", name, names_of(problem_classes())));
  return *found;
}

}  // namespace

const std::vector<ProblemClass>& problem_classes() {
  static const std::vector<ProblemClass> all{lasso_class()};
  return all;
}

ProblemPtr load_problem(const std::filesystem::path& path, const ProblemOptions& options) {
  return find_problem_class(options.name.empty() ? "lasso" : options.name).load(path, options);
}

ProblemPtr generate_problem(std::string_view name, const ProblemOptions& options, std::uint64_t seed) {
  require(options.size >= 1 && options.size <= options.limits.dimension,
          "a generated problem needs a size from 1 to {}, which --max-dimension raises; got {}",
          options.limits.dimension, options.size);
  return find_problem_class(name).generate(options, seed);
}

}  // namespace firmly::detail
