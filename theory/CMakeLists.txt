# Highway includes a kernel file once for each SIMD target, so those cannot be batched.
firmly_layer(theory
  PUBLIC Eigen3::Eigen
  PRIVATE fmt::fmt hwy::hwy Boost::headers FastFloat::fast_float
  ALONE kernels/elementwise.cpp)
