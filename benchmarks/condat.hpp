#pragma once

// The yardstick of the simplex kernels: algorithm 2 of L. Condat, "Fast projection onto the simplex and the
// l1 ball", Mathematical Programming 158 (2016). `scratch` is as long as x, and `out` is not x.

#include <span>

namespace firmly::detail {

void condat_simplex(std::span<const double> x, double total, std::span<double> scratch,
                    std::span<double> out);
void condat_l1_ball(std::span<const double> x, double radius, std::span<double> scratch,
                    std::span<double> out);

}  // namespace firmly::detail
