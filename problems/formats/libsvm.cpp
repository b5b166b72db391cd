#include <firmly/problems/formats/growing_rows.hpp>
#include <firmly/problems/formats/libsvm.hpp>
#include <firmly/problems/formats/sparse_entries.hpp>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace firmly::detail {
namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

std::string_view first_field(std::string_view text) { return text.substr(0, text.find_first_of(" \t")); }

/// Drops blanks from the front, and says whether anything is left.
bool skip_blanks(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return !text.empty();
}

/// Takes the first field off the text, if it is a finite number.
std::optional<double> take_number(std::string_view& text) {
  const char* const end = text.data() + text.size();
  const char* const begin = text.data() + (text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  double number = 0;
  const auto [rest, error] = fast_float::from_chars(begin, end, number);
  if (error != std::errc() || !std::isfinite(number) || (rest != end && !is_blank(*rest)))
    return std::nullopt;
  text = {rest, end};
  return number;
}

/// Appends the digits from here on to a number, which may wrap round, and returns their end.
inline const char* append_digits(const char* place, const char* end, std::uint64_t& number) {
  for (; place != end && *place >= '0' && *place <= '9'; ++place)
    number = 10 * number + static_cast<std::uint64_t>(*place - '0');
  return place;
}

/// Takes the usual kind of entry off the text, such as 17:-0.25, and leaves the text alone for any other. Up
/// to 15 digits and their power of ten are exact, so their quotient is correctly rounded.
inline bool take_plain_entry(std::string_view& text, std::int64_t index_limit, int& index, double& value) {
  static constexpr std::array<double, 16> powers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char* const end = text.data() + text.size();
  std::uint64_t whole = 0;
  const char* const colon = append_digits(text.data(), end, whole);
  if (colon == text.data() || colon - text.data() > 15 || end - colon < 2 || *colon != ':' ||
      std::cmp_greater(whole, index_limit))
    return false;
  index = static_cast<int>(whole);
  if (end - colon > 2 && colon[1] == '1' && colon[2] == ' ') {
    value = 1;
    text = {colon + 2, end};
    return true;
  }
  const int minus = colon[1] == '-' ? 1 : 0;
  const char* const first = colon + 1 + minus;
  std::uint64_t mantissa = 0;
  const char* const point = append_digits(first, end, mantissa);
  const char* const fraction = point != end && *point == '.' ? point + 1 : point;
  const char* const last = append_digits(fraction, end, mantissa);
  const std::ptrdiff_t digits = (point - first) + (last - fraction);
  if (digits == 0 || digits > 15 || (last != end && !is_blank(*last))) return false;
  value = (1 - 2 * minus) * static_cast<double>(static_cast<std::int64_t>(mantissa)) /
          powers[static_cast<std::size_t>(last - fraction)];
  text = {last, end};
  return true;
}

class LibsvmParser {
 public:
  explicit LibsvmParser(ByteReader file)
      : limits_(file.limits()),
        lines_(std::move(file)),
        index_limit_(std::min(limits_.dimension, most_sparse_entries - 1)) {}

  /// Reads the samples from `first` to before `end`, and returns how many the file has.
  Index scan(const std::stop_token& stop, Index first = 0, Index end = std::numeric_limits<Index>::max()) {
    Index samples = 0;
    while (const auto line = lines_.next()) {
      if (stop.stop_requested()) lines_.fail("reading was interrupted");
      std::string_view text = line->substr(0, line->find('#'));
      if (!skip_blanks(text)) continue;
      if (samples >= first && samples < end) read_sample(text);
      ++samples;
    }
    return samples;
  }

  Dataset finish(const RowShare& share = {}) {
    first_index_ = -static_cast<int>(share.largest(-first_index_));
    greatest_index_ = static_cast<int>(share.largest(greatest_index_));
    if (targets_.empty()) lines_.fail("the file has no samples; a line should read \"label index:value …\"");
    if (share.total(static_cast<double>(rows_.entries())) == 0)
      lines_.fail("no sample has a feature; a line should read \"label index:value …\"");
    const Index columns = greatest_index_ + 1 - first_index_;
    Dataset data;
    data.targets = Eigen::Map<const Vector>(targets_.data(), std::ssize(targets_));
    data.features.resize(data.targets.size(), columns);
    rows_.move_into(data.features, first_index_);
    return data;
  }

 private:
  /// Takes any entry off the text, or says what is wrong with it. False for a qid.
  bool take_entry(std::string_view& text, int& index, double& value) const {
    if (text.starts_with("qid:")) {
      text.remove_prefix(first_field(text).size());
      return false;
    }
    index = take_index(text);
    const std::optional<double> number = take_number(text);
    if (!number) {
      lines_.fail(fmt::format("index {} holds {}, which is not a finite number", index,
                              quote_field(first_field(text))));
    }
    value = *number;
    return true;
  }

  /// Into the front of `indices_` and `values_`. Returns how many there are.
  std::size_t read_entries(std::string_view text) {
    std::size_t count = 0;
    // After one entry of another kind, more are likely: a writer has one format.
    for (bool plain = true; skip_blanks(text);) {
      if (count == indices_.size()) {
        indices_.resize(2 * count + 64);
        values_.resize(indices_.size());
      }
      if (!plain || !take_plain_entry(text, index_limit_, indices_[count], values_[count])) {
        std::string_view rest = text;  // A copy, so that the text itself can stay in registers.
        const bool taken = take_entry(rest, indices_[count], values_[count]);
        text = rest;
        if (!taken) continue;
        plain = false;
      }
      ++count;
    }
    return count;
  }

  void read_sample(std::string_view text) {
    const std::optional<double> label = take_number(text);
    if (!label) {
      lines_.fail(
          fmt::format("the label {} is not a finite number; a line should read \"label index:value …\"",
                      quote_field(first_field(text))));
    }
    targets_.push_back(*label);
    const std::size_t count = read_entries(text);
    const auto indices = std::span(indices_).first(count);
    const auto values = std::span(values_).first(count);
    sort_sample(indices, values);
    rows_.append(indices, values);
    if (std::max(rows_.entries(), std::ssize(targets_)) > most_sparse_entries)
      lines_.fail(fmt::format("a sparse matrix holds at most {} rows and entries", most_sparse_entries));
    if (indices.empty()) return;
    first_index_ = std::min(first_index_, indices.front());
    greatest_index_ = std::max(greatest_index_, indices.back());
  }

  /// Takes `index:` off the text.
  int take_index(std::string_view& text) const {
    const char* const end = text.data() + text.size();
    std::uint64_t index = 0;
    const auto [colon, error] = std::from_chars(text.data(), end, index);
    if (error == std::errc::invalid_argument || colon == end || *colon != ':') {
      lines_.fail(
          fmt::format("found {}, where index:value is needed, with a whole index that is not negative",
                      quote_field(first_field(text))));
    }
    if (error != std::errc() || std::cmp_greater(index, index_limit_)) {
      lines_.fail(
          fmt::format("the index {} is past the limit of {} on a dimension; --max-dimension raises it",
                      quote_field({text.data(), colon}), index_limit_));
    }
    text = {colon + 1, end};
    return static_cast<int>(index);
  }

  void sort_sample(std::span<int> indices, std::span<double> values) {
    if (std::ranges::adjacent_find(indices, std::greater_equal()) == indices.end()) return;
    entries_.clear();
    for (std::size_t i = 0; i < indices.size(); ++i) entries_.emplace_back(indices[i], values[i]);
    std::ranges::sort(entries_);
    for (std::size_t i = 0; i < indices.size(); ++i) std::tie(indices[i], values[i]) = entries_[i];
    if (const auto twice = std::ranges::adjacent_find(indices); twice != indices.end())
      lines_.fail(fmt::format("index {} appears twice; a sample may give each index once", *twice));
  }

  InputLimits limits_;
  LineReader lines_;
  std::int64_t index_limit_;
  std::vector<double> targets_, values_;
  std::vector<int> indices_;
  GrowingRows rows_;
  int first_index_ = 1;
  int greatest_index_ = 0;
  std::vector<std::pair<int, double>> entries_;
};

}  // namespace

Dataset read_libsvm(const std::filesystem::path& path, const InputLimits& limits,
                    const std::stop_token& stop) {
  return read_libsvm(ByteReader(path, limits), stop);
}

Dataset read_libsvm(ByteReader file, const std::stop_token& stop) {
  LibsvmParser parser(std::move(file));
  parser.scan(stop);
  return parser.finish();
}

Dataset read_libsvm_share(const std::filesystem::path& path, const InputLimits& limits,
                          const std::stop_token& stop, const RowShare& share, Index agents) {
  const Index samples = LibsvmParser(ByteReader(path, limits)).scan(stop, 0, 0);
  if (const double most = share.largest(static_cast<double>(samples)); static_cast<double>(samples) != most) {
    throw std::invalid_argument(fmt::format(
        "it has {} samples here and {} for another process; all must see one file", samples, most));
  }
  const auto [first, end] = share.own_rows(agents, samples);
  LibsvmParser parser(ByteReader(path, limits));
  parser.scan(stop, first, end);
  return parser.finish(share);
}

}  // namespace firmly::detail
