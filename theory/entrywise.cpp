#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/kernels/threads.hpp>

namespace firmly::detail {
namespace {

class EntrywiseBackend final : public Backend {
 public:
  EntrywiseBackend(Subject whole, Entrywise ranges) : whole_(std::move(whole)), ranges_(std::move(ranges)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    if (is_scalar(oracle)) return whole_.call(oracle, x, step, out);
    const std::span<const double> from = as_span(x);
    const std::span<double> to = as_output_span(out);
    if (from.size() < kernels::entries_worth_sharing || kernels::thread_limit() == 1)
      return ranges_.on_range(oracle, 0, from, step, to);
    constexpr std::size_t length = 1U << 15U;
    kernels::share_out((from.size() + length - 1) / length, [&](std::size_t piece, std::size_t /*worker*/) {
      const std::size_t first = piece * length;
      const std::size_t count = std::min(length, from.size() - first);
      ranges_.on_range(oracle, static_cast<Index>(first), from.subspan(first, count), step,
                       to.subspan(first, count));
    });
  }

  const Structure* structure() const override { return whole_.structure(); }
  const Entrywise* entrywise() const override { return &ranges_; }

 private:
  Subject whole_;
  Entrywise ranges_;
};

}  // namespace

Subject with_ranges(const Subject& whole, Entrywise ranges) {
  return {whole.description(), std::make_shared<EntrywiseBackend>(whole, std::move(ranges))};
}

}  // namespace firmly::detail
