#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace firmly {

enum class Kind { function, set, operator_, map, linear };

/// The questions that a subject may answer. Each takes one vector; some take a step too.
enum class Oracle {
  value,
  prox,
  gradient,
  subgradient,
  conjugate_value,
  conjugate_prox,
  project,
  contains,
  support,
  apply,
  resolvent,
  inverse_resolvent,
  adjoint,
};

inline constexpr std::array all_kinds{Kind::function, Kind::set, Kind::operator_, Kind::map, Kind::linear};

/// The names of the subject protocol.
std::string_view to_string(Kind kind);
std::string_view to_string(Oracle oracle);

/// The oracles that a subject of this kind may have.
std::span<const Oracle> oracles_of(Kind kind);

constexpr bool takes_step(Oracle oracle) {
  return oracle == Oracle::prox || oracle == Oracle::conjugate_prox || oracle == Oracle::resolvent ||
         oracle == Oracle::inverse_resolvent;
}

/// Whether the answer is one number (for `contains`, 1 or 0) rather than a vector.
constexpr bool is_scalar(Oracle oracle) {
  return oracle == Oracle::value || oracle == Oracle::conjugate_value || oracle == Oracle::contains ||
         oracle == Oracle::support;
}

class OracleSet {
 public:
  constexpr OracleSet() = default;
  constexpr OracleSet(std::initializer_list<Oracle> oracles) {
    for (const Oracle oracle : oracles) insert(oracle);
  }

  constexpr void insert(Oracle oracle) { bits_ |= bit(oracle); }
  constexpr void erase(Oracle oracle) { bits_ &= ~bit(oracle); }
  constexpr bool contains(Oracle oracle) const { return (bits_ & bit(oracle)) != 0; }
  constexpr bool empty() const { return bits_ == 0; }

 private:
  static constexpr unsigned bit(Oracle oracle) { return 1U << static_cast<unsigned>(oracle); }
  unsigned bits_ = 0;
};

/// What a subject says of itself. Laws check these; methods derive their steps and rates from them.
struct Claims {
  bool convex = true;                         ///< Functions and sets.
  std::optional<double> smooth{};             ///< Functions: ∇f is Lipschitz with this constant.
  std::optional<double> strongly_convex{};    ///< Functions: f − (μ/2)‖·‖² is convex.
  bool cone = false;                          ///< Sets.
  bool monotone = true;                       ///< Operators: maximal, where there is a resolvent.
  std::optional<double> strongly_monotone{};  ///< Operators: ⟨Ax − Ay, x − y⟩ ≥ μ‖x − y‖².
  std::optional<double> cocoercive{};  ///< Operators: ⟨Ax − Ay, x − y⟩ ≥ β‖Ax − Ay‖².
  std::optional<double> averaged{};    ///< Maps: T = (1 − θ)I + θS with S nonexpansive.
  std::optional<double> lipschitz{};   ///< Operators and maps: ‖Ax − Ay‖ ≤ L‖x − y‖.
  std::optional<double> norm{};        ///< Linear maps: ‖Ax‖ ≤ norm·‖x‖.
};

/// How far a subject's answers are to be trusted, and on which inputs. An answer at step t is within
///   relative · (1 + t·stiffness) · (floor + t·floor_per_step + ‖input‖ + ‖output‖)
/// of the exact answer at an input that is as near to the given one. Without a step, t is 0. For the
/// resolvent of the inverse (or the conjugate's prox), the stiffness is divided by t instead.
struct Accuracy {
  double relative = 1e-8;
  double floor = 1;           ///< The size of the parameters; 0 for a subject that is scale-free.
  double floor_per_step = 0;  ///< The size of the parameters that the step multiplies.
  double stiffness = 0;       ///< ‖A‖, where the answer solves a system in I + tA.
  double max_abs = 1e6;       ///< The largest entry of an input.
  double min_step = 1e-3;
  double max_step = 1e3;

  double radius(Oracle oracle, double step, double input_norm, double output_norm) const {
    if (!takes_step(oracle)) return relative * (floor + input_norm + output_norm);
    const bool inverse = oracle == Oracle::conjugate_prox || oracle == Oracle::inverse_resolvent;
    return relative * (1 + (inverse ? stiffness / step : stiffness * step)) *
           (floor + step * floor_per_step + input_norm + output_norm);
  }
};

/// Everything about a subject but its answers.
struct Description {
  Kind kind = Kind::function;
  std::string name{};
  std::optional<std::ptrdiff_t> dimension{};         ///< Absent: any length from 1.
  std::optional<std::ptrdiff_t> output_dimension{};  ///< Of a linear map; absent: that of the input.
  OracleSet oracles{};
  OracleSet derived{};  ///< Computed from another oracle by an identity, which they therefore cannot test.
  Claims claims{};
  Accuracy accuracy{};
  bool out_of_process = false;  ///< It gets copies of its inputs, so what it does to them cannot be seen.
};

namespace detail {

/// A claim by its name in the protocol. Exactly one of the two members is set.
struct ClaimField {
  std::string_view name;
  bool Claims::*flag = nullptr;
  std::optional<double> Claims::*constant = nullptr;

  bool is_made_in(const Claims& claims) const {
    return flag != nullptr ? claims.*flag : (claims.*constant).has_value();
  }
};

/// The claims that a subject of this kind may make.
std::span<const ClaimField> claims_of(Kind kind);

/// Throws std::invalid_argument if the description makes no sense. A claim that is merely false is left
/// for the laws.
void validate(const Description& description);

}  // namespace detail
}  // namespace firmly
