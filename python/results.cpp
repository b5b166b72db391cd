// The result document and its views.

#include <firmly/properties/subjects/replay_file.hpp>
#include <firmly/python/bindings.hpp>
#include <firmly/reports/csv.hpp>
#include <firmly/reports/findings.hpp>
#include <firmly/reports/html.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/junit.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/terminal.hpp>
#include <firmly/reports/text.hpp>

#include <fmt/format.h>

namespace firmly::detail {
namespace {

/// A long vector of a solution, which NumPy reads where it lies.
struct SolutionVector {
  const std::vector<double>* numbers;
};

constexpr std::array solution_vectors{&Solution::x, &Solution::multipliers, &Solution::certificate};

/// The JSON without those vectors.
std::string outline_of(Document& document) {
  std::vector<Solution> aside(document.solutions.size());
  const auto exchange = [&] {
    for (std::size_t i = 0; i < aside.size(); ++i) {
      for (const auto member : solution_vectors) std::swap(aside[i].*member, document.solutions[i].*member);
    }
  };
  exchange();
  std::string text = to_json(document);
  exchange();
  return text;
}

std::string findings_text(const Document& document) {
  std::string text;
  for (const Finding& finding : findings_of(document)) {
    text += printable(finding.headline) + "\n";
    std::vector<std::string> lines;
    if (!finding.explanation.empty()) lines.push_back(printable_lines(finding.explanation));
    if (finding.check != nullptr)
      std::ranges::move(evidence_lines(*finding.check), std::back_inserter(lines));
    if (!finding.other_laws.empty())
      lines.push_back(printable(fmt::format("also: {}", fmt::join(finding.other_laws, ", "))));
    for (const std::string& line : lines) text += "    " + line + "\n";
  }
  return text;
}

}  // namespace

void bind_results(py::module_& module) {
  module.attr("version") = new_document(0).version;
  py::class_<SolutionVector>(module, "Numbers", py::buffer_protocol()).def_buffer([](SolutionVector& vector) {
    return py::buffer_info(vector.numbers->data(), std::ssize(*vector.numbers));
  });
  py::class_<Document>(module, "Document")
      .def("json", [](const Document& document) { return to_json(document); })
      .def("html", [](const Document& document) { return to_html(document); })
      .def("junit", [](const Document& document) { return to_junit(document); })
      .def("csv", [](const Document& document) { return to_csv(document); })
      .def("terminal", [](const Document& document) { return to_terminal(document); })
      .def("findings", findings_text)
      .def("has_findings", [](const Document& document) { return has_findings(document); })
      .def("outline", outline_of)
      .def("replay_file", [](const Document& document,
                             const std::string& path) { return to_replay_file(document.checks, path); })
      .def(
          "vector",
          [](const Document& document, std::size_t row, std::size_t which) {
            return SolutionVector{&(document.solutions.at(row).*solution_vectors.at(which))};
          },
          py::keep_alive<0, 1>());
  module.def("load", [](const std::string& path) { return parse_document(read_text_file(path), path); });
  module.def("parse", [](const std::string& text) { return parse_document(text, "result"); });
  module.def("merge", [](const py::list& documents) {
    Document all;
    for (const py::handle document : documents) merge(all, document.cast<Document>());
    return all;
  });
  module.def("read_text", [](const std::string& path) { return read_text_file(path); });
  module.def("require_writable", [](const std::string& path) { const OutputFile file(path); });
  module.def("write", [](const std::string& path, const std::string& text) { OutputFile(path).write(text); });
}

}  // namespace firmly::detail
