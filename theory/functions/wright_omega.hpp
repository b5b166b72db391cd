#pragma once

namespace firmly::detail {

/// The w > 0 with w + ln w = s, which is Lambert's W(exp s) without the overflow.
double wright_omega(double s);

}  // namespace firmly::detail
