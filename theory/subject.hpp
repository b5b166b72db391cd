#pragma once

#include <firmly/theory/description.hpp>
#include <firmly/theory/vector.hpp>

#include <functional>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace firmly {

namespace detail {
struct Entrywise;
struct Structure;
}  // namespace detail

/// Where a subject's answers come from: lambdas, a child process, a wrapper round another subject.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Writes the answer to `out`, which has one entry for a scalar oracle. Only oracles that the description
  /// lists are asked for, with vectors of the right lengths. A failure is an exception.
  virtual void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) = 0;

  /// What firmly knows of its own entries beyond their oracles. Other backends leave these alone.
  virtual const detail::Structure* structure() const { return nullptr; }
  virtual const detail::Entrywise* entrywise() const { return nullptr; }
};

/// Oracles plus claims. `Function`, `Set`, `Operator`, `Map` and `LinearMap` are typed views of this handle.
/// Copies share the backend, which may keep scratch space, so one thread calls a subject at a time.
class Subject {
 public:
  /// Throws std::invalid_argument if the description makes no sense.
  Subject(Description description, std::shared_ptr<Backend> backend);

  const Description& description() const { return *description_; }
  Kind kind() const { return description_->kind; }
  const std::string& name() const { return description_->name; }
  const Claims& claims() const { return description_->claims; }
  const Accuracy& accuracy() const { return description_->accuracy; }
  std::optional<Index> dimension() const { return description_->dimension; }
  bool has(Oracle oracle) const { return description_->oracles.contains(oracle); }

  /// The length of the answer to an input of this length.
  Index output_size(Oracle oracle, Index input_size) const;

  /// Asks any oracle; those that take no step ignore it. Throws std::invalid_argument for a missing oracle,
  /// a wrong length or a step that is not positive.
  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) const;

  /// The same answers under another description, such as a new name or other claims.
  Subject described_as(Description description) const { return {std::move(description), backend_}; }

  /// For firmly's own use; null unless the subject is one of its entries.
  const detail::Structure* structure() const { return backend_->structure(); }
  const detail::Entrywise* entrywise() const { return backend_->entrywise(); }

 protected:
  /// For the typed views. Throws std::invalid_argument unless the subject is of that kind.
  Subject(Subject subject, Kind expected);
  double call_scalar(Oracle oracle, ConstVectorRef x) const;

 private:
  std::shared_ptr<const Description> description_;
  std::shared_ptr<Backend> backend_;
};

namespace detail {

/// Copies a vector that an oracle returned. Throws std::length_error if its length is not that of `out`.
void store_answer(ConstVectorRef answer, VectorRef out);

/// Holds a callable that either fills its last argument or returns a vector.
template <class... Step>
class VectorCallable {
 public:
  VectorCallable() = default;

  template <class Callable>
    requires std::is_invocable_v<Callable&, ConstVectorRef, Step..., VectorRef>
  VectorCallable(Callable fills) : fill_(std::move(fills)) {}

  template <class Callable>
    requires(!std::is_invocable_v<Callable&, ConstVectorRef, Step..., VectorRef> &&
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

}  // namespace detail

/// `double(x)`.
using ScalarOracle = std::function<double(ConstVectorRef)>;
/// `void(x, out)` or `Vector(x)`.
using VectorOracle = detail::VectorCallable<>;
/// `void(x, step, out)` or `Vector(x, step)`.
using SteppedOracle = detail::VectorCallable<double>;

}  // namespace firmly
