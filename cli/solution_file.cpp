#include <firmly/cli/solution_file.hpp>
#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/text.hpp>
#include <firmly/theory/require.hpp>

#include <bit>
#include <set>

namespace firmly::detail {
namespace {

std::string ending_of(const std::filesystem::path& path) { return lower_case(path.extension().string()); }

/// Version 1.0 of NumPy's format, whose header is padded to a multiple of 64 bytes.
std::string solution_array(const Solution& solution) {
  const std::string shape =
      solution.shape.empty() ? std::to_string(solution.x.size()) + ","
                             : std::to_string(solution.shape[0]) + ", " + std::to_string(solution.shape[1]);
  std::string header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
  constexpr std::size_t before_header = 10;
  header.append(63 - (before_header + header.size()) % 64, ' ').append("\n");
  std::string bytes = "\x93NUMPY";
  const auto append = [&](std::uint64_t value, int width) {
    for (int i = 0; i < width; ++i) bytes += static_cast<char>(value >> (8 * i));
  };
  append(1, 2);
  append(header.size(), 2);
  bytes += header;
  for (const double entry : solution.x) append(std::bit_cast<std::uint64_t>(entry), 8);
  return bytes;
}

std::string name_field(const std::string& name, char delimiter) {
  // Some spreadsheets split at semicolons too.
  if (name.find_first_of({delimiter, ';'}) == std::string::npos && !name.starts_with('"')) return name;
  std::string quoted = "\"";
  for (const char character : name) quoted.append(character == '"' ? 2 : 1, character);
  return quoted + '"';
}

std::string solution_text(const Solution& solution, char delimiter) {
  const std::size_t width = solution.shape.empty() ? 1 : static_cast<std::size_t>(solution.shape[1]);
  const bool named = width == 1 && solution.names.size() == solution.x.size();
  std::string text;
  for (std::size_t i = 0; i < solution.x.size(); ++i) {
    if (named) text += name_field(written_name(solution.names[i]), delimiter) + delimiter;
    text += exact_text(solution.x[i]) + ((i + 1) % width == 0 ? '\n' : delimiter);
  }
  return text;
}

}  // namespace

std::string written_name(const std::string& name) {
  const std::string text = printable(name);
  const bool is_formula = !text.empty() && text.find_first_of("=+-@") == text.find_first_not_of(' ');
  return is_formula ? "'" + text : text;
}

void require_fit_output(const std::filesystem::path& path, const Problem& problem) {
  static const std::set<std::string> not_text{".bmp", ".gif",  ".gz",  ".h5",  ".jpeg", ".jpg",
                                              ".mat", ".mtx",  ".npz", ".pdf", ".ppm",  ".svg",
                                              ".tif", ".tiff", ".xls", ".xlsx"};
  const std::string ending = ending_of(path);
  require(!not_text.contains(ending), "--output writes text, .npy, .png or .pgm; got {}", path.string());
  require((ending != ".png" && ending != ".pgm") || problem.shape().has_value(),
          "the solution of {} is no image; give --output a text file or .npy, not {}", problem.name(),
          path.string());
}

std::optional<std::string> solution_file(const Document& document, const std::filesystem::path& path) {
  if (document.solutions.empty() || !document.solutions.front().certificate.empty()) return std::nullopt;
  const Solution& solution = document.solutions.front();
  const std::string ending = ending_of(path);
  if (ending == ".npy") return solution_array(solution);
  if (ending != ".png" && ending != ".pgm") return solution_text(solution, ending == ".csv" ? ',' : '\t');
  const Eigen::Map<const Vector> greys(solution.x.data(), std::ssize(solution.x));
  return (ending == ".png" ? encode_png : encode_pgm)(greys, solution.shape.at(0), solution.shape.at(1));
}

}  // namespace firmly::detail
