#include <firmly/theory/kernels/threads.hpp>

#include <gmock/gmock.h>

#include <array>
#include <atomic>
#include <latch>
#include <stdexcept>
#include <vector>

namespace firmly::detail::kernels {
namespace {

TEST(SharingOut, DoesEachPieceOnceAndGivesNoTwoCallsAtATimeOneWorker) {
  const ThreadLimit limit(4);
  for (int round = 0; round < 200; ++round) {
    std::vector<int> visits(50);
    std::array<std::atomic<int>, 4> busy{};
    share_out(visits.size(), [&](std::size_t piece, std::size_t worker) {
      EXPECT_EQ(++busy.at(worker), 1);
      ++visits[piece];
      --busy.at(worker);
    });
    EXPECT_THAT(visits, testing::Each(1));
  }
}

TEST(SharingOut, RunsPiecesSideBySideAndALoopWithinOneOnItsOwnThread) {
  const ThreadLimit limit(2);
  std::latch both(2);
  std::atomic<int> inner = 0;
  share_out(2, [&](std::size_t, std::size_t) {
    both.arrive_and_wait();
    share_out(3, [&](std::size_t, std::size_t worker) { inner += worker == 0 ? 1 : 100; });
  });
  EXPECT_EQ(inner, 6);
}

TEST(SharingOut, ThrowsAgainWhatAPieceThrewAndWorksAfterwards) {
  const ThreadLimit limit(3);
  const auto fails = [](std::size_t piece, std::size_t) {
    if (piece == 7) throw std::range_error("seven");
  };
  EXPECT_THROW(share_out(20, fails), std::range_error);
  EXPECT_NO_THROW(share_out(7, fails));
}

}  // namespace
}  // namespace firmly::detail::kernels
