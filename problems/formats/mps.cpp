#include <firmly/problems/formats/fields.hpp>
#include <firmly/problems/formats/files.hpp>
#include <firmly/problems/formats/mps_model.hpp>
#include <firmly/problems/formats/mps_records.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace firmly::detail {
namespace {

class MpsParser {
 public:
  MpsParser(ByteReader file, const TableOptions& options, bool relax_integers)
      : file_name_(file.name()),
        lines_(std::move(file)),
        options_(options),
        relax_integers_(relax_integers) {}

  QuadraticProgram read() {
    while (const auto line = lines_.next()) {
      if (options_.stop.stop_requested()) lines_.fail("reading was interrupted");
      split_words(*line, words_);
      if (words_.empty() || line->starts_with('*') || read_header(*line)) continue;
      if (section_ != MpsSection::end) read_data(*line);
    }
    if (lines_.line() == 0) lines_.fail("the file is empty");
    if (section_ != MpsSection::end) lines_.fail("the file is cut short: it has no ENDATA");
    if (model_.columns.empty()) lines_.fail_at(0, "there are no columns");
    if (!objective_name_.empty() && model_.objective < 0)
      lines_.fail_at(0, "OBJNAME gives " + quote_field(objective_name_) + ", which is no row of type N");
    return program_of_mps(std::move(model_), lines_);
  }

 private:
  using Places = std::unordered_map<std::string, int>;

  static int place_of(const Places& places, std::string_view name) {
    const auto found = places.find(std::string(name));
    return found == places.end() ? -1 : found->second;
  }

  bool is_quadratic() const { return section_ == MpsSection::triangle || section_ == MpsSection::square; }
  bool has_column_keys() const { return section_ == MpsSection::bounds || is_quadratic(); }

  void note_once(const std::string& note) {
    if (!options_.note || std::ranges::count(notes_, note) > 0) return;
    notes_.push_back(note);
    options_.note(file_name_ + ": " + note);
  }

  /// Free files may indent anything or nothing, so a header is told by its words: no data line has just one.
  bool read_header(std::string_view line) {
    if (section_ < MpsSection::rows && read_preamble(line)) return true;
    const auto header = mps_header(words_);
    if (!header) {
      if (section_ == MpsSection::end) return false;
      if (const std::string_view what = unsupported_mps_section(words_); !what.empty())
        lines_.fail(
            fmt::format("{} gives {}, which a linear or quadratic program cannot have", words_[0], what));
      return false;
    }
    if (*header == MpsSection::rows && !model_.rows.empty())
      lines_.fail("a second ROWS begins; a file may hold one problem");
    section_ = *header;
    if (words_.size() > 1 && is_quadratic() && place_of(rows_, words_[1]) != model_.objective)
      lines_.fail(quote_field(words_[1]) + " is not the objective, and only that may be quadratic");
    if (words_.size() > 1 && section_ < MpsSection::rows) read_data(line);
    return true;
  }

  bool read_preamble(std::string_view line) {
    if (words_[0].starts_with('#') || words_[0].starts_with('*')) return true;
    if (lower_case(words_[0]) != "name") return false;
    model_.name = without_outer_blanks(without_outer_blanks(line).substr(4));
    return true;
  }

  void read_data(std::string_view line) {
    if (section_ == MpsSection::sense) return read_sense();
    if (section_ == MpsSection::objective_name) {
      objective_name_ = words_.back();
      return;
    }
    if (section_ == MpsSection::columns && read_marker()) return;
    const MpsRecord record = divide(line);
    if (section_ == MpsSection::rows) return add_row(record);
    if (section_ == MpsSection::columns || is_quadratic()) return add_entries(record);
    if (!is_in_first_set(record.name)) return;
    if (section_ == MpsSection::bounds) return add_bound(record);
    add_sides(record);
  }

  void read_sense() {
    const std::string sense = lower_case(words_.back());
    model_.maximises = sense == "max" || sense == "maximize" || sense == "maximise";
    if (!model_.maximises && sense != "min" && sense != "minimize" && sense != "minimise")
      lines_.fail(fmt::format("found {}, where MIN or MAX is needed", quote_field(words_.back())));
  }

