#include <firmly/theory/function.hpp>
#include <firmly/theory/linear_map.hpp>
#include <firmly/theory/map.hpp>
#include <firmly/theory/operator.hpp>
#include <firmly/theory/set.hpp>

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

namespace firmly {
namespace {

/// The backend of every subject that is made from callables.
class Callables final : public Backend {
 public:
  template <class Spec>
  Callables(Kind kind, Spec& spec)
      : description_{.kind = kind,
                     .name = std::move(spec.name),
                     .dimension = spec.dimension,
                     .claims = spec.claims,
                     .accuracy = spec.accuracy} {
    if constexpr (requires { spec.derived; }) description_.derived = spec.derived;
    if constexpr (requires { spec.output_dimension; }) description_.output_dimension = spec.output_dimension;
  }

  template <class Callable>
  void add(Oracle oracle, Callable callable) {
    if (!callable) return;
    description_.oracles.insert(oracle);
    slot(oracle) = [callable = std::move(callable)](ConstVectorRef x, [[maybe_unused]] double step,
                                                    VectorRef& out) {
      if constexpr (std::is_same_v<Callable, SteppedOracle>) {
        callable(x, step, out);
      } else if constexpr (std::is_same_v<Callable, VectorOracle>) {
        callable(x, out);
      } else {
        out[0] = static_cast<double>(callable(x));
      }
    };
  }

  Subject into_subject() && {
    Description description = std::move(description_);
    return {std::move(description), std::make_shared<Callables>(std::move(*this))};
  }

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    slot(oracle)(x, step, out);
  }

 private:
  using Slot = std::function<void(ConstVectorRef, double, VectorRef&)>;
  Slot& slot(Oracle oracle) { return slots_[static_cast<std::size_t>(oracle)]; }

  Description description_;
  std::array<Slot, static_cast<std::size_t>(Oracle::adjoint) + 1> slots_;
};

}  // namespace

void detail::store_answer(ConstVectorRef answer, VectorRef out) {
  if (answer.size() != out.size()) {
    throw std::length_error(fmt::format("the answer has {} entries, not {}", answer.size(), out.size()));
  }
  out = answer;
}

bool detail::insist_on_eigen_alignment(int alignment) noexcept {
  if (alignment == eigen_alignment) return true;
  const auto in_words = [](int bytes) {
    return bytes == 0 ? "taken straight from malloc" : fmt::format("aligned to {} bytes", bytes);
  };
  const std::string message = fmt::format(
      "firmly: Eigen's vectors are {} in this program and {} in firmly's libraries, which would corrupt "
      "memory. Give both the same -march, -mavx and -fsanitize=address flags: leave them out here, or build "
      "firmly with them in CMAKE_CXX_FLAGS.\n",
      in_words(alignment), in_words(eigen_alignment));
  static_cast<void>(std::fputs(message.c_str(), stderr));
  std::_Exit(2);
}

Function make_function(FunctionSpec spec) {
  Callables callables(Kind::function, spec);
  callables.add(Oracle::value, std::move(spec.value));
  callables.add(Oracle::prox, std::move(spec.prox));
  callables.add(Oracle::gradient, std::move(spec.gradient));
  callables.add(Oracle::subgradient, std::move(spec.subgradient));
  callables.add(Oracle::conjugate_value, std::move(spec.conjugate_value));
  callables.add(Oracle::conjugate_prox, std::move(spec.conjugate_prox));
  return Function(std::move(callables).into_subject());
}

Set make_set(SetSpec spec) {
  Callables callables(Kind::set, spec);
  callables.add(Oracle::project, std::move(spec.project));
  callables.add(Oracle::contains, std::move(spec.contains));
  callables.add(Oracle::support, std::move(spec.support));
  return Set(std::move(callables).into_subject());
}

Operator make_operator(OperatorSpec spec) {
  Callables callables(Kind::operator_, spec);
  callables.add(Oracle::apply, std::move(spec.apply));
  callables.add(Oracle::resolvent, std::move(spec.resolvent));
  callables.add(Oracle::inverse_resolvent, std::move(spec.inverse_resolvent));
  return Operator(std::move(callables).into_subject());
}

Map make_map(MapSpec spec) {
  Callables callables(Kind::map, spec);
  callables.add(Oracle::apply, std::move(spec.apply));
  return Map(std::move(callables).into_subject());
}

LinearMap make_linear_map(LinearMapSpec spec) {
  Callables callables(Kind::linear, spec);
  callables.add(Oracle::apply, std::move(spec.apply));
  callables.add(Oracle::adjoint, std::move(spec.adjoint));
  return LinearMap(std::move(callables).into_subject());
}

}  // namespace firmly
