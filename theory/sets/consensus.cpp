#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/norm.hpp>
#include <firmly/theory/sets.hpp>
#include <firmly/theory/sets/set_parameters.hpp>

#include <cmath>

namespace firmly {
using namespace detail;
namespace {

void average_blocks(ConstVectorRef x, Index block, VectorRef out) {
  const Index copies = x.size() / block;
  for (Index j = 0; j < block; ++j) {
    long double sum = 0;
    for (Index i = j; i < x.size(); i += block) sum += x[i];
    out[j] = static_cast<double>(sum / static_cast<long double>(copies));
  }
  for (Index i = block; i < x.size(); ++i) out[i] = out[i - block];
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
