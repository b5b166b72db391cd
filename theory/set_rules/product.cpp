#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/set_rules.hpp>
#include <firmly/theory/set_rules/set_parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

struct ProductBlock {
  Set set;
  Index start;
  Index size;
};

std::vector<ProductBlock> lay_out_product(const std::vector<Set>& sets, const std::vector<Index>& sizes) {
  require(!sets.empty(), "product needs at least one set");
  require(sizes.empty() || sizes.size() == sets.size(),
          "product: sizes must have an entry for each of the {} sets; got {}", sets.size(), sizes.size());
  std::vector<ProductBlock> blocks;
  blocks.reserve(sets.size());
  Index start = 0;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const auto given = sizes.empty() ? std::nullopt : std::optional(sizes[i]);
    const Index size = common_dimension("product", sets[i].dimension(), given).value_or(0);
    require(size >= 1, "product: {} takes any length, so sizes must give it one of at least 1",
            sets[i].name());
    blocks.push_back({sets[i], start, size});
    start += size;
  }
  return blocks;
}

Subject make_product(const Arguments& given) {
  const std::vector<Set> sets = set_parts(given, 1, std::numeric_limits<std::size_t>::max());
  const Coefficients listed = given.coefficients("sizes");
  if (listed.is_uniform() && listed[0] == 0) return product(sets);
  std::vector<Index> sizes(static_cast<std::size_t>(listed.dimension().value_or(std::ssize(sets))));
  for (Index i = 0; i < std::ssize(sizes); ++i) {
    require(listed[i] >= 1 && listed[i] <= 1e8 && listed[i] == std::floor(listed[i]),
            "product: sizes must be whole numbers from 1 to 1e8; got {}", listed[i]);
    sizes[i] = static_cast<Index>(listed[i]);
  }
  return product(sets, sizes);
}

Ingredients compose_product(Source& source, Index n, const PartSource& parts) {
  Vector sizes(std::min(n, source.integer(2, 3)));
  Ingredients drawn;
  drawn.parts.reserve(static_cast<std::size_t>(sizes.size()));
  for (Index later = sizes.size() - 1; later >= 0; --later) {
    const Index size = later == 0 ? n : source.integer(1, n - later);
    sizes[std::ssize(drawn.parts)] = static_cast<double>(size);
    drawn.parts.push_back(parts.draw(Kind::set, size));
    n -= size;
  }
  drawn.parameters = {{"sizes", sizes}};
  return drawn;
}

}  // namespace

Set product(const std::vector<Set>& sets, const std::vector<Index>& sizes) {
  const std::vector<ProductBlock> blocks = lay_out_product(sets, sizes);
  SetSpec spec{.name = "product",
               .dimension = blocks.back().start + blocks.back().size,
               .claims = shared_set_claims(sets),
               .accuracy = shared_set_accuracy(sets)};
  // The errors of k support values add up, and the lengths of k blocks add up to at most √k times the whole.
  spec.accuracy.relative *= std::sqrt(sets.size());
  if (all_sets_have(sets, Oracle::project)) {
    spec.project = [blocks](ConstVectorRef x, VectorRef out) {
      for (const auto& [set, start, size] : blocks)
        set.project(x.segment(start, size), out.segment(start, size));
    };
  }
  if (all_sets_have(sets, Oracle::contains)) {
    spec.contains = [blocks](ConstVectorRef x) {
      return std::ranges::all_of(blocks, [&](const ProductBlock& block) {
        return block.set.contains(x.segment(block.start, block.size));
      });
    };
  }
  if (all_sets_have(sets, Oracle::support)) {
    spec.support = [blocks](ConstVectorRef y) {
      double sum = 0;
      for (const auto& [set, start, size] : blocks) sum += set.support(y.segment(start, size));
      return sum;
    };
  }
  return make_set(std::move(spec));
}

namespace detail {
Entry product_entry() {
  return {.name = "product",
          .kind = Kind::set,
          .formula = "C₁ × … × Cₖ",
          .parameters = {{"sizes",
                          "the length of each block, or one for all; 0 takes the dimensions of the sets", 0}},
          .make = make_product,
          .parts = "one set or more",
          .compose = compose_product};
}
}  // namespace detail

}  // namespace firmly
