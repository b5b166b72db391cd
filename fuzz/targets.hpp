#pragma once

// One function for each parser that the project wrote. Each throws std::invalid_argument or
// std::runtime_error for an input that the parser refuses, and std::logic_error if it breaks a promise.

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

namespace firmly::fuzz {

/// By the names of their folders in seeds/.
using Parsers = std::map<std::string, void (*)(std::string_view input), std::less<>>;

Parsers file_parsers();
Parsers text_parsers();

inline Parsers all_parsers() {
  Parsers all = file_parsers();
  all.merge(text_parsers());
  return all;
}

/// Whether the parser takes the input. Anything but a refusal is thrown on.
inline bool accepts(Parsers::mapped_type parser, std::string_view input) {
  try {
    parser(input);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  } catch (const std::runtime_error&) {
    return false;
  }
}

inline void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(what);
}

/// The path of a file in memory, which holds this content until the next call.
std::string file_holding(std::string_view content);

}  // namespace firmly::fuzz
