firmly_layer(benchmarks COLD PUBLIC firmly::properties PRIVATE benchmark::benchmark fmt::fmt HOT condat.cpp contest.cpp micro_timer.cpp plain_forms.cpp)

# allocations.cpp counts the calls of these. The mangled names are the eight forms of operator new.
foreach(allocator IN ITEMS malloc calloc realloc aligned_alloc posix_memalign memalign
        _Znwm _ZnwmRKSt9nothrow_t _ZnwmSt11align_val_t _ZnwmSt11align_val_tRKSt9nothrow_t
        _Znam _ZnamRKSt9nothrow_t _ZnamSt11align_val_t _ZnamSt11align_val_tRKSt9nothrow_t)
  target_link_options(firmly_benchmarks INTERFACE LINKER:--wrap=${allocator})
endforeach()
# The layers below need the wrappers even in a program that uses nothing of this one.
target_link_options(firmly_benchmarks INTERFACE LINKER:--undefined=__wrap_malloc)
