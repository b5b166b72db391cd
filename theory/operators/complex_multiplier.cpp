#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/operators.hpp>

#include <complex>

namespace firmly {
using namespace detail;
namespace {

void multiply_pairs(std::complex<double> factor, ConstVectorRef x, VectorRef out) {
  for (Index i = 0; i < x.size(); i += 2) {
    out[i] = factor.real() * x[i] - factor.imag() * x[i + 1];
    out[i + 1] = factor.imag() * x[i] + factor.real() * x[i + 1];
  }
}

}  // namespace

Operator complex_multiplier(double real, double imaginary, Index pairs) {
  const std::complex z(real, imaginary);
  const double modulus = std::abs(z);
  require(std::isfinite(modulus), "complex-multiplier: z must be finite; got {} + {}i", real, imaginary);
  require(pairs >= 1, "complex-multiplier: pairs must be at least 1; got {}", pairs);
  OperatorSpec spec{.name = "complex-multiplier",
                    .dimension = 2 * pairs,
                    .apply = [z](ConstVectorRef x, VectorRef out) { multiply_pairs(z, x, out); },
                    .claims = {.monotone = real >= 0, .lipschitz = modulus},
                    .accuracy = closed_form()};
  if (real > 0) {
    spec.claims.strongly_monotone = real;
    spec.claims.cocoercive = real / modulus / modulus;
  }
  if (real >= 0) {
    spec.resolvent = [z](ConstVectorRef x, double step, VectorRef out) {
      multiply_pairs(1.0 / (1.0 + step * z), x, out);
    };
    spec.inverse_resolvent = [z](ConstVectorRef x, double step, VectorRef out) {
      multiply_pairs(z / (z + step), x, out);
    };
  }
  return make_operator(std::move(spec));
}

namespace detail {
Entry complex_multiplier_entry() {
  return {.name = "complex-multiplier",
          .kind = Kind::operator_,
          .formula = "Ax = zx on pairs (real, imaginary); monotone iff Re z ≥ 0",
          .parameters = {{"real", "Re z", 0}, {"imaginary", "Im z", 1}, {"pairs", "half the dimension", 1}},
          .draw =
              [](Source& source, Index n) {
                const double real = source.real();
                return Parameters{{"real", source.chance(0.8) ? std::abs(real) : real},
                                  {"imaginary", source.real()},
                                  {"pairs", std::ceil(static_cast<double>(n) / 2)}};
              },
          .make = [](const Arguments& given) -> Subject {
            return complex_multiplier(given.number("real"), given.number("imaginary"), given.count("pairs"));
          }};
}
}  // namespace detail

}  // namespace firmly
