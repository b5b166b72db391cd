#pragma once

#include <firmly/theory/subject.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace firmly::detail {

struct Part {
  std::string name;
  Subject subject;
};

/// A composite problem as named parts. The names say what is sought: a zero of A + B + C, a fixed point of T,
/// or a minimiser of f + g + h. Parts that share a name are the terms of a list.
struct Splitting {
  Index dimension = 0;  ///< Of x.
  std::vector<Part> parts{};
  std::optional<double> curvature{};  ///< Its typical size, where the data tell more than the claims.

  /// Throws std::invalid_argument if there is no such part.
  const Subject& part(std::string_view name, std::size_t term = 0) const;
};

/// The scale from which a method that admits any step takes its default: the splitting's own figure, or
/// else √(μL) or L of its stiffest part, or else 1.
double typical_curvature(const Splitting& splitting);

/// A candidate answer. The multipliers are empty where its maker has none.
struct Candidate {
  Vector x{};
  Vector multipliers{};
};

/// A solution x* with its proof: an element of each part at x*, such as u ∈ Bx* and −u ∈ Ax*.
struct Optimum {
  struct Element {
    std::string part;
    Vector value;
  };

  Vector x{};
  std::vector<Element> elements{};

  /// Throws std::invalid_argument if there is no such part.
  const Vector& element(std::string_view part, std::size_t term = 0) const;
};

}  // namespace firmly::detail
