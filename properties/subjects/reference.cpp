#include <firmly/properties/laws/points.hpp>
#include <firmly/properties/subjects/reference.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

constexpr const char* reference_law = "matches-reference";
constexpr const char* reference_statement = "each oracle gives the answer of the reference";

/// The reference's oracle that answers the same question.
std::optional<Oracle> counterpart(Oracle oracle, const Description& subject, const Description& reference) {
  const OperatorView own = view_as_operator(subject);
  const OperatorView other = view_as_operator(reference);
  const auto offered = [&](Oracle wanted) {
    return reference.oracles.contains(wanted) ? std::optional(wanted) : std::nullopt;
  };
  if (oracle == own.resolvent) return other.resolvent;
  if (oracle == own.inverse_resolvent) return other.inverse_resolvent;
  if (oracle == own.forward || oracle == Oracle::subgradient) {
    if (other.forward) return other.forward;
    return other.monotone && subject.kind != Kind::map && subject.kind != Kind::linear ? other.resolvent
                                                                                       : std::nullopt;
  }
  if (reference.kind == Kind::set && oracle == Oracle::value) return offered(Oracle::contains);
  if (reference.kind == Kind::set && oracle == Oracle::conjugate_value) return offered(Oracle::support);
  if (reference.kind == Kind::function && oracle == Oracle::contains) return offered(Oracle::value);
  if (reference.kind == Kind::function && oracle == Oracle::support) return offered(Oracle::conjugate_value);
  return offered(oracle);
}

/// The same as a value: 0 or +∞ for a membership test.
Real value_by(const Probe& a, Oracle oracle, const Point& x) {
  if (oracle == Oracle::contains) return a.accepts(x) ? 0 : std::numeric_limits<double>::infinity();
  if (oracle == Oracle::support) return a.support(x);
  return (oracle == Oracle::value ? a : a.conjugate()).value(x);
}

Comparison same_value(const Probe& a, Oracle own, const Probe& reference, Oracle other, const Point& x) {
  const Real given = a.show("answer", value_by(a, own, a.show("z", x)));
  const Real expected = a.show("reference", value_by(reference, other, x));
  if (!x.is_finite() || given.is_finite() == expected.is_finite()) return equal(given, expected);
  // Exactly one is infinite. On the edge of a domain tolerances may differ, and far out one side may
  // overflow.
  if (std::min(given.value, expected.value) > std::sqrt(std::numeric_limits<double>::max())) return {};
  if (!a.careful()) return Comparison::failure("");
  bool edge = false;
  for (const Vector& offset : probing_steps(x.size(), 4 * a.tolerated(x).radius())) {
    for (const double side : {1.0, -1.0}) {
      const Point near(x.value() + side * offset);
      const bool finite = value_by(a, own, near).is_finite();
      edge = edge || finite != given.is_finite() || value_by(reference, other, near).is_finite() == finite;
    }
  }
  return edge ? Comparison() : Comparison::failure("");
}

/// A prox that is not convex may have several answers, all with one objective.
Comparison same_resolvent(const Probe& a, const Probe& reference, const Case& c) {
  const Point given = a.show("answer", a.resolvent(c.x, c.step));
  const Point expected = a.show("reference", reference.resolvent(c.x, c.step));
  Comparison same = equal(given, expected).beside(norm(c.x));
  if (!same.violated() || reference.view().monotone) return same;
  const bool is_set = reference.subject().kind() == Kind::set;
  const auto objective = [&](const Point& p) {
    return (is_set ? Real() : reference.value(p)) + squared_norm(p - c.x) / (2 * c.step);
  };
  const bool tie = !equal(objective(given), objective(expected)).violated() &&
                   (!is_set || !equal(reference.project(given.exact()), given).violated());
  return tie ? Comparison::success() : same;
}

