// A change of bytes mostly breaks the syntax, and reaches nothing behind it. So half of all mutations put an
// awkward number in the place of one that is there, or empty a list.

#include <array>
#include <cstdint>
#include <random>
#include <string>

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names

// Weak, since the ordinary build has no libFuzzer.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                               unsigned seed) {
  static constexpr std::array awkward{"0",
                                      "-1",
                                      "1",
                                      "2",
                                      "0.5",
                                      "1e-320",
                                      "1e308",
                                      "-1e308",
                                      "1e18",
                                      "65536",
                                      "2147483647",
                                      "4294967296",
                                      "9223372036854775807",
                                      "-9223372036854775808",
                                      "inf",
                                      "nan",
                                      R"("inf")",
                                      R"("-inf")",
                                      R"("nan")",
                                      "null"};
  std::mt19937 random(seed);
  std::string text(data, data + size);
  const bool empties = random() % 8 == 0;
  std::size_t start = text.find_first_of(empties ? "[" : "0123456789", random() % (size + 1));
  if (start == std::string::npos || random() % 2 == 0) return LLVMFuzzerMutate(data, size, most);
  if (empties) {
    text.erase(start + 1, text.find(']', start) - start - 1);
  } else {
    constexpr const char* in_number = "0123456789.-";
    start = text.find_last_not_of(in_number, start) + 1;
    text.replace(start, text.find_first_not_of(in_number, start) - start,
                 awkward.at(random() % awkward.size()));
  }
  return text.copy(reinterpret_cast<char*>(data), most);
}

// NOLINTEND(readability-identifier-naming)
