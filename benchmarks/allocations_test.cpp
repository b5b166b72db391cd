#include <firmly/benchmarks/allocations.hpp>
#include <firmly/theory/vector.hpp>

#include <gmock/gmock.h>

#include <cstdlib>
#include <new>
#include <thread>

namespace firmly::detail {
namespace {

TEST(Allocations, IncludeAnEigenTemporary) {
  const Matrix matrix = Matrix::Identity(40, 40);
  Vector x = Vector::Ones(40);
  Vector out(40);
  EXPECT_EQ(allocations_in([&] { x = matrix * x; }), 1);
  EXPECT_EQ(allocations_in([&] { out.noalias() = matrix * x; }), 0);
}

TEST(Allocations, IncludeTheStorageOfStandardContainers) {
  std::vector<double> numbers;
  EXPECT_EQ(allocations_in([&] { numbers.resize(100); }), 1);
  EXPECT_EQ(allocations_in([&] { numbers.resize(50); }), 0);
  std::string text;
  EXPECT_EQ(allocations_in([&] { text.resize(100); }), 1);
}

TEST(Allocations, IncludeEachAllocatorOnce) {
  const auto as_in_c = [] {
    std::free(std::realloc(std::calloc(8, 8), 128));
    std::free(std::aligned_alloc(64, 64));
    void* block = nullptr;
    if (posix_memalign(&block, 64, 64) == 0) std::free(block);
  };
  EXPECT_EQ(allocations_in(as_in_c), 4);
  const auto by_new = [] {
    constexpr std::align_val_t line{64};
    operator delete[](operator new[](8));
    operator delete(operator new(8, std::nothrow));
    operator delete(operator new(8, line), line);
    operator delete[](operator new[](8, line, std::nothrow), line);
  };
  EXPECT_EQ(allocations_in(by_new), 4);
}

TEST(Allocations, LeaveOutThoseOfOtherThreads) {
  std::vector<double> numbers;
  const auto with_a_thread_that_stores = [&](std::size_t size) {
    return allocations_in([&] { std::thread([&] { numbers.resize(size); }).join(); });
  };
  const std::int64_t for_the_thread = with_a_thread_that_stores(0);
  EXPECT_EQ(with_a_thread_that_stores(100), for_the_thread);
}

}  // namespace
}  // namespace firmly::detail
