#pragma once

#include <firmly/theory/callables.hpp>
#include <firmly/theory/description.hpp>
#include <firmly/theory/vector.hpp>

#include <functional>
#include <iosfwd>
#include <memory>
#include <stdexcept>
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

/// Its kind and name, as in "the function huber", which is how test frameworks then show it.
std::ostream& operator<<(std::ostream& out, const Subject& subject);

}  // namespace firmly
