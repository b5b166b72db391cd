#include <firmly/theory/operator_view.hpp>

namespace firmly::detail {

OperatorView view_as_operator(const Description& description) {
  const auto first_of = [&](std::initializer_list<Oracle> oracles) -> std::optional<Oracle> {
    for (const Oracle oracle : oracles) {
      if (description.oracles.contains(oracle)) return oracle;
    }
    return std::nullopt;
  };
  const Claims& claims = description.claims;
  OperatorView view{.forward = first_of({Oracle::gradient, Oracle::apply}),
                    .resolvent = first_of({Oracle::prox, Oracle::project, Oracle::resolvent}),
                    .inverse_resolvent = first_of({Oracle::conjugate_prox, Oracle::inverse_resolvent})};
  switch (description.kind) {
    case Kind::function:
    case Kind::set:
      view.monotone = claims.convex;
      view.is_subdifferential = true;
      view.strongly_monotone = claims.strongly_convex.value_or(0);
      view.lipschitz = claims.smooth;
      if (claims.convex && claims.smooth) view.cocoercive = 1 / *claims.smooth;
      break;
    case Kind::operator_:
      view.monotone = claims.monotone;
      view.strongly_monotone = claims.strongly_monotone.value_or(0);
      view.cocoercive = claims.cocoercive;
      view.lipschitz = claims.lipschitz;
      break;
    case Kind::map:
      view.lipschitz = claims.lipschitz;
      break;
    case Kind::linear:
      view.lipschitz = claims.norm;
      break;
  }
  return view;
}

}  // namespace firmly::detail
