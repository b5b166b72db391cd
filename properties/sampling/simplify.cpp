#include <firmly/properties/sampling/simplify.hpp>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmly::detail {
namespace {

/// Entry by entry edits are tried on this many entries at a time; edits of whole blocks come first.
constexpr std::size_t most_single_edits = 40;

using Coordinates = std::vector<Index>;
using Edits = std::vector<Edit>;

double to_digits(double number, int digits) {
  const std::string text = fmt::format("{:.{}e}", number, digits - 1);
  fast_float::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// The numbers of a parameter, whatever its shape.
template <class Value>
auto numbers_of(Value& value) {
  using Number = std::conditional_t<std::is_const_v<Value>, const double, double>;
  return std::visit(
      [](auto& held) -> std::span<Number> {
        if constexpr (requires { held.data(); }) {
          return {held.data(), static_cast<std::size_t>(held.size())};
        } else {
          return {&held, 1};
        }
      },
      value);
}

/// Every recipe of an instance, parts included, parents first.
template <class Recipes, class Node>
void collect(Recipes& recipes, std::vector<Node*>& nodes) {
  for (Node& recipe : recipes) {
    nodes.push_back(&recipe);
    collect(recipe.parts, nodes);
  }
}

template <class Recipes>
auto nodes_of(Recipes& instance) {
  std::vector<std::remove_reference_t<decltype(instance.front())>*> nodes;
  collect(instance, nodes);
  return nodes;
}

template <class Change>
void change_vector(Point& point, const Change& change) {
  Vector entries = point.value();
  change(entries);
  point = Point(std::move(entries));
}

/// Keeps these coordinates, in every vector and along every side of a matrix that has length n.
void keep_coordinates(Trial& trial, Index n, const Coordinates& kept) {
  for (const auto& [name, member] : case_vectors) {
    Point& point = trial.inputs.*member;
    if (point.size() == n) point = Point(point.value()(kept));
  }
  for (Recipe* recipe : nodes_of(trial.instance)) {
    for (Parameter& parameter : recipe->parameters) {
      if (auto* vector = std::get_if<Vector>(&parameter.value); vector != nullptr && vector->size() == n)
        *vector = (*vector)(kept).eval();
      if (auto* matrix = std::get_if<Matrix>(&parameter.value)) {
        if (matrix->rows() == n) *matrix = (*matrix)(kept, Eigen::all).eval();
        if (matrix->cols() == n) *matrix = (*matrix)(Eigen::all, kept).eval();
      }
    }
  }
}

/// Stretches [first, first + length) of a range of n: halves, quarters and so on, down to single entries if
/// few.
std::vector<std::pair<Index, Index>> stretches(Index first, Index n) {
  std::vector<std::pair<Index, Index>> found;
  for (Index length = n; length > 1 && n / length <= static_cast<Index>(most_single_edits) / 2;) {
    length = (length + 1) / 2;
    for (Index start = 0; start < n; start += length)
      found.emplace_back(first + start, std::min(length, n - start));
  }
  return found;
}

void add_resizing(Index n, Edits& edits) {
  for (const bool keep_stretch : {true, false}) {
    for (const auto& stretch : stretches(0, n)) {
      if (keep_stretch && stretch.second > 2) continue;
      edits.emplace_back([=](Trial& trial) {
        Coordinates kept;
        for (Index i = 0; i < n; ++i) {
          if ((i >= stretch.first && i < stretch.first + stretch.second) == keep_stretch) kept.push_back(i);
        }
        keep_coordinates(trial, n, kept);
      });
    }
  }
}

using Members = std::vector<Point Case::*>;

/// Zeroes a stretch, or all that is outside it, in each of these vectors that has length n.
Edit zeroing(const Members& members, Index n, std::pair<Index, Index> stretch, bool outside) {
  const auto zero = [=](Vector& entries) {
    const Vector inside = entries.segment(stretch.first, stretch.second);
    if (outside) entries.setZero();
    entries.segment(stretch.first, stretch.second) = outside ? inside : Vector::Zero(stretch.second);
  };
  return [=](Trial& trial) {
    for (const auto member : members) {
      if ((trial.inputs.*member).size() == n) change_vector(trial.inputs.*member, zero);
    }
  };
}

void add_zeroing(const Case& c, Inputs inputs, Edits& edits) {
  Members members;
  for (const auto& field : case_vectors) {
    if (inputs.has(field.member)) members.insert(members.begin(), field.member);
  }
  const auto zero = [&edits](const Members& which, Index n, std::pair<Index, Index> stretch, bool outside) {
    edits.push_back(zeroing(which, n, stretch, outside));
  };
  // In many dimensions one entry often suffices, and most often it is among the largest.
  Vector sizes = c.x.value().cwiseAbs();
  for (int tries = 0; tries < 8 && !sizes.isZero(0); ++tries) {
    Index largest = 0;
    sizes.maxCoeff(&largest);
    sizes[largest] = 0;
    zero(members, sizes.size(), {largest, 1}, true);
  }
  for (const auto member : members) zero({member}, (c.*member).size(), {0, (c.*member).size()}, false);
  for (const auto member : members) {
    const Vector& entries = (c.*member).value();
    Index first = 0;
    Index last = entries.size();
    while (first < last && entries[first] == 0) ++first;
    while (first < last && entries[last - 1] == 0) --last;
    const auto parts = stretches(first, last - first);
    for (const auto& stretch : parts) {
      if (stretch.second == 1) zero(members, entries.size(), stretch, true);
    }
    for (const auto& stretch : parts) {
      zero(members, entries.size(), stretch, false);
      if (members.size() > 1) zero({member}, entries.size(), stretch, false);
    }
  }
}

/// Edits of all the numbers at once, which keep the proportions that a violation often rests on.
void add_joint_edits(const Case& c, Edits& edits) {
  const auto on_all = [&edits](const std::function<double(double)>& change, bool steps_too) {
    edits.emplace_back([=](Trial& trial) {
      for (const auto& field : case_vectors) {
        change_vector(trial.inputs.*field.member,
                      [&](Vector& entries) { entries = entries.unaryExpr(change); });
      }
      for (const auto step : {&Case::step, &Case::other_step}) {
        if (steps_too) trial.inputs.*step = change(trial.inputs.*step);
      }
    });
  };
  for (const int digits : {1, 2, 3, 5})
    on_all([=](double number) { return to_digits(number, digits); }, true);
  for (const bool steps_too : {true, false}) {
    for (const double divisor : {c.step, c.x.length(), 10.0, 0.1, -1.0}) {
      if (divisor != 0 && divisor != 1)
        on_all([=](double number) { return number == 0 ? 0 : to_digits(number / divisor, 15); }, steps_too);
    }
  }
}

void add_single_numbers(const Case& c, Inputs inputs, Edits& edits) {
  for (const auto& field : case_numbers) {
    if (!inputs.has(field.member)) continue;
    for (const double simpler : simpler_numbers(c.*field.member)) {
      edits.emplace_back([=](Trial& trial) { trial.inputs.*field.member = simpler; });
    }
  }
  for (const auto& field : case_vectors) {
    const Vector& entries = (c.*field.member).value();
    std::size_t edited = 0;
    for (Index i = 0; inputs.has(field.member) && i < entries.size() && edited < most_single_edits; ++i) {
      const auto choices = simpler_numbers(entries[i]);
      edited += choices.empty() ? 0 : 1;
      for (const double simpler : choices) {
        edits.emplace_back([=](Trial& trial) {
          change_vector(trial.inputs.*field.member, [&](Vector& changed) { changed[i] = simpler; });
        });
      }
    }
  }
}

/// Puts a part in the place of its rule. The rule may have carried the inputs to the fault, so they are
/// scaled too.
Edit pruning(std::size_t node, const Recipe& part, double factor) {
  return [=](Trial& trial) {
    *nodes_of(trial.instance)[node] = part;
    for (const auto& field : case_vectors)
      change_vector(trial.inputs.*field.member, [&](Vector& entries) { entries *= factor; });
  };
}

/// Puts the entry's fallback in the place of a parameter, and keeps only the given coordinates, if any.
Edit falling_back(std::size_t node, std::ptrdiff_t parameter, const Coordinates& kept) {
  return [=](Trial& trial) {
    Parameters& parameters = nodes_of(trial.instance)[node]->parameters;
    parameters.erase(parameters.begin() + parameter);
    if (!kept.empty() && trial.inputs.x.size() > std::ssize(kept))
      keep_coordinates(trial, trial.inputs.x.size(), kept);
  };
}

void add_pruning(const Instance& instance, Edits& edits) {
  const auto nodes = nodes_of(instance);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    for (const Recipe& part : nodes[node]->parts) {
      for (const double factor : {1.0, 10.0, 0.1}) edits.push_back(pruning(node, part, factor));
    }
  }
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    for (std::ptrdiff_t k = 0; k < std::ssize(nodes[node]->parameters); ++k) {
      edits.push_back(falling_back(node, k, {}));
      // A count may fix the dimension, which must then fall with it.
      if (std::holds_alternative<double>(nodes[node]->parameters[static_cast<std::size_t>(k)].value))
        edits.push_back(falling_back(node, k, {0, 1}));
    }
  }
}

