#pragma once

#include <firmly/problems/problem.hpp>
#include <firmly/reports/document.hpp>

namespace firmly::detail {

/// An unknown's name in a solution file, where neither a terminal nor a spreadsheet may act on it.
std::string written_name(const std::string& name);

/// Throws std::invalid_argument if the ending of the path asks for a format that cannot hold the solution.
void require_fit_output(const std::filesystem::path& path, const Problem& problem);

/// What --output writes: x, in the format that the ending of the path asks for. Nothing if there is no x.
std::optional<std::string> solution_file(const Document& document, const std::filesystem::path& path);

}  // namespace firmly::detail
