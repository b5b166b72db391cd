#pragma once

#include <Eigen/Core>

namespace firmly {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

/// An input: any contiguous vector, without a copy.
using ConstVectorRef = const Eigen::Ref<const Vector>&;

/// An output, written in place. It has its final length already and never overlaps an input.
using VectorRef = Eigen::Ref<Vector>;

}  // namespace firmly