Comparison same_answer(const Probe& a, Oracle own, const Probe& reference, Oracle other, const Case& c) {
  if (is_scalar(own)) {
    // A random point is seldom in a thin domain or near its edge, so the reference's resolvent supplies some
    // that are.
    const bool dual = own == Oracle::conjugate_value || own == Oracle::support;
    const GraphPoint pair = reference.graph_by_resolvent(c.x, c.step);
    const Point& edge = dual ? pair.image : pair.point;
    return for_all(std::array{c.x, edge, mix(edge, c.x, c.weight), mix(edge, c.x, -c.weight)},
                   [&](const Point& z) { return same_value(a, own, reference, other, z.exact()); });
  }
  if (own == a.view().resolvent) return same_resolvent(a, reference, c);
  if (takes_step(own)) {
    return equal(a.show("answer", a.inverse_resolvent(c.x, c.step)),
                 a.show("reference", reference.inverse_resolvent(c.x, c.step)))
        .beside(norm(c.x));
  }
  const Point z = a.show("z", own == Oracle::adjoint ? c.v : into_domain(reference, c.x, c.step));
  const Point given = a.show("answer", a.image(own, z));
  if (other != reference.view().resolvent)
    return equal(given, a.show("reference", reference.image(other, z)));
  // Subgradients are not unique, but u ∈ ∂f(z) exactly if z = prox(z + tu, t).
  return equal(a.show("prox(z + t·answer)", reference.resolvent(z + c.step * given, c.step)), z)
      .beside(norm(c.step * given));
}

Comparison matches_reference(std::span<const Probe> subjects, const Case& c) {
  const Probe& a = subjects[0];
  const Probe& reference = subjects[1];
  // Vectors first, since a wrong prox says more than the wrong value beside it.
  std::vector<Oracle> oracles(oracles_of(a.subject().kind()).begin(), oracles_of(a.subject().kind()).end());
  std::ranges::stable_partition(oracles, std::not_fn(is_scalar));
  return for_all(oracles, [&](Oracle own) {
    const auto other = a.has(own)
                           ? counterpart(own, a.subject().description(), reference.subject().description())
                           : std::nullopt;
    if (!other) return Comparison();
    Comparison result = same_answer(a, own, reference, *other, c);
    return result.violated() ? std::move(result).saying(fmt::format("{} differs from {}", to_string(own),
                                                                    reference.subject().name()))
                             : result;
  });
}

}  // namespace

void require_comparable(const Description& subject, const Description& reference) {
  const auto agree = [](std::optional<Index> one, std::optional<Index> other) {
    return !one || !other || one == other;
  };
  require(agree(subject.dimension, reference.dimension), "{} has dimension {}, and the reference {} has {}",
          subject.name, subject.dimension.value_or(0), reference.name, reference.dimension.value_or(0));
  const auto n = subject.dimension ? subject.dimension : reference.dimension;
  const auto outputs = [&](const Description& map) {
    return map.output_dimension ? map.output_dimension : n;
  };
  require(agree(outputs(subject), outputs(reference)),
          "{} has output dimension {}, and the reference {} has {}", subject.name,
          outputs(subject).value_or(0), reference.name, outputs(reference).value_or(0));
  require(std::ranges::any_of(oracles_of(subject.kind),
                              [&](Oracle oracle) {
                                return subject.oracles.contains(oracle) &&
                                       counterpart(oracle, subject, reference);
                              }),
          "the {} {} has no oracle to compare with the {} {}", to_string(subject.kind), subject.name,
          to_string(reference.kind), reference.name);
}

Property reference_property(const Description& subject, const Description& reference) {
  std::string statement = reference_statement;
  for (const Oracle oracle : oracles_of(subject.kind)) {
    if (subject.oracles.contains(oracle) && !counterpart(oracle, subject, reference))
      statement += fmt::format("; {} has no counterpart there", to_string(oracle));
  }
  const char* inputs = subject.oracles.contains(Oracle::adjoint) ? "x v" : "x step weight";
  return {.subject = subject.name,
          .law = reference_law,
          .statement = statement,
          .inputs = inputs,
          .check = matches_reference,
          .effort = 2,
          .refers_failures = true};
}

Listing reference_listing() { return {"law", reference_law, reference_statement, {{"needs", "--against"}}}; }

}  // namespace firmly::detail
