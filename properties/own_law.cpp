#include <firmly/properties/own_law.hpp>
#include <firmly/properties/sampling/property.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly {

detail::Property detail::own_law_property(const Subject& subject, const OwnLaw& law) {
  require(!law.name.empty() && law.check, "a law needs a name and a check; got \"{}\"", law.name);
  Inputs inputs;
  try {
    inputs = law.inputs.c_str();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(
        fmt::format("{}: {}; it has x, y, z, v, step, other_step and weight", law.name, error.what()));
  }
  require(inputs.empty() || inputs.has(&Case::x), "{}: the inputs must include x; got \"{}\"", law.name,
          law.inputs);
  const std::function<void(std::string_view)> insist_on =
      [name = law.name, text = law.inputs, listed = inputs.quantities({})](std::string_view input) {
        require(std::ranges::count(listed, input, &Quantity::name) > 0,
                "{} reads {}, which is not among its inputs \"{}\"", name, input, text);
      };
  return {.subject = subject.name(),
          .law = law.name,
          .statement = law.statement,
          .inputs = inputs,
          .check = [check = law.check, insist_on](
                       std::span<const Probe> probes,
                       const Case& c) { return check(Oracles(probes.front()), LawCase(c, insist_on)); },
          .build = [subject](const Instance& /*none*/) { return std::vector{subject}; }};
}

// The probe would blame the subject for a call that it refuses, where the law is at fault.
const detail::Probe& Oracles::having(Oracle oracle, const Point& x) const {
  const Subject& asked = subject();
  detail::require(asked.has(oracle), "the law calls {}, which {} lacks", to_string(oracle), asked.name());
  const Index length =
      asked.output_size(oracle == Oracle::adjoint ? Oracle::apply : Oracle::adjoint, x.size());
  detail::require(x.size() == length && length > 0, "the law calls {} with {} entries, where {} takes {}",
                  to_string(oracle), x.size(), asked.name(), std::max<Index>(length, 1));
  return *probe_;
}

const Subject& Oracles::subject() const { return probe_->subject(); }

Real Oracles::value(const Point& x) const { return having(Oracle::value, x).value(x); }
Point Oracles::prox(const Point& x, double step) const { return having(Oracle::prox, x).resolvent(x, step); }
Point Oracles::gradient(const Point& x) const { return having(Oracle::gradient, x).apply(x); }
Point Oracles::subgradient(const Point& x) const {
  return having(Oracle::subgradient, x).image(Oracle::subgradient, x);
}
Real Oracles::conjugate_value(const Point& x) const {
  return having(Oracle::conjugate_value, x).conjugate().value(x);
}
Point Oracles::conjugate_prox(const Point& x, double step) const {
  return having(Oracle::conjugate_prox, x).inverse_resolvent(x, step);
}
Point Oracles::project(const Point& x) const { return having(Oracle::project, x).project(x); }
bool Oracles::contains(const Point& x) const { return having(Oracle::contains, x).accepts(x); }
Real Oracles::support(const Point& x) const { return having(Oracle::support, x).support(x); }
Point Oracles::apply(const Point& x) const { return having(Oracle::apply, x).apply(x); }
Point Oracles::resolvent(const Point& x, double step) const {
  return having(Oracle::resolvent, x).resolvent(x, step);
}
Point Oracles::inverse_resolvent(const Point& x, double step) const {
  return having(Oracle::inverse_resolvent, x).inverse_resolvent(x, step);
}
Point Oracles::adjoint(const Point& x) const { return having(Oracle::adjoint, x).image(Oracle::adjoint, x); }

Point Oracles::show(std::string_view name, Point point) const { return probe_->show(name, std::move(point)); }
Real Oracles::show(std::string_view name, Real number) const { return probe_->show(name, number); }

const Point& LawCase::x() const { return (*insist_on_)("x"), drawn_->x; }
const Point& LawCase::y() const { return (*insist_on_)("y"), drawn_->y; }
const Point& LawCase::z() const { return (*insist_on_)("z"), drawn_->z; }
const Point& LawCase::v() const { return (*insist_on_)("v"), drawn_->v; }
double LawCase::step() const { return (*insist_on_)("step"), drawn_->step; }
double LawCase::other_step() const { return (*insist_on_)("other_step"), drawn_->other_step; }
double LawCase::weight() const { return (*insist_on_)("weight"), drawn_->weight; }

}  // namespace firmly
