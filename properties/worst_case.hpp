#pragma once

// The exact worst case of a method over a class of problems, from the code that runs it. See
// docs/worst-cases.md.

#include <firmly/properties/assessment.hpp>

#include <map>

namespace firmly {

namespace detail {
class Responder;
struct PartClass;
}  // namespace detail

struct WorstCaseOptions {
  /// Plain code counts its own steps. There this only goes into the result, and by default they are counted.
  std::int64_t iterations = 0;
  /// function-gap, best-function-gap, distance, error, step, residual or contraction.
  std::string measure{};
  std::vector<std::string> assume{};         ///< As in "A.smooth=1" or "B.convex".
  std::map<std::string, double> settings{};  ///< By name, such as "step". Any positive value is taken.
  std::optional<double> claimed{};           ///< A bound that is to be proved or refuted.
  std::string name = "method";               ///< Of plain code.
  std::int64_t max_basis = 200;
  std::stop_token stop{};
};

/// A part, for plain code to call in place of its gradient, prox or operator. Copies are cheap, and are valid
/// during the run that they were given to.
class AssumedPart {
 public:
  /// A gradient, a subgradient or the image under an operator or a map. For an indicator, the projection.
  Vector operator()(ConstVectorRef x) const;
  /// The prox or the resolvent.
  Vector operator()(ConstVectorRef x, double step) const;
  /// The prox of the conjugate, by Moreau's identity.
  Vector conjugate_prox(ConstVectorRef y, double step) const {
    return y - step * (*this)(y / step, 1 / step);
  }
  Vector adjoint(ConstVectorRef y) const;

 private:
  friend class AssumedParts;
  AssumedPart(detail::Responder& responder, std::size_t index, bool is_set)
      : responder_(&responder), index_(index), is_set_(is_set) {}
  detail::Responder* responder_;
  std::size_t index_;
  bool is_set_;
};

class AssumedParts {
 public:
  AssumedParts(detail::Responder& responder, const std::vector<detail::PartClass>& parts,
               const std::map<std::string, double>& settings)
      : responder_(responder), parts_(parts), settings_(settings) {}

  /// Each throws std::invalid_argument for a name that the options do not give.
  AssumedPart operator[](std::string_view name) const;
  double setting(const std::string& name) const;

 private:
  detail::Responder& responder_;
  const std::vector<detail::PartClass>& parts_;
  const std::map<std::string, double>& settings_;
};

/// Code that runs from a start of any length, and returns its last iterate or a std::vector of all. With a
/// linear map the start is x and then the multipliers.
class PlainMethod {
 public:
  template <class Callable>
    requires std::is_invocable_v<const Callable&, const Vector&, const AssumedParts&>
  PlainMethod(Callable code)
      : run_([code = std::move(code)](const Vector& start, const AssumedParts& parts) {
          using Returned = std::invoke_result_t<const Callable&, const Vector&, const AssumedParts&>;
          if constexpr (std::is_same_v<std::decay_t<Returned>, std::vector<Vector>>) {
            return code(start, parts);
          } else {
            return std::vector<Vector>(1, code(start, parts));
          }
        }) {}

  std::vector<Vector> operator()(const Vector& start, const AssumedParts& parts) const {
    return run_(start, parts);
  }

 private:
  std::function<std::vector<Vector>(const Vector&, const AssumedParts&)> run_;
};

/// One of firmly's methods by its name, one of your own for the driver, or plain code.
class AnalysedMethod {
 public:
  AnalysedMethod(const char* name) : code(std::string(name)) {}
  AnalysedMethod(std::string name) : code(std::move(name)) {}
  AnalysedMethod(const OwnMethod& own) : code(&own) {}
  template <class Callable>
    requires std::is_constructible_v<PlainMethod, Callable>
  AnalysedMethod(Callable plain) : code(PlainMethod(std::move(plain))) {}

  std::variant<std::string, const OwnMethod*, PlainMethod> code;
};

/// Throws std::invalid_argument for bad options, a request past the size limit, and code that adapts to its
/// data or is not linear in its vectors.
WorstCase worst_case(const AnalysedMethod& method, const WorstCaseOptions& options);

/// The same for a test: it is true if the worst case is at most the claim, and otherwise prints the
/// counterexample.
Assessment worst_case_is_within(double claimed, const AnalysedMethod& method, WorstCaseOptions options);

struct TuningOptions {
  std::string setting = "step";
  /// By default the range that the method's theorem admits and a little more, or else four powers of ten.
  std::optional<double> low{}, high{};
  std::int64_t points = 24;
};

/// The worst case against one setting, and the value at which it is least.
Tuning tune_worst_case(const AnalysedMethod& method, const WorstCaseOptions& options,
                       const TuningOptions& sweep = {});

}  // namespace firmly
