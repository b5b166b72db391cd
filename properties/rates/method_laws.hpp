#pragma once

#include <firmly/properties/rates/run_view.hpp>

namespace firmly::detail {

/// A law of methods.
struct MethodLaw {
  std::string name;
  std::string statement;
  std::string needs;
  std::string quantity{};    ///< What a plot of it shows.
  bool is_rate = false;      ///< Its right side is a bound that falls with k.
  bool is_specific = false;  ///< Each method states it in its own way, as its `rate`.
  /// For an inequality along a run: whether a guarantee makes it, and its two sides after a step.
  bool (*applies)(const Guarantee&, std::string_view law) = nullptr;
  BoundReading (*read)(RunView&, std::string_view law) = nullptr;

  const std::string& statement_for(const Method& method) const {
    return is_specific ? method.rate : statement;
  }
};

const std::vector<MethodLaw>& method_laws();

/// Throws std::invalid_argument, with the nearest name, if there is no such law.
const MethodLaw& find_method_law(std::string_view name);

}  // namespace firmly::detail
