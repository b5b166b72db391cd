#pragma once

#include <firmly/theory/catalogue/entry.hpp>

namespace firmly::detail {

/// Every entry, in the order of `entries.inc`.
const std::vector<Entry>& registry();

/// Throws std::invalid_argument, with the nearest name, if there is no such entry.
const Entry& find_entry(std::string_view name);

/// A fresh subject, which shares nothing with any other. Throws std::invalid_argument for a bad recipe.
Subject build(const Recipe& recipe);

/// The entry with random parameters, for dimension n or the nearest that it has. A rule gets random parts,
/// with at most `depth` levels of rules in all.
Recipe draw_recipe(const Entry& entry, Source& source, Index n, int depth = 1);

}  // namespace firmly::detail
