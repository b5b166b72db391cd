#pragma once

#include <firmly/problems/formats/libsvm.hpp>
#include <firmly/problems/problem.hpp>

namespace firmly::detail {

/// The term g, on the predictions y = Ax, for targets or labels b.
enum class Loss {
  squares,   ///< ½‖y − b‖².
  logistic,  ///< Σ ln(1 + exp(−bᵢyᵢ)).
  hinge,     ///< cost·Σ max(1 − bᵢyᵢ, 0).
  margin,    ///< The constraints bᵢyᵢ ≥ 1.
  equality,  ///< The constraint y = b.
};

/// min g(Ax) + l1·‖x‖₁ + (l2/2)‖x‖² + group·Σ‖x over a group‖, perhaps subject to x ≥ 0. An intercept is one
/// more unknown, the last, whose column is all ones and which bears no penalty or constraint.
struct LinearModel {
  Loss loss = Loss::squares;
  double cost = 1;
  double l1 = 0;
  double l2 = 0;
  double group = 0;
  Index group_size = 1;  ///< Groups are neighbouring features, and the last may be shorter.
  bool nonnegative = false;
  bool intercept = false;
  Index agents = 1;  ///< Among whom the rows are split, in the first formulation.
  RowShare
      share{};  ///< If it is split, the data are this process's rows, and the loss is smooth with l1 > 0.
};

/// `kind` is the name of the class, and `source` that of the data. The labels of a classifier are ±1.
ProblemPtr linear_model(std::string_view kind, std::string_view source, Dataset data,
                        const LinearModel& model);

}  // namespace firmly::detail
