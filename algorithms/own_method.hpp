#pragma once

// A splitting method of your own, for firmly's driver. <firmly/properties/assessment.hpp> holds it to its
// claims.

#include <firmly/theory/subject.hpp>

#include <cstdint>
#include <limits>
#include <map>
#include <stop_token>
#include <vector>

namespace firmly {

namespace detail {
class OwnEncoding;
struct OwnOperand;
}  // namespace detail

/// What a method's theorem assumes of a part. A function stands for its subdifferential, and a set for its
/// normal cone.
enum class Assumed {
  monotone,
  lipschitz,  ///< And monotone.
  cocoercive,
  convex,  ///< A convex function or set.
  smooth_convex,
  strongly_convex,
  nonexpansive,  ///< A map, which is the only part, and whose fixed point is sought.
  averaged,      ///< The same with θ < 1.
  linear,        ///< The map named "A" in g(Ax), where "g" names another part.
};

enum class CalledBy { forward, resolvent };

/// A method seeks a zero of the sum of its parts.
struct PartSpec {
  std::string name;
  Assumed assumed = Assumed::monotone;
  CalledBy called_by = CalledBy::forward;
};

/// A part as a method sees it. Its calls are counted, and their errors enter the radii of the laws. Each
/// oracle returns a vector, or fills its last argument without allocating.
class MethodPart {
 public:
  /// The gradient of a function, or `apply`.
  Vector forward(ConstVectorRef x) const;
  void forward(ConstVectorRef x, VectorRef out) const;
  /// The prox, the projection or the resolvent.
  Vector resolvent(ConstVectorRef x, double step) const;
  void resolvent(ConstVectorRef x, double step, VectorRef out) const;
  Vector adjoint(ConstVectorRef y) const;
  void adjoint(ConstVectorRef y, VectorRef out) const;

  /// L, which bounds the norm of a linear map; ∞ if none is claimed. A constant part has L = β = 1, so that
  /// no formula needs a case for it.
  double lipschitz() const;
  /// β and μ; 0 if none is claimed.
  double cocoercive() const;
  double strongly_monotone() const;
  /// The θ of a map.
  double averaged() const;

 private:
  friend class MethodSetup;
  explicit MethodPart(std::shared_ptr<const detail::OwnOperand> operand) : operand_(std::move(operand)) {}
  std::shared_ptr<const detail::OwnOperand> operand_;
};

/// A step, a relaxation or the like, which the theorem allows in (0, limit), or in (0, limit].
struct SettingSpec {
  std::string name = "step";
  double limit = std::numeric_limits<double>::infinity();
  bool includes_limit = false;
  std::optional<double> usual{};  ///< By default the limit if it is included, else half of it, else 1.
};

/// The problem that a method is about to be run on.
class MethodSetup {
 public:
  /// Throws std::invalid_argument unless the method lists that part.
  MethodPart part(std::string_view name) const;
  /// The value to use: the caller's, the usual one, or under the laws any that is allowed.
  double tune(const SettingSpec& setting);
  Index dimension() const;
  /// The length of Ax; 0 without a linear map.
  Index rows() const;

 private:
  friend class detail::OwnEncoding;
  explicit MethodSetup(detail::OwnEncoding& encoding) : encoding_(&encoding) {}
  detail::OwnEncoding* encoding_;
};

/// A solution with its proof.
struct KnownSolution {
  Vector x;
  Vector multipliers;                      ///< v ∈ g(Ax), where there is a linear map.
  std::map<std::string, Vector> elements;  ///< By part: the element at x that cancels those of the others.
};

/// What a method promises at its chosen settings. Each claim brings its laws.
struct MethodClaims {
  std::optional<double> averaged{};     ///< θ ≤ 1, if a step is a θ-averaged map.
  std::optional<double> contraction{};  ///< The Lipschitz constant of a step; ignored unless below 1.
  bool descends = false;                ///< No step raises F, the sum of the parts.
  /// cₖ in F(xₖ) − F(x*) ≤ cₖ‖z₀ − z*‖², for k from 1.
  std::function<double(std::int64_t k)> objective_rate{};
  VectorOracle metric{};   ///< M, if the claims hold in the norm with ‖z‖² = ⟨z, Mz⟩.
  double metric_norm = 1;  ///< At least ‖M‖.
  /// At least the factor by which a step magnifies its own rounding and the errors of the parts.
  double error_gain = 1000;
};

/// A map on a state z, whose fixed points encode the solutions. With a linear map, the multipliers are the
/// `rows()` entries that follow the first `dimension()`.
struct Iteration {
  std::optional<Index> state_size{};  ///< By default `dimension() + rows()`.
  VectorOracle start{};               ///< z₀ from a guess x; by default x and then zeros.
  /// zₖ₊₁ as `Vector(z, k)` or `void(z, k, next)`, with k from 0.
  detail::VectorCallable<std::int64_t> step{};
  VectorOracle decode{};  ///< The x that a state stands for; by default its first entries.
  /// The fixed point that stands for a solution; by default the start from it, with its multipliers.
  std::function<Vector(const KnownSolution&)> encode{};
  MethodClaims claims{};
};

struct OwnMethod {
  std::string name = "method";
  std::vector<PartSpec> parts{};
  /// Called for each problem. The setup lives only during the call, so capture its parts by value.
  std::function<Iteration(MethodSetup&)> make{};
};

std::ostream& operator<<(std::ostream& out, const OwnMethod& method);

struct MethodRunOptions {
  std::map<std::string, double> settings{};  ///< By name, such as "step".
  std::int64_t iterations = 10'000;
  double seconds = std::numeric_limits<double>::infinity();
  double tolerance = 1e-10;  ///< Converged once ‖zₖ − zₖ₋₁‖ is at most this.
  /// Sees xₖ for k from 1, and returns true to end the run as converged.
  std::function<bool(std::int64_t k, ConstVectorRef x)> observer{};
  std::stop_token stop{};
};

struct MethodRun {
  /// "converged", "iteration-limit", "time-limit", "diverged" or "interrupted".
  std::string status;
  Vector x;
  Vector multipliers;  ///< Empty without a linear map.
  std::int64_t iterations = 0;
  std::int64_t oracle_calls = 0;
  double seconds = 0;
};

/// Iterates from a first guess, on subjects that are named after the method's parts. Throws
/// std::invalid_argument, with what would do, for a part that lacks an oracle or a claim, and for a setting
/// outside its range.
MethodRun run_method(const OwnMethod& method, const std::map<std::string, Subject>& parts,
                     ConstVectorRef guess, const MethodRunOptions& options = {});

}  // namespace firmly
