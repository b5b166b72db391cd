#include <fmt/format.h>

#include <firmly/reports/findings.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/text.hpp>

namespace firmly {
namespace detail {
namespace {

std::string provenance_text(const Document& document) {
  const Machine& machine = document.machine;
  std::vector<std::string> parts{"firmly " + document.version,
                                 fmt::format("seed {}", document.seed),
                                 machine.processor,
                                 machine.cores > 0 ? counted(machine.cores, "core") : "",
                                 machine.simd,
                                 machine.compiler};
  std::erase(parts, "");
  return fmt::format("{}", fmt::join(parts, " · "));
}

std::string page_header(const Document& document) {
  Page header;
  const bool has_rates =
      !document.rates.empty() || !document.worst_cases.empty() || !document.tunings.empty();
  const bool only_rates =
      has_rates && document.checks.empty() && document.solutions.empty() && document.timings.empty();
  header.element("h1", only_rates ? "Convergence report" : "Verification and benchmark report");
  if (document.interrupted)
    header.element("p", "The run was interrupted; this is the part that it finished.", "bad");
  if (const std::string coverage = coverage_text(document); !coverage.empty()) {
    const auto line = header.open("p");
    header.element("b", conclusion_text(document), has_findings(document) ? "bad" : "");
    header.markup(escape_markup(" in " + coverage + "."));
  }
  header.element("p", provenance_text(document), "run");
  return header.body();
}

}  // namespace
}  // namespace detail

std::string to_html(const Document& document) {
  const detail::Page page = detail::page_of(document);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>firmly report</title>
<link rel="icon" href="data:,">
<style>{}</style>
</head>
<body>
<header>{}<nav>{}</nav></header>
<main>
{}</main>
<script>{}</script>
</body>
</html>
)",
                     detail::page_style(), detail::page_header(document), page.contents(), page.body(),
                     detail::page_script());
}

}  // namespace firmly
