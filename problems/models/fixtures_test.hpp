#pragma once

#include <firmly/problems/linear_model.hpp>

#include <cmath>

namespace firmly::detail {

/// A model whose one solution has a closed form.
struct SolvedModel {
  std::string kind;
  LinearModel model;
  Matrix matrix;
  Vector targets, x;
  double value = 0;

  ProblemPtr problem() const { return linear_model(kind, "fixture", {matrix.sparseView(), targets}, model); }
};

inline std::vector<SolvedModel> solved_models() {
  // Orthogonal columns, with the squares (1, 4) and Aᵀb = (3, −½), so that each xⱼ is a scalar formula.
  const Matrix apart{{1, 0}, {0, 2}, {0, 0}};
  const Vector b{{3, -0.25, 1}};
  const Matrix line{{1}, {3}};
  const Matrix ones = Matrix::Ones(4, 1);
  const Vector three_to_one{{1, 1, 1, -1}};
  return {
      {"least-squares", {}, apart, b, Vector{{3, -0.125}}, 0.5},
      {"least-squares", {.intercept = true}, line, Vector{{3, 7}}, Vector{{2, 1}}, 0},
      {"ridge", {.l2 = 1}, apart, b, Vector{{1.5, -0.1}}, 2.75625},
      {"lasso", {.l1 = 1}, apart, b, Vector{{2, 0}}, 3.03125},
      // Centred, the column is (−1, 1) and the targets (−2, 2).
      {"lasso", {.l1 = 2, .intercept = true}, line, Vector{{3, 7}}, Vector{{1, 3}}, 3},
      {"elastic-net", {.l1 = 1, .l2 = 1}, apart, b, Vector{{1, 0}}, 4.03125},
      // The group (3, 4) loses 2.5 of its length, and the short group all of it.
      {"group-lasso",
       {.group = 2.5, .group_size = 2},
       Matrix::Identity(3, 3),
       Vector{{3, 4, 1}},
       Vector{{1.5, 2, 0}},
       9.875},
      {"nonnegative-least-squares", {.nonnegative = true}, apart, b, Vector{{3, 0}}, 0.53125},
      {"consensus", {.l1 = 1, .agents = 3}, apart, b, Vector{{2, 0}}, 3.03125},
      // With p = 1/(1 + exp(−x)), stationarity is 4p − 3 + λ = 0.
      {"logistic",
       {.loss = Loss::logistic},
       ones,
       three_to_one,
       Vector{{std::log(3.0)}},
       std::log(256.0 / 27)},
      {"logistic",
       {.loss = Loss::logistic, .l1 = 1.0 / 3},
       ones,
       three_to_one,
       Vector{{std::log(2.0)}},
       std::log(81.0 / 8) + std::log(2.0) / 3},
      // The first sample is inside the margin, and the second on it.
      {"svm",
       {.loss = Loss::hinge, .cost = 0.5, .l2 = 1},
       Matrix{{1, 0}, {0, 2}},
       Vector{{1, -1}},
       Vector{{0.5, -0.5}},
       0.5},
      {"svm", {.loss = Loss::hinge, .l2 = 1, .intercept = true}, line, Vector{{-1, 1}}, Vector{{1, -2}}, 0.5},
      {"max-margin",
       {.loss = Loss::margin, .l2 = 1},
       Matrix{{1, 0}, {0, 2}, {4, 1}},
       Vector{{1, -1, 1}},
       Vector{{1, -0.5}},
       0.625},
      // The feasible points are (1 − t, t, 2 − t).
      {"basis-pursuit",
       {.loss = Loss::equality, .l1 = 1},
       Matrix{{1, 1, 0}, {0, 1, 1}},
       Vector{{1, 2}},
       Vector{{0, 1, 1}},
       2},
  };
}

}  // namespace firmly::detail
