#include <firmly/problems/formats/byte_reader.hpp>

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <list>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <system_error>

namespace firmly::detail {
namespace {

struct PeekedPipes {
  std::mutex mutex;
  std::list<ByteReader> readers;
};

PeekedPipes& peeked_pipes() {
  static PeekedPipes pipes;
  return pipes;
}

std::optional<ByteReader> take_peeked_pipe(const std::string& name) {
  PeekedPipes& pipes = peeked_pipes();
  const std::scoped_lock lock(pipes.mutex);
  const auto kept = std::ranges::find(pipes.readers, name, &ByteReader::name);
  if (kept == pipes.readers.end()) return std::nullopt;
  std::optional<ByteReader> file = std::move(*kept);
  pipes.readers.erase(kept);
  return file;
}

constexpr unsigned piece_bytes = 1U << 18U;

/// Whether all the content of a regular file is longer than the limit, found without keeping any of it. A
/// gzip file does not state its length, so it is unpacked and counted, but only if it would pass the limit at
/// the rate of the bytes read so far.
bool will_pass_limit(const std::string& name, gzFile file, std::int64_t read, std::int64_t limit) {
  std::error_code error;
  const auto size = static_cast<double>(std::filesystem::file_size(name, error));
  if (error) return false;
  if (gzdirect(file) != 0) return size > static_cast<double>(limit);
  if (size * static_cast<double>(read) / static_cast<double>(gzoffset(file)) <= static_cast<double>(limit))
    return false;
  const std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> again(gzopen(name.c_str(), "rbe"), gzclose);
  std::string piece(piece_bytes, '\0');
  for (std::int64_t total = 0; total <= limit;) {
    const int count = gzread(again.get(), piece.data(), piece_bytes);
    if (count <= 0) return false;
    total += count;
  }
  return true;
}

}  // namespace

void ByteReader::put_back(ByteReader file) {
  std::error_code error;
  if (std::filesystem::is_regular_file(file.name_, error)) return;
  PeekedPipes& pipes = peeked_pipes();
  const std::scoped_lock lock(pipes.mutex);
  pipes.readers.push_back(std::move(file));
}

ByteReader::ByteReader(const std::filesystem::path& path, const InputLimits& limits)
    : name_(path.string()), limits_(limits), file_(nullptr, gzclose) {
  if (std::optional<ByteReader> peeked = take_peeked_pipe(name_)) {
    *this = std::move(*peeked);
    limits_ = limits;
    return;
  }
  file_.reset(gzopen(path.c_str(), "rbe"));
  if (!file_) throw std::runtime_error(name_ + ": cannot open it: " + std::generic_category().message(errno));
  read_ahead();
}

std::string ByteReader::read(std::string& piece) {
  piece.swap(ahead_);
  if (!fault_.empty()) return fault_;
  read_ahead();
  return {};
}

void ByteReader::read_ahead() {
  ahead_.resize(piece_bytes);
  ahead_.resize(static_cast<std::size_t>(std::max(0, gzread(file_.get(), ahead_.data(), piece_bytes))));
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO)
    throw std::runtime_error(name_ + ": cannot read it: " + std::generic_category().message(errno));
  bytes_ += std::ssize(ahead_);
  // The second look is for a file whose start packs less well than its rest.
  const bool looks_ahead = !ahead_.empty() && (bytes_ == 1 << 22 || bytes_ == 1 << 27);
  if (status != Z_OK) {
    fault_ = status == Z_BUF_ERROR ? "the gzip data is cut short" : "the gzip data is damaged";
  } else if (bytes_ > limits_.bytes ||
             (looks_ahead && will_pass_limit(name_, file_.get(), bytes_, limits_.bytes))) {
    fault_ = fmt::format("the content is past the limit of {} bytes; --max-bytes raises it", limits_.bytes);
  }
}

}  // namespace firmly::detail
