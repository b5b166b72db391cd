#pragma once

#include <firmly/reports/document.hpp>

namespace firmly {

/// One self-contained page: findings, verdicts, rates, solves and kernel times. It needs no network.
std::string to_html(const Document& document);

}  // namespace firmly
