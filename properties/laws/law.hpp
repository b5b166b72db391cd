#pragma once

#include <firmly/properties/laws/case.hpp>
#include <firmly/properties/laws/probe.hpp>

#include <functional>

namespace firmly::detail {

/// Names what a subject lacks, such as "prox" or "the claim smooth"; empty if it lacks nothing.
using Requirement = std::function<std::string(const Description&)>;

/// A statement about one subject.
struct Law {
  std::string name;
  std::string statement;
  std::vector<Kind> kinds;
  std::vector<Requirement> needs;
  Inputs inputs;
  Comparison (*check)(const Probe& a, const Case& c) = nullptr;
  /// Moves a drawn case to where the claimed constant is tightest. Costly, so only some cases get it.
  void (*aim)(const Probe& a, Case& c) = nullptr;
  double effort = 1;  ///< Its share of the default number of cases.

  bool concerns(Kind kind) const;
  /// What would let it run on this subject; empty if it can.
  std::string obstacle(const Description& subject) const;
};

/// Every law on one subject, the most telling first.
const std::vector<Law>& laws();

/// Throws std::invalid_argument, with the nearest name, if there is no such law.
const Law& find_law(std::string_view name);

std::vector<Law> oracle_laws();
std::vector<Law> prox_laws();
std::vector<Law> set_laws();
std::vector<Law> resolvent_laws();
std::vector<Law> function_laws();
std::vector<Law> conjugate_laws();
std::vector<Law> operator_laws();
std::vector<Law> linear_laws();

}  // namespace firmly::detail