void add_parameter_numbers(const Instance& instance, Edits& edits) {
  const auto nodes = nodes_of(instance);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    for (std::size_t k = 0; k < nodes[node]->parameters.size(); ++k) {
      const auto on_value = [&](const std::function<void(Parameter::Value&)>& change) {
        edits.emplace_back(
            [=](Trial& trial) { change(nodes_of(trial.instance)[node]->parameters[k].value); });
      };
      const auto numbers = numbers_of(nodes[node]->parameters[k].value);
      for (const int digits : {0, 1, 2, 4}) {
        on_value([=](Parameter::Value& value) {
          for (double& number : numbers_of(value))
            number = digits == 0 ? std::round(number) + 0.0 : to_digits(number, digits);
        });
      }
      for (std::size_t i = 0; i < numbers.size() && numbers.size() <= 9; ++i) {
        for (const double simpler : simpler_numbers(numbers[i]))
          on_value([=](Parameter::Value& value) { numbers_of(value)[i] = simpler; });
      }
    }
  }
}

}  // namespace

double complexity(double number) {
  if (number == 0) return 0;
  if (!std::isfinite(number)) return 100;
  const double size = std::abs(number);
  fmt::memory_buffer text;
  fmt::format_to(std::back_inserter(text), "{}", size);
  std::string_view digits(text.data(), text.size());
  digits = digits.substr(0, digits.find('e'));
  digits = digits.substr(digits.find_first_not_of("0."));
  digits = digits.substr(0, digits.find_last_not_of("0.") + 1);
  const auto count =
      static_cast<double>(digits.size() - static_cast<std::size_t>(std::ranges::count(digits, '.')));
  return 100 + 3 * count + 2 * std::abs(std::log10(size)) + 0.15 * (digits[0] - '0') + (number < 0 ? 0.1 : 0);
}

