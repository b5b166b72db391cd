#pragma once

// A member of a class that passes through given points, and answers anywhere.

#include <firmly/properties/worst_case/tracer.hpp>

#include <complex>

namespace firmly::detail {

class ClassMember {
 public:
  virtual ~ClassMember() = default;
  /// The element u at the point p with p + step·u = x. Only a single-valued member takes the step 0.
  virtual Vector element(const Vector& x, double step) = 0;
  virtual Vector adjoint(const Vector& /*y*/) { throw std::logic_error("only a linear map has an adjoint"); }
  /// Less the value at the first point.
  virtual double value(const Vector& /*x*/) { throw std::logic_error("only a function has values"); }
};

/// The pairs hold vectors, and `values` the numbers for their unknowns. A lens takes at most two pairs.
std::unique_ptr<ClassMember> member_through(const PartClass& part, const std::vector<TracedPair>& pairs,
                                            const std::vector<TracedPair>& adjoint_pairs,
                                            const Vector& values, Index dimension);

/// x ↦ slope·x, in the complex plane, or on the line if the slope is real.
std::unique_ptr<ClassMember> plane_member(std::complex<double> slope);

}  // namespace firmly::detail
