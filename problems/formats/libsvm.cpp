#include <firmly/problems/formats/libsvm.hpp>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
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

/// Gathers the samples as compressed rows, in which the indices stand as in the file.
class LibsvmParser {
 public:
  LibsvmParser(const std::filesystem::path& path, const InputLimits& limits)
      : lines_(path, limits), greatest_index_(std::min<std::int64_t>(limits.dimension, greatest_count - 1)) {}

  Dataset read(const std::stop_token& stop) {
    while (const auto line = lines_.next()) {
      if (stop.stop_requested()) lines_.fail("reading was interrupted");
      std::string_view text = line->substr(0, line->find('#'));
      if (skip_blanks(text)) read_sample(text);
    }
    if (targets_.empty()) lines_.fail("the file has no samples; a line should read \"label index:value …\"");
    if (indices_.empty()) lines_.fail("no sample has a feature; a line should read \"label index:value …\"");
    const auto [least, greatest] = std::ranges::minmax(indices_);
    const int first = std::min(least, 1);
    for (int& index : indices_) index -= first;
    const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> rows(
        std::ssize(targets_), greatest + 1 - first, std::ssize(values_), starts_.data(), indices_.data(),
        values_.data());
    return {.features = rows, .targets = Eigen::Map<const Vector>(targets_.data(), std::ssize(targets_))};
  }

 private:
  static constexpr std::int64_t greatest_count = std::numeric_limits<int>::max();

  void read_sample(std::string_view text) {
    const std::optional<double> label = take_number(text);
    if (!label) {
      lines_.fail(
          fmt::format("the label {} is not a finite number; a line should read \"label index:value …\"",
                      quote_field(first_field(text))));
    }
    targets_.push_back(*label);
    while (skip_blanks(text)) {
      if (text.starts_with("qid:")) {
        text.remove_prefix(first_field(text).size());
        continue;
      }
      indices_.push_back(take_index(text));
      const std::optional<double> value = take_number(text);
      if (!value) {
        lines_.fail(fmt::format("index {} holds {}, which is not a finite number", indices_.back(),
                                quote_field(first_field(text))));
      }
      values_.push_back(*value);
    }
    if (std::ssize(values_) > greatest_count || std::ssize(targets_) > greatest_count)
      lines_.fail(fmt::format("a sparse matrix holds at most {} rows and entries", greatest_count));
    sort_sample();
    starts_.push_back(static_cast<int>(values_.size()));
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
    if (error != std::errc() || std::cmp_greater(index, greatest_index_)) {
      lines_.fail(
          fmt::format("the index {} is past the limit of {} on a dimension; --max-dimension raises it",
                      quote_field({text.data(), colon}), greatest_index_));
    }
    text = {colon + 1, end};
    return static_cast<int>(index);
  }

  void sort_sample() {
    const auto begin = static_cast<std::size_t>(starts_.back());
    const auto own = std::span(indices_).subspan(begin);
    if (std::ranges::adjacent_find(own, std::greater_equal()) == own.end()) return;
    entries_.clear();
    for (std::size_t i = 0; i < own.size(); ++i) entries_.emplace_back(own[i], values_[begin + i]);
    std::ranges::sort(entries_);
    for (std::size_t i = 0; i < own.size(); ++i) std::tie(own[i], values_[begin + i]) = entries_[i];
    if (const auto twice = std::ranges::adjacent_find(own); twice != own.end())
      lines_.fail(fmt::format("index {} appears twice; a sample may give each index once", *twice));
  }

  LineReader lines_;
  std::int64_t greatest_index_;
  std::vector<double> targets_, values_;
  std::vector<int> indices_, starts_{0};
  std::vector<std::pair<int, double>> entries_;
};

}  // namespace

Dataset read_libsvm(const std::filesystem::path& path, const InputLimits& limits,
                    const std::stop_token& stop) {
  return LibsvmParser(path, limits).read(stop);
}

}  // namespace firmly::detail
