// Σ fᵢ(xᵢ). Every oracle, and the conjugate too, goes block by block.

#include <firmly/theory/function_rules.hpp>
#include <firmly/theory/function_rules/error_transfer.hpp>
#include <firmly/theory/function_rules/function_parts.hpp>
#include <firmly/theory/function_rules/function_side.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace firmly {
using namespace detail;
namespace {

class BlockwiseBackend final : public Backend {
 public:
  BlockwiseBackend(std::vector<Function> parts, std::vector<Index> sizes)
      : parts_(std::move(parts)), sizes_(std::move(sizes)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    if (is_scalar(oracle)) out[0] = 0;
    Index start = 0;
    for (std::size_t i = 0; i < parts_.size(); start += sizes_[i++]) {
      const Function& part = parts_[i];
      const auto block = x.segment(start, sizes_[i]);
      if (is_scalar(oracle)) {
        out[0] += oracle == Oracle::value ? part.value(block) : part.conjugate_value(block);
      } else {
        part.call(oracle == Oracle::subgradient ? subgradient_oracle(part) : oracle, block, step,
                  out.segment(start, sizes_[i]));
      }
    }
  }

 private:
  std::vector<Function> parts_;
  std::vector<Index> sizes_;
};

std::vector<Index> block_sizes(const std::vector<Function>& parts, const std::vector<Index>& given) {
  require(given.empty() || given.size() == parts.size(),
          "separable-sum: sizes must have an entry for each of the {} parts; got {}", parts.size(),
          given.size());
  std::vector<Index> sizes(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    sizes[i] = given.empty() ? parts[i].dimension().value_or(0) : given[i];
    require(sizes[i] >= 1, "separable-sum: part {}, {}, needs a size of at least 1", i + 1, parts[i].name());
    common_dimension("separable-sum", parts[i].dimension(), sizes[i]);
  }
  return sizes;
}

Claims blockwise_claims(const std::vector<Function>& parts) {
  Claims claims = parts.front().claims();
  for (const Function& part : parts) {
    const Claims& own = part.claims();
    claims.convex = claims.convex && own.convex;
    claims.smooth = claims.smooth && own.smooth ? std::max(claims.smooth, own.smooth) : std::nullopt;
    claims.strongly_convex =
        std::min(claims.strongly_convex, own.strongly_convex);  // An absent one is least.
  }
  return claims;
}

}  // namespace

Function separable_sum(const std::vector<Function>& parts, const std::vector<Index>& sizes) {
  require(!parts.empty(), "separable-sum needs at least one part");
  std::vector<Index> blocks = block_sizes(parts, sizes);
  const Accuracy joint = joint_accuracy(parts);
  require(joint.min_step <= joint.max_step, "separable-sum: the parts must have a step in common");
  // The errors of the blocks add. Their values may cancel, for which the floor of 1 and the slopes allow.
  Description whole{
      .name = "separable-sum",
      .dimension = std::reduce(blocks.begin(), blocks.end()),
      .claims = blockwise_claims(parts),
      .accuracy = transfer_accuracy(joint, {.gain = static_cast<double>(parts.size()), .shift = 1})};
  for (const Oracle oracle : oracles_of(Kind::function)) {
    if (std::ranges::all_of(parts, [&](const Function& part) { return part.has(oracle); }))
      whole.oracles.insert(oracle);
    const auto derives = [&](const Function& part) { return part.description().derived.contains(oracle); };
    if (whole.oracles.contains(oracle) && std::ranges::any_of(parts, derives)) whole.derived.insert(oracle);
  }
  if (whole.claims.convex && !whole.oracles.contains(Oracle::gradient) &&
      std::ranges::all_of(parts, has_derivative))
    whole.oracles.insert(Oracle::subgradient);
  require(!whole.oracles.empty(), "separable-sum: the parts must have an oracle in common");
  return Function(Subject(std::move(whole), std::make_shared<BlockwiseBackend>(parts, std::move(blocks))));
}

namespace detail {
Entry separable_sum_entry() {
  return {.name = "separable-sum",
          .formula = "Σ fᵢ(xᵢ) over consecutive blocks xᵢ of x",
          .parameters = {{"sizes", "the length of each block"}},
          .make = [](const Arguments& given) -> Subject {
            const Vector lengths = given.vector("sizes");
            std::vector<Index> sizes;
            sizes.reserve(static_cast<std::size_t>(lengths.size()));
            for (const double length : lengths) {
              require(length >= 1 && length <= 1e8 && length == std::floor(length),
                      "separable-sum: sizes must be whole numbers from 1 to 1e8; got {}", length);
              sizes.push_back(static_cast<Index>(length));
            }
            return separable_sum(function_parts(given), sizes);
          },
          .parts = "one function or more",
          .compose =
              [](Source& source, Index n, const PartSource& parts) {
                Vector sizes(std::min(n, source.integer(2, 3)));
                Ingredients drawn;
                for (Index i = 0; i < sizes.size(); ++i) {
                  const Index later = sizes.size() - 1 - i;
                  const Index size = later == 0 ? n : source.integer(1, n - later);
                  drawn.parts.push_back(draw_proximable(parts, size));
                  sizes[i] = static_cast<double>(size);
                  n -= size;
                }
                drawn.parameters = {{"sizes", sizes}};
                return drawn;
              }};
}
}  // namespace detail

}  // namespace firmly
