# Highway includes a kernel file once for each SIMD target, so those cannot be batched.
firmly_layer(theory
  PUBLIC Eigen3::Eigen
  PRIVATE fmt::fmt hwy::hwy Boost::headers FastFloat::fast_float
  TOGETHER sets+set_rules+function_rules operators+operator_rules+maps+linear_maps+catalogue+top
  ALONE kernels/elementwise.cpp)

# On Skylake a tight loop is much slower when it happens to straddle a 32-byte line.
set_source_files_properties(kernels/elementwise.cpp PROPERTIES COMPILE_OPTIONS -falign-loops=64)
