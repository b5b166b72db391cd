#pragma once

#include <firmly/theory/subject.hpp>

#include <vector>

/// Registers a subject for the benchmarks, under its own name. It stands outside any function, in a program
/// that is linked with firmly::bench_main. It takes a subject, or a function that makes one from a length or
/// from nothing; none is evaluated before main starts.
#define FIRMLY_BENCHMARK(...)                                                   \
  [[maybe_unused]] static const bool FIRMLY_DETAIL_REGISTRATION(__LINE__) =     \
      ::firmly::detail::register_own_kernel([](::firmly::Index firmly_length) { \
        return ::firmly::detail::subject_at((__VA_ARGS__), firmly_length);      \
      })

#define FIRMLY_DETAIL_REGISTRATION(number) FIRMLY_DETAIL_JOIN(firmly_benchmark_, number)
#define FIRMLY_DETAIL_JOIN(one, other) one##other

namespace firmly::detail {

using SubjectFactory = std::function<Subject(Index)>;

template <class Given>
Subject subject_at(const Given& given, [[maybe_unused]] Index n) {
  if constexpr (std::is_convertible_v<const Given&, Subject>) {
    return given;
  } else if constexpr (std::is_invocable_v<const Given&, Index>) {
    return given(n);
  } else {
    return given();
  }
}

inline std::vector<SubjectFactory>& own_kernels() {
  static std::vector<SubjectFactory> registered;
  return registered;
}

inline bool register_own_kernel(Subject (*factory)(Index)) noexcept {
  own_kernels().emplace_back(factory);
  return true;
}

}  // namespace firmly::detail
