#pragma once

#include <functional>

namespace firmly::detail {

/// A root of a continuous f between two finite ends, to a few ulp. Where f has one sign at both ends, the end
/// at which it is nearer to zero. NaN if an end, or f there, is NaN.
double find_root(const std::function<double(double)>& f, double low, double high);

}  // namespace firmly::detail