double complexity(const Trial& trial, Inputs inputs) {
  const auto add = [](double total, double number) { return total + 1e3 + complexity(number); };
  double total = 0;
  for (const auto& [name, member] : case_vectors) {
    const Vector& entries = (trial.inputs.*member).value();
    if (inputs.has(member)) total = std::accumulate(entries.begin(), entries.end(), total, add);
  }
  for (const auto& [name, member] : case_numbers) {
    if (inputs.has(member)) total = add(total, trial.inputs.*member);
  }
  for (const Recipe* recipe : nodes_of(trial.instance)) {
    total += 1e6;
    for (const Parameter& parameter : recipe->parameters) {
      const auto numbers = numbers_of(parameter.value);
      total = std::accumulate(numbers.begin(), numbers.end(), total, add);
    }
  }
  return total;
}

std::vector<double> simpler_numbers(double number) {
  if (number == 0) return {};
  std::vector<double> found{0, 1, 0.5, std::abs(number)};
  if (std::isfinite(number)) {
    const double decade = to_digits(std::pow(10, std::floor(std::log10(std::abs(number)))), 1);
    for (const double size :
         {1.0, 2.0, 3.0, 10.0, 0.5, 0.1, decade, 10 * decade, 2 * decade, 5 * decade, decade / 10}) {
      found.push_back(std::copysign(to_digits(size, 1), number));
    }
    for (const int digits : {1, 2, 3, 5, 8}) found.push_back(to_digits(number, digits));
  }
  std::erase_if(found,
                [limit = complexity(number)](double candidate) { return complexity(candidate) >= limit; });
  std::ranges::stable_sort(found, {}, [](double candidate) { return complexity(candidate); });
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<Edit> simplifying_edits(const Trial& trial, Inputs inputs, bool may_resize) {
  Edits edits;
  add_pruning(trial.instance, edits);
  if (may_resize) add_resizing(trial.inputs.x.size(), edits);
  add_zeroing(trial.inputs, inputs, edits);
  add_joint_edits(trial.inputs, edits);
  add_single_numbers(trial.inputs, inputs, edits);
  add_parameter_numbers(trial.instance, edits);
  return edits;
}

}  // namespace firmly::detail
