// libFuzzer's entry. One program holds all targets, and the environment says which is meant.

#include <cstdint>
#include <cstdlib>

#include "targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto parser = [] {
    const firmly::fuzz::Parsers all = firmly::fuzz::all_parsers();
    const char* name = std::getenv("FIRMLY_FUZZ");
    firmly::fuzz::promise(name != nullptr && all.contains(name),
                          "FIRMLY_FUZZ must name a folder of fuzz/seeds");
    return all.at(name);
  }();
  firmly::fuzz::accepts(parser, {reinterpret_cast<const char*>(data), size});
  return 0;
}
