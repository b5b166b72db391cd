#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/mps_records.hpp>

#include <algorithm>

namespace firmly::detail {

std::optional<MpsSection> mps_header(const std::vector<std::string_view>& words) {
  if (words.size() > 2) return std::nullopt;
  const std::string word = lower_case(words[0]);
  if (word == "objsense" || word == "objsens") return MpsSection::sense;
  if (word == "objname") return MpsSection::objective_name;
  if (word == "qsection") return MpsSection::triangle;
  if (words.size() > 1) return std::nullopt;
  if (word == "rows") return MpsSection::rows;
  if (word == "columns") return MpsSection::columns;
  if (word == "rhs") return MpsSection::rhs;
  if (word == "ranges") return MpsSection::ranges;
  if (word == "bounds") return MpsSection::bounds;
  if (word == "quadobj" || word == "quads" || word == "hessian") return MpsSection::triangle;
  if (word == "qmatrix") return MpsSection::square;
  if (word == "endata" || word == "endata\x1A") return MpsSection::end;
  return std::nullopt;
}

std::string_view unsupported_mps_section(const std::vector<std::string_view>& words) {
  if (words[0] == "QCMATRIX") return "a quadratic constraint";
  if (words[0] == "CSECTION") return "a cone";
  if (words.size() > 1) return {};
  if (words[0] == "SOS") return "special ordered sets";
  return words[0] == "INDICATORS" ? "indicator constraints" : "";
}

std::optional<MpsRecord> fixed_record(std::string_view line) {
  const auto columns = [&](std::size_t first, std::size_t last) {
    return without_outer_blanks(line.substr(std::min(first - 1, line.size()), last + 1 - first));
  };
  const auto blank = [&](std::size_t first, std::size_t last) { return columns(first, last).empty(); };
  // A punched card had its number in the columns from 73 to 80.
  if (line.find('\t') != std::string_view::npos || !blank(1, 1) || !blank(4, 4) || !blank(13, 14) ||
      !blank(23, 24) || !blank(37, 39) || !blank(48, 49) || !blank(62, 72) || !blank(81, line.size() + 81)) {
    return std::nullopt;
  }
  return MpsRecord{columns(2, 3),
                   columns(5, 12),
                   {{{columns(15, 22), columns(25, 36)}, {columns(40, 47), columns(50, 61)}}}};
}

std::optional<MpsRecord> free_record(const std::vector<std::string_view>& words, MpsSection section,
                                     bool last_is_column) {
  std::size_t taken = 0;
  const auto take = [&] { return taken < words.size() ? words[taken++] : std::string_view(); };
  MpsRecord record;
  if (section == MpsSection::rows || section == MpsSection::bounds) record.code = take();
  bool is_named = true;
  if (section == MpsSection::rhs || section == MpsSection::ranges) is_named = words.size() % 2 == 1;
  if (section == MpsSection::bounds)
    is_named = words.size() > 3 || (words.size() == 3 && is_bare_bound(record.code) &&
                                    (last_is_column || !parse_decimal(words[2])));
  if (is_named) record.name = take();
  for (MpsRecord::Pair& pair : record.pairs) pair = {take(), take()};
  return taken == words.size() ? std::optional(record) : std::nullopt;
}

bool is_bare_bound(std::string_view code) {
  const std::string type = lower_case(code);
  return type == "fr" || type == "mi" || type == "pl" || type == "bv";
}

std::string_view record_form(MpsSection section) {
  switch (section) {
    case MpsSection::rows:
      return "a line of ROWS reads \"type row\"";
    case MpsSection::columns:
      return "a line of COLUMNS reads \"column row value [row value]\"";
    case MpsSection::rhs:
    case MpsSection::ranges:
      return "a line of RHS or RANGES reads \"[set] row value [row value]\"";
    case MpsSection::bounds:
      return "a line of BOUNDS reads \"type [set] column value\"";
    case MpsSection::triangle:
    case MpsSection::square:
      return "a line of a quadratic section reads \"column column value\"";
    default:
      return "an MPS file starts with NAME, OBJSENSE or ROWS";
  }
}

}  // namespace firmly::detail
