#include <firmly/reports/figures.hpp>
#include <firmly/reports/output_file.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/text.hpp>
#include <stdexcept>

namespace firmly {

void save_figures(const Document& document, const std::filesystem::path& folder) {
  if (folder.empty()) throw std::runtime_error("the path for the figures is empty; give a folder");
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw std::runtime_error("cannot make the folder " + detail::printable(folder.string()) + ": " +
                             error.message());
  }
  const detail::Page page = detail::page_of(document);
  std::vector<std::pair<detail::OutputFile, std::string_view>> files;
  files.reserve(2 * page.figures().size());
  for (const detail::FigureFiles& figure : page.figures()) {
    files.emplace_back(detail::OutputFile(folder / (figure.stem + ".svg")), figure.svg);
    files.emplace_back(detail::OutputFile(folder / (figure.stem + ".csv")), figure.csv);
  }
  for (const auto& [file, content] : files) file.write(content);
}

}  // namespace firmly
