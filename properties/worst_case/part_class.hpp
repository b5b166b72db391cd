#pragma once

// What is assumed of each part.

#include <firmly/algorithms/method.hpp>

namespace firmly::detail {

/// The chords of a graph that obey ⟨Δu − low·Δx, high·Δx − Δu⟩ ≥ 0. In the scaled relative graph that is the
/// disk on this diameter, or a half plane.
struct SlopeRange {
  double low = 0;
  double high = std::numeric_limits<double>::infinity();

  double width() const { return high - low; }
};

struct PartClass {
  /// One inequality on every pair of points of an operator or a map, under the name of its law.
  struct Condition {
    std::string law;
    double constant = 0;
    SlopeRange disk{};
  };

  std::string name;  ///< With its number, if it is a term of a list.
  std::string role;
  Kind kind = Kind::operator_;
  bool on_image = false;
  Claims claims{};
  std::optional<double> slope_bound{};  ///< Of a Lipschitz function: no subgradient is longer.

  bool has_values() const { return kind == Kind::function || kind == Kind::set; }
  /// Whether the class keeps all its members when a constant is added to their images.
  bool is_tiltable() const { return kind != Kind::set && !slope_bound; }
  /// Whether that holds, and its points may be moved too, which those of a linear map may not.
  bool is_shiftable() const { return is_tiltable() && kind != Kind::linear; }
  /// Of an operator or a map: those that no other implies.
  std::vector<Condition> conditions() const;
  /// Those of its members in one dimension.
  SlopeRange slopes() const;
  /// Whether pairs that obey two conditions need not extend to an operator that obeys both.
  bool is_lens() const { return !has_values() && conditions().size() > 1 && slopes().width() > 0; }
  Description description(Index dimension) const;
  /// As in "A.smooth=1".
  std::vector<std::string> assumptions() const;
};

/// The parts of a method, from words such as "A.smooth=1". A required part that none names gets what its role
/// needs, with the constant 1, and is a function if `needs_values`. Throws std::invalid_argument for a word
/// that cannot be read, an unknown part or claim, or an empty class.
std::vector<PartClass> classes_for(const Method& method, const std::vector<std::string>& assumptions,
                                   bool needs_values);

/// The parts that the words name, in the order in which they first do.
std::vector<PartClass> classes_named_in(const std::vector<std::string>& assumptions);

/// The class of all subjects that make the claims of this one.
PartClass class_of(const Part& part, const Role& role);

}  // namespace firmly::detail
