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

/// What is sought of the parts of a splitting.
enum class Goal {
  /// A zero of A + B + C, a fixed point of T, or a minimiser of f(x) + h(x) + g(y) subject to Ax + By = c,
  /// where
  /// the linear maps A and B are I and −I, and the target c is 0, unless they are given.
  zero,
  linear_constraints,  ///< A minimiser of f subject to Ax = target, but for the last rows, which have ≤.
  smooth_constraints,  ///< A minimiser of f subject to gᵢ(x) ≤ targetᵢ.
  nearest_point,       ///< The point of C ∩ D that is nearest to the target.
};

/// A composite problem as named parts. Parts that share a name are the terms of a list.
struct Splitting {
  Index dimension = 0;  ///< Of x.
  std::vector<Part> parts{};
  std::optional<double> curvature{};  ///< Its typical size, where the data tell more than the claims.
  Goal goal = Goal::zero;
  Vector target{};
  Index inequalities = 0;  ///< How many of the linear constraints are such.

  /// Throws std::invalid_argument if there is no such part.
  const Subject& part(std::string_view name, std::size_t term = 0) const;
  std::size_t terms(std::string_view name) const;
  /// The part of that name if it is a linear map, or else null.
  const Subject* linear_map(std::string_view name) const;
  /// The number of multipliers: of smooth constraints, or else the length of Ax.
  Index rows() const;
  /// The length of y.
  Index image_dimension() const;
};

/// The scale from which a method that admits any step takes its default: the splitting's own figure, or
/// else √(μL) or L of its stiffest part, or else 1.
double typical_curvature(const Splitting& splitting);

/// A candidate answer. The multipliers v are empty where its maker has none; −Aᵀv is to lie in ∂f(x).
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
  Vector multipliers{};  ///< Where there are constraints or a linear map.
  Vector y{};            ///< Where g has a variable of its own.

  /// Throws std::invalid_argument if there is no such part.
  const Vector& element(std::string_view part, std::size_t term = 0) const;
};

}  // namespace firmly::detail
