#include <firmly/reports/document.hpp>

#include <fmt/format.h>

#include <firmly/reports/fields.hpp>
#include <firmly/reports/findings.hpp>
#include <fstream>
#include <iterator>
#include <thread>

namespace firmly {
namespace {

std::string processor_name() {
  std::ifstream cpuinfo("/proc/cpuinfo");
  for (std::string line; std::getline(cpuinfo, line);) {
    const auto colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown processor";
}

std::vector<std::int64_t> cache_sizes() {
  std::vector<std::int64_t> sizes;
  for (int index = 0;; ++index) {
    const std::string folder = "/sys/devices/system/cpu/cpu0/cache/index" + std::to_string(index);
    std::string type;
    std::int64_t kilobytes = 0;
    if (!(std::ifstream(folder + "/type") >> type) || !(std::ifstream(folder + "/size") >> kilobytes)) break;
    if (type != "Instruction") sizes.push_back(1024 * kilobytes);
  }
  return sizes;
}

std::string compiler_name() {
#if defined(__clang__)
  return fmt::format("clang {}.{}.{}", __clang_major__, __clang_minor__, __clang_patchlevel__);
#elif defined(__GNUC__)
  return fmt::format("g++ {}.{}.{}", __GNUC__, __GNUC_MINOR__, __GNUC_PATCHLEVEL__);
#else
  return "unknown compiler";
#endif
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
    case Verdict::holds:
      return "holds";
    case Verdict::violated:
      return "violated";
    case Verdict::inconclusive:
      return "inconclusive";
    case Verdict::skipped:
      break;
  }
  return "skipped";
}

Document new_document(std::uint64_t seed) {
  return {.version = FIRMLY_VERSION,
          .seed = seed,
          .machine = {.processor = processor_name(),
                      .cores = static_cast<int>(std::thread::hardware_concurrency()),
                      .compiler = compiler_name(),
                      .caches = cache_sizes()}};
}

void merge(Document& into, Document other) {
  if (into.version.empty()) {
    into.version = other.version;
    into.seed = other.seed;
    into.machine = other.machine;
  }
  into.interrupted = into.interrupted || other.interrupted;
  detail::for_each_field<Document>([&](const auto& field) {
    auto& ours = into.*field.member;
    if constexpr (detail::is_vector<std::remove_reference_t<decltype(ours)>>) {
      auto& theirs = other.*field.member;
      ours.insert(ours.end(), std::make_move_iterator(theirs.begin()), std::make_move_iterator(theirs.end()));
    }
  });
}

bool has_findings(const Document& document) { return detail::count_findings(document) > 0; }

}  // namespace firmly