  bool read_marker() {
    if (words_.size() < 2) return false;
    const auto bare = [](std::string_view word) {
      std::string text = lower_case(word);
      std::erase(text, '\'');
      return text;
    };
    const std::string_view marker = words_[words_.size() - 2];
    if (marker.size() < 6 || bare(marker) != "marker" || parse_decimal(words_.back())) return false;
    const std::string kind = bare(words_.back());
    if (kind != "intorg" && kind != "intend")
      lines_.fail("the marker " + quote_field(words_.back()) + " is neither INTORG nor INTEND");
    among_integers_ = kind == "intorg";
    return true;
  }

  /// By fixed columns or by words, whichever served the line before. The other way is tried where that makes
  /// no sense, and then both without a comment from $ on.
  MpsRecord divide(std::string_view line) {
    const auto malformed = [&] {
      return fmt::format("found {}, but {}", quote_field(without_outer_blanks(line)), record_form(section_));
    };
    std::string cause;
    for (const std::string_view text : {line, line.substr(0, line.find(" $"))}) {
      split_words(text, words_);
      for (const bool fixed : {is_fixed_, !is_fixed_}) {
        const auto record =
            fixed ? fixed_record(text)
                  : free_record(words_, section_, !words_.empty() && place_of(columns_, words_.back()) >= 0);
        if (!record || !is_complete(*record)) continue;
        const std::string fault = fault_in(*record);
        if (fault.empty()) {
          is_fixed_ = fixed;
          return *record;
        }
        if (cause.empty()) cause = fault;
      }
    }
    if (lines_.lacks_last_ending())
      lines_.fail("the file is cut short: it ends in the middle of a line, and has no ENDATA");
    lines_.fail(cause.empty() ? malformed() : cause);
  }

  bool is_complete(const MpsRecord& record) const {
    const auto& [first, second] = record.pairs;
    const bool single = second.key.empty() && second.value.empty();
    if (section_ < MpsSection::rows) return false;
    if (section_ == MpsSection::rows)
      return !record.code.empty() && !record.name.empty() && first.key.empty() && first.value.empty() &&
             single;
    if (section_ == MpsSection::bounds)
      return !record.code.empty() && !first.key.empty() &&
             (!first.value.empty() || is_bare_bound(record.code)) && single;
    const bool needs_name = section_ == MpsSection::columns || is_quadratic();
    return record.code.empty() && !(needs_name && record.name.empty()) && !first.key.empty() &&
           !first.value.empty() && second.key.empty() == second.value.empty();
  }

  std::string fault_in(const MpsRecord& record) const {
    const auto no_column = [](std::string_view name) {
      return "the column " + quote_field(name) + " is not in COLUMNS";
    };
    if (is_quadratic() && place_of(columns_, record.name) < 0) return no_column(record.name);
    for (const auto& [key, value] : record.pairs) {
      if (key.empty()) continue;
      if (place_of(has_column_keys() ? columns_ : rows_, key) < 0)
        return has_column_keys() ? no_column(key) : "the row " + quote_field(key) + " is not in ROWS";
      if (!value.empty() && !parse_decimal(value))
        return "the value " + quote_field(value) + " is not a number";
    }
    return {};
  }

  void require_room(std::size_t count) const {
    const Index limit = std::min(options_.limits.dimension, most_sparse_entries);
    if (std::cmp_greater(count, limit))
      lines_.fail(fmt::format("the problem is past the limit of {} on a dimension; --max-dimension raises it",
                              limit));
  }

  void add_row(const MpsRecord& record) {
    const std::string type = lower_case(record.code);
    if (type != "n" && type != "e" && type != "l" && type != "g")
      lines_.fail(fmt::format("found {}, where the type N, E, L or G is needed", quote_field(record.code)));
    const auto place = static_cast<int>(model_.rows.size());
    if (!rows_.emplace(record.name, place).second)
      lines_.fail("the row " + quote_field(record.name) + " is declared twice");
    model_.rows.push_back({std::string(record.name), type[0]});
    if (type != "n") return require_room(++constraints_);
    if (model_.objective < 0 && (objective_name_.empty() || objective_name_ == record.name)) {
      model_.objective = place;
    } else {
      note_once("rows of type N other than the objective are left out");
    }
  }

