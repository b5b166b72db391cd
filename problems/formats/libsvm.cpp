#include <firmly/problems/formats/libsvm.hpp>
#include <firmly/problems/formats/sparse_entries.hpp>

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>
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

/// Some samples as compressed rows, in which the indices stand as in the file. A file is held in many of
/// these, so that nothing is copied as it grows.
struct SampleBlock {
  std::vector<int> indices;
  std::vector<double> values;
  std::vector<std::size_t> ends;
};

class LibsvmParser {
 public:
  explicit LibsvmParser(ByteReader file)
      : limits_(file.limits()),
        lines_(std::move(file)),
        index_limit_(std::min(limits_.dimension, most_sparse_entries - 1)) {}

  Dataset read(const std::stop_token& stop) {
    while (const auto line = lines_.next()) {
      if (stop.stop_requested()) lines_.fail("reading was interrupted");
      std::string_view text = line->substr(0, line->find('#'));
      if (skip_blanks(text)) read_sample(text);
    }
    if (targets_.empty()) lines_.fail("the file has no samples; a line should read \"label index:value …\"");
    if (count_ == 0) lines_.fail("no sample has a feature; a line should read \"label index:value …\"");
    const Index columns = greatest_index_ + 1 - first_index_;
    if (const std::string fault = emptiness_fault(columns, "columns", count_, limits_); !fault.empty())
      lines_.fail_at(widest_line_, fault);
    Dataset data;
    data.targets = Eigen::Map<const Vector>(targets_.data(), std::ssize(targets_));
    data.features.resize(data.targets.size(), columns);
    transpose_into(data.features);
    return data;
  }

 private:
  /// A counting sort by column. The start of the next column serves as the cursor of each.
  void transpose_into(SparseMatrix& features) {
    features.resizeNonZeros(count_);
    int* const cursors = features.outerIndexPtr() + 1 - first_index_;
    for (const SampleBlock& block : blocks_) {
      for (const int index : block.indices) ++cursors[index];
    }
    std::exclusive_scan(cursors + first_index_, cursors + greatest_index_ + 1, cursors + first_index_, 0);
    int* const rows = features.innerIndexPtr();
    double* const values = features.valuePtr();
    int row = 0;
    for (SampleBlock& block : blocks_) {
      std::size_t i = 0;
      for (const std::size_t end : block.ends) {
        for (; i < end; ++i) {
          const int place = cursors[block.indices[i]]++;
          rows[place] = row;
          values[place] = block.values[i];
        }
        ++row;
      }
      block = {};
    }
  }

  SampleBlock& block_with_room(std::size_t entries) {
    if (blocks_.empty() || blocks_.back().values.size() + entries > blocks_.back().values.capacity()) {
      const std::size_t capacity = std::max<std::size_t>(entries, 1U << 18U);
      blocks_.emplace_back().indices.reserve(capacity);
      blocks_.back().values.reserve(capacity);
    }
    return blocks_.back();
  }

  void read_sample(std::string_view text) {
    const std::optional<double> label = take_number(text);
    if (!label) {
      lines_.fail(
          fmt::format("the label {} is not a finite number; a line should read \"label index:value …\"",
                      quote_field(first_field(text))));
    }
    targets_.push_back(*label);
    SampleBlock& block = block_with_room(text.size() / 4);  // An entry takes four bytes or more.
    const std::size_t begin = block.values.size();
    while (skip_blanks(text)) {
      if (text.starts_with("qid:")) {
        text.remove_prefix(first_field(text).size());
        continue;
      }
      block.indices.push_back(take_index(text));
      const std::optional<double> value = take_number(text);
      if (!value) {
        lines_.fail(fmt::format("index {} holds {}, which is not a finite number", block.indices.back(),
                                quote_field(first_field(text))));
      }
      block.values.push_back(*value);
    }
    block.ends.push_back(block.values.size());
    const auto indices = std::span(block.indices).subspan(begin);
    count_ += std::ssize(indices);
    if (std::max(count_, std::ssize(targets_)) > most_sparse_entries)
      lines_.fail(fmt::format("a sparse matrix holds at most {} rows and entries", most_sparse_entries));
    if (indices.empty()) return;
    sort_sample(indices, std::span(block.values).subspan(begin));
    first_index_ = std::min(first_index_, indices.front());
    if (indices.back() > greatest_index_) {
      greatest_index_ = indices.back();
      widest_line_ = lines_.line();
    }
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
  std::vector<double> targets_;
  std::vector<SampleBlock> blocks_;
  Index count_ = 0;
  int first_index_ = 1;
  int greatest_index_ = 0;
  std::int64_t widest_line_ = 0;
  std::vector<std::pair<int, double>> entries_;
};

}  // namespace

Dataset read_libsvm(const std::filesystem::path& path, const InputLimits& limits,
                    const std::stop_token& stop) {
  return read_libsvm(ByteReader(path, limits), stop);
}

Dataset read_libsvm(ByteReader file, const std::stop_token& stop) {
  return LibsvmParser(std::move(file)).read(stop);
}

}  // namespace firmly::detail
