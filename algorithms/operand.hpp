#pragma once

#include <firmly/algorithms/tile.hpp>
#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/subject.hpp>

#include <cstdint>

namespace firmly::detail {

using ImplicitSlope = std::function<void(ConstVectorRef x, VectorRef out)>;
/// Writes the x at which −slope(x) is an element of the part. It stands in for an inner minimisation, whose
/// iterations could not be traced.
using ImplicitStep = std::function<void(const Subject& part, const ImplicitSlope& slope, VectorRef x)>;

/// A part as a method sees it: an operator, whatever its kind, whose calls are counted. An optional part that
/// was left out is the zero operator, or the identity where a linear map is meant.
class Operand {
 public:
  Operand() = default;
  Operand(Subject subject, std::int64_t& calls, const ImplicitStep* implicit_step = nullptr);

  bool present() const { return subject_.has_value(); }
  /// Throws std::logic_error if it was left out.
  const Subject& subject() const;
  /// With the constants that its claims imply: β ≥ μ/L² and L ≤ 1/β.
  const OperatorView& view() const { return view_; }

  /// Null unless the settings give one.
  const ImplicitStep* implicit_step() const { return implicit_step_; }

  /// Whether it may be called on a tile that is not the whole vector.
  bool is_entrywise() const { return !present() || ranges_ != nullptr; }

  void forward(ConstVectorRef x, VectorRef out) const;
  void resolvent(ConstVectorRef x, double step, VectorRef out) const;
  /// J(σA⁻¹)w = w − σJ(A/σ)(w/σ), by Moreau's identity. It overwrites w.
  void inverse_resolvent(VectorRef w, double step, VectorRef out) const;
  void subgradient(ConstVectorRef x, VectorRef out) const;
  double value(ConstVectorRef x) const;

  void image(ConstVectorRef x, VectorRef out) const;
  void adjoint(ConstVectorRef y, VectorRef out) const;

  /// The same for the entries of a tile. All the tiles of a vector together count as one call.
  void forward(const Tile& t, TileInput x, TileOutput out) const;
  void resolvent(const Tile& t, TileInput x, double step, TileOutput out) const;
  void inverse_resolvent(const Tile& t, TileOutput w, double step, TileOutput out) const;
  void image(const Tile& t, TileInput x, TileOutput out) const;
  void adjoint(const Tile& t, TileInput y, TileOutput out) const;

  double modulus() const { return view_.strongly_monotone; }
  double lipschitz() const { return view_.lipschitz.value_or(std::numeric_limits<double>::infinity()); }
  double cocoercive() const { return view_.cocoercive.value_or(0); }
  double norm() const { return present() ? lipschitz() : 1; }
  /// The θ of a map.
  double averaged() const;

  /// The Lipschitz constants of I − tA, J(tA) and 2J(tA) − I.
  double forward_factor(double step) const;
  double resolvent_factor(double step) const { return 1 / (1 + step * modulus()); }
  double reflection_factor(double step) const;

 private:
  void call(std::optional<Oracle> oracle, ConstVectorRef x, double step, VectorRef out) const;
  void call(const Tile& t, const std::optional<Oracle>& oracle, TileInput x, double step,
            TileOutput out) const;

  std::optional<Subject> subject_;
  OperatorView view_{.monotone = true,
                     .is_subdifferential = true,
                     .cocoercive = std::numeric_limits<double>::infinity(),
                     .lipschitz = 0};
  std::int64_t* calls_ = nullptr;
  const Entrywise* ranges_ = nullptr;
  const ImplicitStep* implicit_step_ = nullptr;
};

/// A subject as an operator, with the constants that its claims imply.
OperatorView view_with_implied_constants(const Description& description);

}  // namespace firmly::detail
