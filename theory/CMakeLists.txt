# Highway includes a kernel file once for each SIMD target, so those cannot be batched.
file(GLOB simd_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} kernels/*_simd.cpp)

firmly_layer(theory
  PUBLIC Eigen3::Eigen
  PRIVATE fmt::fmt hwy::hwy Boost::headers FastFloat::fast_float Threads::Threads
  TOGETHER sets+set_rules+function_rules operators+operator_rules+maps+linear_maps+catalogue+kernels+top
  ALONE ${simd_sources})

# On Skylake a tight loop is much slower when it happens to straddle a 32-byte line. Without traps, which
# changes no value, a division or a root may be lifted out of a loop.
set_source_files_properties(${simd_sources} PROPERTIES COMPILE_OPTIONS "-falign-loops=64;-fno-trapping-math")
