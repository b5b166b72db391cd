#include <firmly/theory/functions/wright_omega.hpp>

#include <boost/math/special_functions/lambert_w.hpp>

#include <cmath>

namespace firmly::detail {

double wright_omega(double s) {
  if (std::isnan(s)) return s;
  if (s < -40) return std::exp(s);  // W(z) = z(1 − z + …), and z is below the rounding of 1.
  if (s < 700) return boost::math::lambert_w0(std::exp(s));
  if (std::isinf(s)) return s;
  // The start is off by less than 0.01, and Newton's method squares that and divides it by 2w².
  double w = s - std::log(s);
  for (int i = 0; i < 2; ++i) w -= (w + std::log(w) - s) * (w / (w + 1));
  return w;
}

}  // namespace firmly::detail