  void relax(std::string_view column) {
    if (!relax_integers_)
      lines_.fail("the column " + quote_field(column) +
                  " is an integer; --relax solves the continuous relaxation");
    note_once("integer columns are taken as continuous");
  }

  void add_entries(const MpsRecord& record) {
    const auto [column, is_new] =
        columns_.try_emplace(std::string(record.name), static_cast<int>(model_.columns.size()));
    if (is_new) {
      if (among_integers_) relax(record.name);
      model_.columns.push_back({column->first, among_integers_});
      require_room(model_.columns.size());
    }
    if (is_quadratic()) {
      const bool square = section_ == MpsSection::square;
      if (!model_.quadratic.empty() && square != model_.lists_both_triangles)
        lines_.fail("the quadratic part is given both as a triangle and as QMATRIX");
      model_.lists_both_triangles = square;
    }
    for (const auto& [key, text] : record.pairs) {
      if (key.empty()) continue;
      const double value = *parse_decimal(text);
      if (std::isinf(value)) lines_.fail("the coefficient " + quote_field(text) + " is not finite");
      (is_quadratic() ? model_.quadratic : model_.entries)
          .push_back(
              {place_of(is_quadratic() ? columns_ : rows_, key), column->second, value, lines_.line()});
    }
  }

  /// Further sets are alternatives to the first. A line without a name continues the set above it.
  bool is_in_first_set(std::string_view name) {
    NamedSet& set = section_ == MpsSection::rhs ? sides_ : section_ == MpsSection::ranges ? ranges_ : bounds_;
    if (name.empty()) return set.is_current;
    if (set.first.empty()) set.first = name;
    set.is_current = set.first == name;
    if (!set.is_current)
      note_once("only the first set, " + quote_field(set.first) + ", is read in its section");
    return set.is_current;
  }

  void add_sides(const MpsRecord& record) {
    for (const auto& [key, text] : record.pairs) {
      if (key.empty()) continue;
      MpsRow& row = model_.rows[static_cast<std::size_t>(place_of(rows_, key))];
      std::optional<double>& held = section_ == MpsSection::rhs ? row.side : row.range;
      const std::optional<double> value = parse_decimal(text);
      if (held && held != value)
        lines_.fail("the row " + quote_field(key) + " has another value in this section already");
      held = value;
      row.line = lines_.line();
    }
  }

  void add_bound(const MpsRecord& record) {
    MpsColumn& column = model_.columns[static_cast<std::size_t>(place_of(columns_, record.pairs[0].key))];
    const std::string type = lower_case(record.code);
    if (type == "bv" || type == "li" || type == "ui") relax(column.name);
    if (type == "sc" || type == "si")
      lines_.fail("the column " + quote_field(column.name) + " is semi-continuous, which is not convex");
    if (!column.bound(type, parse_decimal(record.pairs[0].value).value_or(0)))
      lines_.fail(fmt::format("found {}, where the type UP, LO, FX, FR, MI, PL, BV, LI or UI is needed",
                              quote_field(record.code)));
    column.line = lines_.line();
  }

  struct NamedSet {
    std::string first;
    bool is_current = true;
  };

  std::string file_name_;
  LineReader lines_;
  const TableOptions& options_;
  bool relax_integers_;
  std::vector<std::string_view> words_;
  MpsSection section_ = MpsSection::none;
  bool is_fixed_ = true;
  bool among_integers_ = false;
  std::string objective_name_;
  std::size_t constraints_ = 0;
  Places rows_, columns_;
  NamedSet sides_, ranges_, bounds_;
  std::vector<std::string> notes_;
  MpsModel model_;
};

}  // namespace

QuadraticProgram read_mps(const std::filesystem::path& path, const TableOptions& options,
                          bool relax_integers) {
  ByteReader file(path, options.limits);
  // What is taken for a table may be a broken MPS file, whose line the parser can name.
  if (const FileFormat format = file_format(file); format != FileFormat::mps && format != FileFormat::table)
    throw std::runtime_error(
        fmt::format("{}: this is {}, where an MPS or QPS file is needed", file.name(), format_name(format)));
  return MpsParser(std::move(file), options, relax_integers).read();
}

}  // namespace firmly::detail
