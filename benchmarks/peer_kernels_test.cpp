#include <firmly/benchmarks/peer_kernels.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <gmock/gmock.h>

namespace firmly::detail {
namespace {

/// Has only the box, adds `error` to its answer, and claims half a second a call.
RivalSource mock_peer(const std::string& error, const std::string& reply_to_load = "{}") {
  return program_as_rival("mock", R"(python3 -c '
import array, json, sys
for line in sys.stdin:
    request = json.loads(line)
    if request["call"] == "offer":
        reply = {} if request["entry"] == "box" else {"skip": "only boxes"}
    elif request["call"] == "load":
        numbers = array.array("d", open(request["file"], "rb").read())
        lower, upper = (numbers[request["recipe"]["parameters"][name]["at"]] for name in ("lower", "upper"))
        x = numbers[request["x"]["at"]:][:request["x"]["shape"][0]]
        with open(request["file"], "wb") as file:
            array.array("d", [min(max(s, lower), upper) + float(sys.argv[1]) for s in x]).tofile(file)
        reply = json.loads(sys.argv[2])
    else:
        reply = {"seconds": request["calls"] / 2}
    print(json.dumps(reply), flush=True)
' )" + error + " '" + reply_to_load + "'");
}

Rival rival_on(const RivalSource& peer, std::string_view entry) {
  const auto workload = workload_of(find_entry(entry), 20, "uniform", 1);
  return workload ? peer(*workload).value_or(Rival{"none", {}}) : Rival{"no workload", {}};
}

auto fails_with(const std::string& text) {
  return testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(text));
}

TEST(PeerKernels, AreTimedOnTheEntriesThatTheyHave) {
  const RivalSource peer = mock_peer("0");
  EXPECT_EQ(rival_on(peer, "huber").name, "none");
  const Rival rival = rival_on(peer, "box");
  ASSERT_EQ(rival.name, "mock");
  EXPECT_EQ(rival.time(6), 3);
  rival_on(peer, "box");
  EXPECT_THAT([&] { rival.time(1); }, fails_with("another workload"));
}

TEST(PeerKernels, MayDifferFromFirmlyOnlyIfTheySaySo) {
  EXPECT_THAT([] { rival_on(mock_peer("0.001"), "box"); }, fails_with("mock, on box: its answer differs"));
  EXPECT_THAT([] { rival_on(mock_peer("inf"), "box"); }, fails_with("its answer differs"));
  EXPECT_EQ(rival_on(mock_peer("0.001", R"({"inexact":"it stops early"})"), "box").name, "mock");
}

TEST(PeerKernels, ThatEndAreReportedWithTheirLastWords) {
  EXPECT_THAT([] { rival_on(program_as_rival("gone", "echo no numpy >&2; exit 3"), "box"); },
              fails_with("no numpy"));
}

}  // namespace
}  // namespace firmly::detail
