#pragma once

#include <filesystem>
#include <firmly/reports/document.hpp>

namespace firmly {

/// Saves each figure of the page as figure-N-TITLE.svg, and its numbers as figure-N-TITLE.csv, where N is its
/// number on the page. Makes the folder if need be, and leaves other files in it alone. Each file appears
/// whole or not at all, and none is written unless all can be opened. Throws std::runtime_error on any
/// failure.
void save_figures(const Document& document, const std::filesystem::path& folder);

}  // namespace firmly
