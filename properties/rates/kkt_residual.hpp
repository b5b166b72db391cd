#pragma once

#include <firmly/problems/linear_model.hpp>
#include <firmly/properties/sampling/property.hpp>

namespace firmly::detail {

using LassoMaker =
    std::function<ProblemPtr(std::string_view source, Dataset data, std::optional<double> lambda)>;

/// `kkt-residual` on planted lassos, with the catalogue's least squares and ℓ₁ norm as the reference. The
/// residuals are read at the solution, at the point x and at the default method's answer. The solution is y
/// soft-thresholded by λ = step, and v is its misfit.
Property lasso_kkt_property(LassoMaker make = [](std::string_view source, const Dataset& data,
                                                 std::optional<double> lambda) {
  return linear_model("lasso", source, data, {.l1 = lambda.value_or(1)});
});

}  // namespace firmly::detail
