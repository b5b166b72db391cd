#include <firmly/problems/formats/file_format.hpp>
#include <firmly/problems/problem.hpp>
#include <firmly/problems/programs/program_classes.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

void require_known_settings(const ProblemClass& known, const ProblemOptions& options) {
  require(!options.lambda || known.has_setting("lambda"), "{} has no λ", known.name);
  require(!options.intercept || known.has_setting("intercept"), "{} has no intercept", known.name);
  std::vector<std::string> names = names_of(known.settings);
  std::erase_if(names, [](const std::string& name) { return name == "lambda" || name == "intercept"; });
  for (const auto& [name, value] : options.parameters) {
    if (std::ranges::find(names, name) == names.end())
      throw std::invalid_argument(known.name + ": " + unknown_name("parameter", name, names));
  }
}

}  // namespace

#define FIRMLY_CLASSES(name) std::vector<ProblemClass> name##_classes();
#include <firmly/problems/classes.inc>
#undef FIRMLY_CLASSES

double ProblemOptions::number(std::string_view parameter, double usual) const {
  const auto found = parameters.find(parameter);
  if (found == parameters.end()) return usual;
  require(found->second.size() == 1, "{} must be one number; got {}", parameter, found->second.size());
  return found->second.front();
}

bool ProblemClass::has_setting(std::string_view setting) const {
  return std::ranges::find(settings, setting, &Setting::name) != settings.end();
}

const std::vector<ProblemClass>& problem_classes() {
  static const std::vector<ProblemClass> all = [] {
    std::vector<ProblemClass> rows;
#define FIRMLY_CLASSES(name) std::ranges::move(name##_classes(), std::back_inserter(rows));
#include <firmly/problems/classes.inc>
#undef FIRMLY_CLASSES
    return rows;
  }();
  return all;
}

const ProblemClass& find_problem_class(std::string_view name) {
  const auto found = std::ranges::find(problem_classes(), name, &ProblemClass::name);
  if (found == problem_classes().end())
    throw std::invalid_argument(unknown_name("problem", name, names_of(problem_classes())));
  return *found;
}

ProblemPtr load_problem(const std::filesystem::path& path, const ProblemOptions& options) {
  std::string_view name = options.name;
  if (name.empty()) {
    const FileFormat format = file_format(path, options.reading.limits);
    if (format == FileFormat::mps) {
      require_known_settings(find_problem_class("qp"), options);
      return load_program(path, options);
    }
    name = format == FileFormat::png || format == FileFormat::pgm ? "total-variation" : "lasso";
  }
  const ProblemClass& known = find_problem_class(name);
  require_known_settings(known, options);
  return known.load(path, options);
}

ProblemPtr generate_problem(std::string_view name, const ProblemOptions& options, std::uint64_t seed) {
  require(options.size >= 1 && options.size <= options.reading.limits.dimension,
          "a generated problem needs a size from 1 to {}, which --max-dimension raises; got {}",
          options.reading.limits.dimension, options.size);
  const ProblemClass& known = find_problem_class(name);
  require_known_settings(known, options);
  return known.generate(options, seed);
}

}  // namespace firmly::detail
