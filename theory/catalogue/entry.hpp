#pragma once

// All that a catalogue file needs.

#include <firmly/theory/catalogue/recipe.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/subject.hpp>

#include <limits>
#include <span>

namespace firmly::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double ulp = std::numeric_limits<double>::epsilon();

struct ParameterInfo {
  std::string name;
  std::string meaning;               ///< With the rule that it must obey.
  std::optional<double> fallback{};  ///< Absent: it must be given.
};

class Arguments;

/// Draws the subjects that a rule is applied to.
class PartSource {
 public:
  using Filter = std::function<bool(const Subject&)>;

  /// Parts are plain entries at depth 1, and may themselves be made by rules at a greater depth.
  PartSource(Source& source, int depth) : source_(source), depth_(depth) {}

  /// A recipe for a subject of this kind that takes vectors of length n and passes the filter.
  /// Throws std::runtime_error if very many draws give none.
  Recipe draw(Kind kind, Index n, const Filter& suits = {}) const;

 private:
  Source& source_;
  int depth_;
};

/// The parts and the parameters that a rule is applied to.
struct Ingredients {
  std::vector<Recipe> parts;
  Parameters parameters{};
};

/// A row of the registry. Its laws, its listing and its benchmark follow from it.
struct Entry {
  std::string name;
  Kind kind = Kind::function;
  std::string formula;
  std::vector<ParameterInfo> parameters{};
  /// Random, valid parameters for dimension n, or for the nearest dimension that the entry has.
  Parameters (*draw)(Source& source, Index n) = nullptr;
  Subject (*make)(const Arguments& given) = nullptr;

  /// For a rule of the calculus: what its parts are, as in "a function f".
  std::string parts{};
  /// For a rule, in place of `draw`. What it makes should take vectors of length n if it can.
  Ingredients (*compose)(Source& source, Index n, const PartSource& parts) = nullptr;

  bool is_rule() const { return compose != nullptr; }
};

/// The parameters of a recipe as an entry reads them, with the fallbacks filled in.
/// Each accessor throws std::invalid_argument if the parameter is missing or has another shape.
class Arguments {
 public:
  Arguments(const Entry& entry, const Recipe& recipe);

  double number(std::string_view name) const;
  Index count(std::string_view name) const;
  Coefficients coefficients(std::string_view name) const;
  Vector vector(std::string_view name) const;
  Matrix matrix(std::string_view name) const;

  /// The parts of a rule, freshly built, of which there must be from `least` to `most`.
  std::vector<Subject> parts(std::size_t least, std::size_t most) const;
  Subject only_part() const { return parts(1, 1).front(); }

 private:
  Parameter::Value find(std::string_view name) const;

  const Entry& entry_;
  const Recipe& recipe_;
};

/// The accuracy of a closed form: 64 ulp, for entries up to 1e8 and steps from 1e-4 to 1e4.
inline Accuracy closed_form(double floor = 0, double floor_per_step = 0, double stiffness = 0) {
  return {.relative = 64 * ulp,
          .floor = floor,
          .floor_per_step = floor_per_step,
          .stiffness = stiffness,
          .max_abs = 1e8,
          .min_step = 1e-4,
          .max_step = 1e4};
}

/// The tolerance of a membership test: half the accuracy of a closed form, times the size of the terms.
inline double membership_slack(double size) { return 32 * ulp * size; }

/// The value of an indicator.
inline double zero_if(bool inside) { return inside ? 0 : infinity; }

/// The dimension that two parameters fix. Throws std::invalid_argument if they fix different ones.
std::optional<Index> common_dimension(std::string_view entry, std::optional<Index> one,
                                      std::optional<Index> other);

/// The number of entries of a matrix. Throws std::invalid_argument unless it is from 1 to 1e8.
Index matrix_entries(std::string_view entry, Index rows, Index columns);

/// Each throws std::invalid_argument, naming the entry, the parameter and the rule, unless all numbers obey
/// it.
void require_finite(std::string_view entry, std::string_view parameter,
                    const Eigen::Ref<const Matrix>& numbers);
void require_positive(std::string_view entry, std::string_view parameter, const Coefficients& numbers);
void require_nonnegative(std::string_view entry, std::string_view parameter, const Coefficients& numbers);

inline std::span<const double> as_span(ConstVectorRef x) {
  return {x.data(), static_cast<std::size_t>(x.size())};
}
inline std::span<double> as_output_span(VectorRef out) {
  return {out.data(), static_cast<std::size_t>(out.size())};
}

}  // namespace firmly::detail
