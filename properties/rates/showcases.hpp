#pragma once

#include <firmly/algorithms/method.hpp>
#include <firmly/properties/rates/planting.hpp>
#include <firmly/theory/catalogue/source.hpp>

namespace firmly::detail {

/// A planted problem and a first guess. Its nameless parts take whichever roles of a method they fit.
struct Staging {
  Planted planted;
  Vector start;

  /// With the parts named after the method's roles, if they fit them.
  std::optional<Planted> cast_for(const Method& method) const;
};

/// A named instance on which rates are drawn. Those built to be slow are slowest near the last iteration.
struct Showcase {
  std::string name;
  std::string about;
  Staging (*stage)(Source& source, std::int64_t iterations) = nullptr;
};

const std::vector<Showcase>& showcases();

}  // namespace firmly::detail
