#pragma once

#include <firmly/reports/document.hpp>

namespace firmly {

/// JUnit XML: a suite for each subject, one for the rates and one for the solves. Exactly the findings fail.
std::string to_junit(const Document& document);

}  // namespace firmly
