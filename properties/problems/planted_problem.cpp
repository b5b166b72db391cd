#include <firmly/properties/problems/planted_problem.hpp>

namespace firmly::detail {

/// The second projection takes away the rounding that a distant x leaves in the first.
Vector ReferenceTerm::nearest(const Vector& x) const {
  if (!domain) return x;
  Vector once(x.size());
  Vector twice(x.size());
  domain->project(x, once);
  domain->project(once, twice);
  return twice;
}

Vector ReferenceTerm::resolved(const Vector& x) const {
  Vector moved(x.size());
  function.prox(x, 1, moved);
  return nearest(moved);
}

std::optional<Vector> ReferenceTerm::gradient(const Vector& x) const {
  if (domain || !function.claims().smooth) return std::nullopt;
  Vector out(x.size());
  function.gradient(x, out);
  return out;
}

Vector repeated_to(const Vector& entries, Index length) {
  Vector repeated(length);
  for (Index i = 0; i < length; ++i) repeated[i] = entries[i % entries.size()];
  return repeated;
}

}  // namespace firmly::detail
