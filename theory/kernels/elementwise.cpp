#include <firmly/theory/kernels/elementwise.hpp>
#include <firmly/theory/kernels/formulas.hpp>

#include <algorithm>
#include <array>
#include <cstdint>

namespace firmly::detail::kernels {
namespace {

/// One call of a formula, cut into the stretches that its loop takes.
struct FormulaPass {
  FormulaLoop loop;
  const FormulaTerms& terms;
  const double* x;
  double* out;
  CallableRef<std::size_t> plainly;

  /// Whole packs, from `first` to `end`.
  void packs(std::size_t first, std::size_t end) const {
    while (first < end) {
      FormulaTerms here = terms;
      if (terms.per_entry) {
        here.a += first;
        here.b += first;
      }
      first += loop(here, x + first, end - first, out + first);
      for (const std::size_t rest = (end - first) % pack_length,
                             stop = first + (rest > 0 ? rest : pack_length);
           first < std::min(stop, end); ++first) {
        singly(first);
      }
    }
  }

  /// Fewer entries than a pack.
  void few(std::size_t first, std::size_t count) const {
    if (count == 0 || padded(first, count)) return;
    for (std::size_t i = first; i < first + count; ++i) singly(i);
  }

  void singly(std::size_t i) const {
    if (!padded(i, 1)) plainly(i);
  }

  /// Fills a pack by repeating the last entry. False, with nothing written, if the formula declines.
  bool padded(std::size_t first, std::size_t count) const {
    using Pack = std::array<double, pack_length>;
    const auto pack_of = [=](const double* all) {
      Pack pack;
      for (std::size_t k = 0; k < pack_length; ++k) pack[k] = all[first + std::min(k, count - 1)];
      return pack;
    };
    Pack entries = pack_of(x);
    Pack a;
    Pack b;
    FormulaTerms here = terms;
    if (terms.per_entry) {
      here.a = (a = pack_of(terms.a)).data();
      here.b = (b = pack_of(terms.b)).data();
    }
    if (loop(here, entries.data(), pack_length, entries.data()) < pack_length) return false;
    for (std::size_t k = 0; k < pack_length; ++k) {
      if (k < count) out[first + k] = entries[k];
    }
    return true;
  }
};

}  // namespace

void apply(Formula formula, const FormulaTerms& terms, std::span<const double> x, std::span<double> out,
           CallableRef<std::size_t> plainly) {
  const FormulaPass pass{formula(), terms, x.data(), out.data(), plainly};
  const std::size_t n = x.size();
  const bool apart = x.data() != out.data();
  // A ragged end is one more pack, which overlaps its neighbour, unless that has overwritten its input.
  const auto ragged = [&](std::size_t first, std::size_t count) {
    if (count == 0 || !apart || n < pack_length) return pass.few(first, count);
    first = std::min(first, n - pack_length);
    pass.packs(first, first + pack_length);
  };

  // A store that straddles two cache lines costs twice as much.
  const std::size_t past = reinterpret_cast<std::uintptr_t>(out.data()) / sizeof(double) % pack_length;
  std::size_t done = n >= 32 * pack_length ? (pack_length - past) % pack_length : 0;
  const std::size_t end = n - (n - done) % pack_length;
  ragged(0, done);
  pass.packs(done, end);
  ragged(end, n - end);
}

void soft_threshold(std::span<const double> x, double level, std::span<double> out) {
  apply(formulas::l1_prox, {.a = &level}, x, out, [](std::size_t /*never*/) {});
}

void clamp(std::span<const double> x, double lower, double upper, std::span<double> out) {
  apply(formulas::box_projection, {.a = &lower, .b = &upper}, x, out, [](std::size_t /*never*/) {});
}

}  // namespace firmly::detail::kernels
