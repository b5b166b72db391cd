#pragma once

// The forms in which a user may write an oracle.

#include <firmly/theory/vector.hpp>

#include <concepts>
#include <functional>
#include <type_traits>
#include <utility>

namespace firmly {
namespace detail {

/// Copies a vector that an oracle returned. Throws std::length_error if its length is not that of `out`.
void store_answer(ConstVectorRef answer, VectorRef out);

/// The forms are tried in this order and no further, since a generic lambda may not compile for a later one.
template <class Callable, class... Inputs>
concept TakesOutput =
    std::invocable<Callable&, Inputs..., VectorRef&> || std::invocable<Callable&, Inputs..., VectorRef> ||
    std::invocable<Callable&, Inputs..., Vector&> || std::invocable<Callable&, Inputs..., Vector*>;

/// Holds a callable that either fills its last argument or returns a vector.
template <class... Step>
class VectorCallable {
 public:
  VectorCallable() = default;

  template <class Callable>
    requires TakesOutput<Callable, ConstVectorRef, Step...>
  VectorCallable(Callable fills) {
    if constexpr (std::invocable<Callable&, ConstVectorRef, Step..., VectorRef&>) {
      fill_ = [fills = std::move(fills)](ConstVectorRef x, Step... step, VectorRef out) mutable {
        fills(x, step..., out);
      };
    } else if constexpr (std::invocable<Callable&, ConstVectorRef, Step..., VectorRef>) {
      fill_ = std::move(fills);
    } else {
      // It gets a vector of its own with what `out` holds, so an entry that it leaves unwritten still shows.
      fill_ = [fills = std::move(fills), own = Vector()](ConstVectorRef x, Step... step,
                                                         VectorRef out) mutable {
        own = out;
        if constexpr (std::invocable<Callable&, ConstVectorRef, Step..., Vector&>) {
          fills(x, step..., own);
        } else {
          fills(x, step..., &own);
        }
        store_answer(own, out);
      };
    }
  }

  /// An expression is evaluated while the copy of x that it may refer to is still alive.
  template <class Callable>
    requires(!TakesOutput<Callable, ConstVectorRef, Step...> &&
             std::is_invocable_r_v<Vector, Callable&, ConstVectorRef, Step...>)
  VectorCallable(Callable returns)
      : fill_([returns = std::move(returns)](ConstVectorRef x, Step... step, VectorRef out) mutable {
          store_answer(returns(x, step...), out);
        }) {}

  explicit operator bool() const { return static_cast<bool>(fill_); }
  void operator()(ConstVectorRef x, Step... step, VectorRef out) const { fill_(x, step..., out); }

 private:
  std::function<void(ConstVectorRef, Step..., VectorRef)> fill_;
};

/// How Eigen allocates under the flags of the file at hand: 0 by plain malloc, or else with this alignment.
constexpr int eigen_alignment = EIGEN_MALLOC_ALREADY_ALIGNED != 0 ? 0 : EIGEN_DEFAULT_ALIGN_BYTES;

/// Ends the program with an explanation unless firmly was built alike. Otherwise one side would free the
/// other's vectors wrongly, and crash far from the cause.
bool insist_on_eigen_alignment(int alignment) noexcept;
[[maybe_unused]] const bool eigen_alignment_agrees = insist_on_eigen_alignment(eigen_alignment);

}  // namespace detail

/// `double(x)`.
using ScalarOracle = std::function<double(ConstVectorRef)>;
/// `void(x, out)`, where `out` is a `VectorRef`, `Vector&`, `Vector*` or `auto&` of the right length; or
/// `Vector(x)`, which may return an Eigen expression.
using VectorOracle = detail::VectorCallable<>;
/// `void(x, step, out)` or `Vector(x, step)`, likewise.
using SteppedOracle = detail::VectorCallable<double>;

}  // namespace firmly
