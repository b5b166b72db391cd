#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/kernels/scaling.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/set_parameters.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

/// Writes the mean of the blocks by SIMD, if the shape suits it and no sum overflows.
bool mean_by_kernels(std::span<const double> x, std::span<double> mean) {
  const std::size_t block = mean.size();
  const std::size_t copies = x.size() / block;
  if (block == 1 && copies >= 32) {
    mean[0] = kernels::careful_sum(x) / static_cast<double>(copies);
    return std::isfinite(mean[0]);
  }
  if (block < 16 || copies > 16) return false;  // More plain additions would cost accuracy.
  const double share = 1 / static_cast<double>(copies);
  kernels::scale(x.first(block), share, mean);
  for (std::size_t i = block; i < x.size(); i += block)
    kernels::add_multiple(mean, share, x.subspan(i, block), mean);
  return true;
}

void average_blocks(ConstVectorRef x, Index block, VectorRef out) {
  if (x.size() < 32 ||
      !mean_by_kernels(as_span(x), as_output_span(out).first(static_cast<std::size_t>(block)))) {
    const Index copies = x.size() / block;
    for (Index j = 0; j < block; ++j) {
      long double sum = 0;
      for (Index i = j; i < x.size(); i += block) sum += x[i];
      out[j] = static_cast<double>(sum / static_cast<long double>(copies));
    }
  }
  if (block == 1) {
    kernels::set_all(out[0], as_output_span(out));
    return;
  }
  for (Index done = block; done < x.size(); done *= 2)
    std::copy_n(out.data(), std::min(done, x.size() - done), out.data() + done);
}

Parameters draw_consensus(Source& source, Index n) {
  if (source.chance(0.4)) return {};
  Index block = source.integer(1, (n + 1) / 2);
  while (n % block != 0) --block;
  const Index copies = n / block;
  return {{"block", static_cast<double>(block)}, {"copies", static_cast<double>(copies)}};
}

}  // namespace

Set consensus(Index block, std::optional<Index> copies) {
  const Index entries = matrix_entries("consensus", copies.value_or(1), block);
  require(block == 1 || copies.has_value(), "consensus: blocks of {} entries need the number of copies",
          block);
  return make_set({
      .name = "consensus",
      .dimension = copies ? std::optional(entries) : std::nullopt,
      .project = [block](ConstVectorRef x, VectorRef out) { average_blocks(x, block, out); },
      .contains =
          [block, mean = Vector()](ConstVectorRef x) mutable {
            mean.resize(x.size());
            average_blocks(x, block, mean);
            mean -= x;
            return safe_norm(mean) <= membership_slack(safe_norm(x));
          },
      .support =
          [block, mean = Vector()](ConstVectorRef y) mutable {
            mean.resize(y.size());
            average_blocks(y, block, mean);
            return zero_if(safe_norm(mean) <= membership_slack(safe_norm(y)));
          },
      .claims = {.cone = true},
      .accuracy = closed_form(),
  });
}

namespace detail {
Entry consensus_entry() {
  return {.name = "consensus",
          .kind = Kind::set,
          .formula = "{(v, v, …, v)}",
          .parameters = {{"block", "the length of v, at least 1", 1},
                         {"copies", "how often v stands; 0 for any number, if v has one entry", 0}},
          .draw = draw_consensus,
          .make = [](const Arguments& given) -> Subject {
            return consensus(given.count("block"), count_if_given(given, "copies"));
          }};
}
}  // namespace detail

}  // namespace firmly
