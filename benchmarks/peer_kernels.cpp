#include <unistd.h>

#include <firmly/benchmarks/dialogue.hpp>
#include <firmly/benchmarks/peer_kernels.hpp>
#include <firmly/properties/subjects/loose_json.hpp>
#include <firmly/reports/numbers.hpp>
#include <firmly/theory/catalogue/registry.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace firmly::detail {
namespace {

std::string json_text_of(std::string_view text) {
  std::string written = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') written += '\\';
    written += letter;
  }
  return written + '"';
}

std::streamsize bytes_of(Index count) { return count * static_cast<std::streamsize>(sizeof(double)); }

/// A temporary file of doubles, which takes the input to the peer and brings its answer back.
class NumberFile {
 public:
  NumberFile() : path_((std::filesystem::temp_directory_path() / "firmly-peer-XXXXXX").string()) {
    const int descriptor = mkstemp(path_.data());
    if (descriptor < 0) throw std::runtime_error("cannot make the temporary file " + path_);
    close(descriptor);
  }
  NumberFile(const NumberFile&) = delete;
  NumberFile& operator=(const NumberFile&) = delete;
  ~NumberFile() { unlink(path_.c_str()); }

  const std::string& path() const { return path_; }

  // Each appends the numbers, and returns the JSON that says where they are.
  std::string append(double number) { return append(&number, 1, ""); }
  std::string append(const Vector& x) { return append(x.data(), x.size(), std::to_string(x.size())); }
  std::string append(const Matrix& matrix) {
    const Matrix by_rows = matrix.transpose();
    return append(by_rows.data(), by_rows.size(),
                  std::to_string(matrix.rows()) + "," + std::to_string(matrix.cols()));
  }

  Vector read(Index count) const {
    const auto found = static_cast<std::streamsize>(std::filesystem::file_size(path_));
    if (found != bytes_of(count)) {
      throw std::runtime_error("its answer has " + std::to_string(found) + " bytes, where " +
                               std::to_string(count) + " doubles are due");
    }
    Vector numbers(count);
    std::ifstream(path_, std::ios::binary).read(reinterpret_cast<char*>(numbers.data()), found);
    return numbers;
  }

 private:
  std::string append(const double* numbers, Index count, const std::string& shape) {
    std::ofstream file(path_, std::ios::binary | std::ios::app);
    if (!file.write(reinterpret_cast<const char*>(numbers), bytes_of(count)).flush())
      throw std::runtime_error("cannot write the temporary file " + path_);
    return R"({"at":)" + std::to_string(std::exchange(count_, count_ + count)) + R"(,"shape":[)" + shape +
           "]}";
  }

  std::string path_;
  Index count_ = 0;
};

std::string recipe_message(const Recipe& recipe, NumberFile& file) {
  std::string parts;
  for (const Recipe& part : recipe.parts) {
    if (!parts.empty()) parts += ',';
    parts += recipe_message(part, file);
  }
  std::string parameters;
  for (const ParameterInfo& info : find_entry(recipe.entry).parameters) {
    const auto given = std::ranges::find(recipe.parameters, info.name, &Parameter::name);
    if (!parameters.empty()) parameters += ',';
    parameters += json_text_of(info.name) + ':';
    parameters += given == recipe.parameters.end()
                      ? file.append(info.fallback.value_or(0))
                      : std::visit([&](const auto& value) { return file.append(value); }, given->value);
  }
  return R"({"entry":)" + json_text_of(recipe.entry) + R"(,"parts":[)" + parts + R"(],"parameters":{)" +
         parameters + "}}";
}

void require_same_answer(const Workload& workload, const NumberFile& file, bool is_inexact) {
  Vector own(workload.subject.output_size(workload.oracle, workload.x.size()));
  const Vector theirs = file.read(own.size());
  if (is_inexact) return;
  workload.subject.call(workload.oracle, workload.x, 1, own);
  const double distance = (theirs - own).norm();
  if (std::isfinite(distance) && distance <= 1e-6 * (own.norm() + theirs.norm())) return;
  throw std::runtime_error("its answer differs from firmly's by " + exact_text(distance) +
                           R"(; if that is known, reply with "inexact")");
}

class PeerProgram {
 public:
  PeerProgram(std::string name, std::string command) : name_(std::move(name)), command_(std::move(command)) {}

  const std::string& name() const { return name_; }

  /// The number under which the peer now holds the workload, if it takes it.
  std::optional<int> load(const Workload& workload, const Recipe& recipe) {
    const std::string offer = R"({"call":"offer","protocol":1,"entry":)" + json_text_of(recipe.entry) +
                              R"(,"oracle":)" + json_text_of(to_string(workload.oracle)) + "}";
    ++loads_;
    if (!text_member(ask(offer), "skip").empty()) return std::nullopt;
    NumberFile file;
    std::string request = R"({"call":"load","file":)" + json_text_of(file.path());
    request += R"(,"x":)" + file.append(workload.x);
    request += R"(,"recipe":)" + recipe_message(recipe, file) + "}";
    const JsonTree reply = ask(request);
    if (!text_member(reply, "skip").empty()) return std::nullopt;
    require_same_answer(workload, file, !text_member(reply, "inexact").empty());
    return loads_;
  }

  double time(int load, std::int64_t calls) {
    if (load != loads_) throw std::runtime_error("it holds another workload by now");
    const JsonTree reply = ask(R"({"call":"time","calls":)" + std::to_string(calls) + "}");
    const JsonTree* member = reply.find("seconds");
    const double seconds = member == nullptr ? 0 : to_number(*member).value_or(0);
    if (!(seconds > 0 && seconds < infinity))
      throw std::runtime_error(R"("seconds" must be a positive number; got )" + excerpt(reply));
    return seconds;
  }

  /// Puts the peer and the entry in the message of a failure.
  template <class Work>
  auto on_entry(const std::string& entry, const Work& work) const {
    try {
      return work();
    } catch (const std::exception& error) {
      throw std::runtime_error("the peer " + name_ + ", on " + entry + ": " + error.what());
    }
  }

 private:
  JsonTree ask(const std::string& request) {
    constexpr std::size_t longest_line = 64'000'000;
    constexpr double most_seconds = 120;
    if (!child_) child_ = std::make_unique<ChildProcess>(command_, longest_line, std::stop_token());
    return reply_to(*child_, request, most_seconds);
  }

  std::string name_;
  std::string command_;
  std::unique_ptr<ChildProcess> child_;
  int loads_ = 0;
};

}  // namespace

RivalSource program_as_rival(std::string name, std::string command) {
  const auto peer = std::make_shared<PeerProgram>(std::move(name), std::move(command));
  return [peer](const Workload& workload) -> std::optional<Rival> {
    if (!workload.recipe) return std::nullopt;
    const Recipe& recipe = *workload.recipe;
    const auto load = peer->on_entry(recipe.entry, [&] { return peer->load(workload, recipe); });
    if (!load) return std::nullopt;
    return Rival{peer->name(), [peer, entry = recipe.entry, held = *load](std::int64_t calls) {
                   return peer->on_entry(entry, [&] { return peer->time(held, calls); });
                 }};
  };
}

}  // namespace firmly::detail
