#pragma once

#include <firmly/properties/laws/case.hpp>
#include <firmly/properties/laws/probe.hpp>

namespace firmly::detail {

/// Whether a smaller constant claims more, as with a Lipschitz constant.
inline bool is_upper_bound(const ClaimField& claim) {
  return !claim.name.starts_with("strongly") && claim.name != "cocoercive";
}

/// A claim that point·‖Δx‖² + mixed·⟨Δx, Δu⟩ + image·‖Δu‖² ≥ 0 on every chord (Δx, Δu) of the graph.
/// Lipschitz continuity, cocoercivity, strong monotonicity and averagedness are all of this form.
struct ChordForm {
  double point = 0;
  double mixed = 0;
  double image = 0;

  Real on(const GraphPoint& chord) const;
};

/// Moves x and y to a short chord on which the form is least. In a high dimension a random chord sees the
/// average curvature and never the extreme one, so this takes the Jacobian by differences, finds the worst
/// direction as an eigenvector, and climbs to a worse base point.
void aim_chord(const Probe& a, Case& c, const ChordForm& form);

}  // namespace firmly::detail
