// What the files of formulas share. Highway includes them once for each target, so there is no include guard.
// A formula is a function of a vector of entries and of `Terms`. It is inlined in its loop, from which the
// compiler lifts whatever does not depend on the entry.

#include <firmly/theory/kernels/formulas.hpp>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace firmly::detail::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
namespace {  // NOLINT(misc-anonymous-namespace-in-header): each file of formulas has its own loops

constexpr hn::CappedTag<double, pack_length> tag;
using Lanes = hn::Vec<decltype(tag)>;

struct LaneTerms {
  Lanes t, constant, a, b;
};

HWY_INLINE Lanes all(double number) { return hn::Set(tag, number); }

/// std::max(x, low) and std::min(x, high), which keep x if it is NaN or equal. Max and Min do so on x86 only.
#if HWY_ARCH_X86 && HWY_TARGET < HWY_EMU128
HWY_INLINE Lanes at_least(Lanes x, Lanes low) { return hn::Max(low, x); }
HWY_INLINE Lanes at_most(Lanes x, Lanes high) { return hn::Min(high, x); }
#else
HWY_INLINE Lanes at_least(Lanes x, Lanes low) { return hn::IfThenElse(x < low, low, x); }
HWY_INLINE Lanes at_most(Lanes x, Lanes high) { return hn::IfThenElse(high < x, high, x); }
#endif

/// A formula that may decline does so by answering NaN.
template <Lanes (*formula)(Lanes, const LaneTerms&), bool may_decline>
std::size_t loop_of(const FormulaTerms& given, const double* x, std::size_t n, double* out) {
  LaneTerms terms{all(given.step), all(given.constant), all(*given.a), all(*given.b)};
  const auto store = [&](std::size_t i) HWY_ATTR __attribute__((always_inline)) {
    __builtin_prefetch(x + i + entries_ahead);
    __builtin_prefetch(out + i + entries_ahead, 1);
    const Lanes answer = formula(hn::LoadU(tag, x + i), terms);
    if (may_decline && !hn::AllFalse(tag, hn::IsNaN(answer))) return false;
    hn::StoreU(answer, tag, out + i);
    return true;
  };
  std::size_t i = 0;
  if (!given.per_entry) {
    while (i < n && store(i)) i += hn::Lanes(tag);
    return i;
  }
  const double* const a = given.a;
  const double* const b = given.b;
  for (; i < n; i += hn::Lanes(tag)) {
    terms.a = hn::LoadU(tag, a + i);
    terms.b = hn::LoadU(tag, b + i);
    if (!store(i)) break;
  }
  return i;
}

}  // namespace
}  // namespace firmly::detail::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#ifndef FIRMLY_EXPORT_FORMULA
/// Defines formulas::name, from the function name_loop of each target.
#define FIRMLY_EXPORT_FORMULA(name) \
  HWY_EXPORT(name##_loop);          \
  FormulaLoop formulas::name() { return HWY_DYNAMIC_DISPATCH(name##_loop)(); }
#endif
