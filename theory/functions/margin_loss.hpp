#pragma once

// Losses of classification: f(x) = Σ h(bᵢxᵢ), with labels bᵢ = ±1.

#include <firmly/theory/functions/separable.hpp>

namespace firmly::detail {

template <class Loss>
struct LabelledTerm {
  double label;
  double value(double s) const { return Loss::value(label * s); }
  double prox(double s, double step) const { return label * Loss::prox(label * s, step); }
  double slope(double s) const { return label * Loss::slope(label * s); }
  double conjugate_value(double s) const { return Loss::conjugate_value(label * s); }
  double conjugate_prox(double s, double step) const { return label * Loss::conjugate_prox(label * s, step); }
};

template <class Loss>
Function margin_loss(const std::string& name, const Coefficients& label, std::optional<double> smooth,
                     SimdForms simd) {
  require_finite(name, "label", label.values());
  for (const double b : label.values())
    require(std::abs(b) == 1, "{}: label must be 1 or -1; got {}", name, b);
  return separable({.name = name,
                    .coefficient = label,
                    .differentiable = smooth.has_value(),
                    .claims = {.smooth = smooth},
                    .accuracy = closed_form(1),
                    .simd = simd},
                   [](double b) { return LabelledTerm<Loss>{b}; });
}

inline ParameterInfo label_parameter() { return {"label", "b = ±1, a number or a vector", 1}; }

inline Parameters draw_labels(Source& source, Index n) {
  Vector labels(n);
  for (double& label : labels) label = source.chance(0.5) ? 1 : -1;
  return {{"label", source.chance(0.5) ? Coefficients(labels[0]) : Coefficients(labels)}};
}

}  // namespace firmly::detail
