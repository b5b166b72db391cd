#include <firmly/theory/operator_rules.hpp>
#include <firmly/theory/operator_rules/parts.hpp>

#include <algorithm>
#include <cmath>

namespace firmly {
using namespace detail;
namespace {

class OperatorBlocks final : public Backend {
 public:
  OperatorBlocks(std::vector<Operator> parts, std::vector<Index> sizes)
      : parts_(std::move(parts)), sizes_(std::move(sizes)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    Index start = 0;
    for (std::size_t i = 0; i < parts_.size(); start += sizes_[i++])
      parts_[i].call(oracle, x.segment(start, sizes_[i]), step, out.segment(start, sizes_[i]));
  }

 private:
  std::vector<Operator> parts_;
  std::vector<Index> sizes_;
};

/// Leaves what holds with one more block. Errors add in squares, as the norms of the blocks do.
void add_operator_block(Description& whole, const Operator& part) {
  for (const Oracle oracle : oracles_of(Kind::operator_)) {
    if (!part.has(oracle)) whole.oracles.erase(oracle);
    if (part.description().derived.contains(oracle)) whole.derived.insert(oracle);
  }
  Claims& claims = whole.claims;
  const Claims own = with_implied_constants(part.claims());
  claims.monotone = claims.monotone && own.monotone;
  // An absent constant compares as the least.
  claims.strongly_monotone = std::min(claims.strongly_monotone, own.strongly_monotone);
  claims.cocoercive = std::min(claims.cocoercive, own.cocoercive);
  claims.lipschitz =
      claims.lipschitz && own.lipschitz ? std::max(claims.lipschitz, own.lipschitz) : std::nullopt;

  const Accuracy one = whole.accuracy;
  const Accuracy& other = part.accuracy();
  whole.accuracy = {.relative = std::max(one.relative, other.relative),
                    .floor = std::hypot(one.floor, other.floor),
                    .floor_per_step = std::hypot(one.floor_per_step, other.floor_per_step),
                    .stiffness = std::max(one.stiffness, other.stiffness),
                    .max_abs = std::min(one.max_abs, other.max_abs),
                    .min_step = std::max(one.min_step, other.min_step),
                    .max_step = std::min(one.max_step, other.max_step)};
}

Subject make_concatenation(const Arguments& given) {
  std::vector<Operator> parts;
  std::ranges::transform(given.parts(1, 1000), std::back_inserter(parts), read_as_operator);
  std::vector<Index> sizes;
  const Vector listed = given.vector("sizes");
  if (listed.size() == 1 && listed[0] == 0) return concatenation(parts);
  sizes.reserve(parts.size());
  for (const double size : listed) {
    require(size >= 1 && size <= 1e8 && size == std::floor(size),
            "concatenation: sizes must be whole numbers from 1 to 1e8; got {}", size);
    sizes.push_back(static_cast<Index>(size));
  }
  return concatenation(parts, sizes);
}

Ingredients draw_operator_blocks(Source& source, Index n, const PartSource& parts) {
  const auto draw = source.chance(0.7) ? draw_with_resolvent : draw_with_forward;
  Vector sizes(source.integer(std::min<Index>(n, 2), std::min<Index>(n, 3)));
  Ingredients drawn;
  for (Index i = 0; i < sizes.size(); ++i) {
    const Index later = sizes.size() - 1 - i;
    const Index size = later == 0 ? n : source.integer(1, n - later);
    drawn.parts.push_back(draw(source, size, parts));
    sizes[i] = static_cast<double>(size);
    n -= size;
  }
  drawn.parameters = {{"sizes", sizes}};
  return drawn;
}

}  // namespace

Operator concatenation(const std::vector<Operator>& parts, const std::vector<Index>& sizes) {
  require(!parts.empty(), "concatenation: there must be at least one part");
  require(sizes.empty() || sizes.size() == parts.size(), "concatenation: {} parts need as many sizes; got {}",
          parts.size(), sizes.size());
  Description whole = parts.front().description();
  whole.name = "concatenation";
  whole.claims = with_implied_constants(whole.claims);
  std::vector<Index> lengths(parts.size());
  Index total = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto given = sizes.empty() ? std::nullopt : std::optional(sizes[i]);
    lengths[i] = common_dimension(whole.name, parts[i].dimension(), given).value_or(0);
    require(lengths[i] >= 1, "concatenation: {} takes any length, so it needs a size of at least 1",
            parts[i].name());
    total += lengths[i];
    if (i > 0) add_operator_block(whole, parts[i]);
  }
  whole.dimension = total;
  whole.out_of_process = false;
  require_some_range(whole.name, whole.accuracy);
  return Operator(Subject(whole, std::make_shared<OperatorBlocks>(parts, std::move(lengths))));
}

namespace detail {
Entry concatenation_entry() {
  return {.name = "concatenation",
          .kind = Kind::operator_,
          .formula = "(x₁, x₂, …) ↦ (A₁x₁, A₂x₂, …)",
          .parameters = {{"sizes", "the length of each block, or 0 for the dimensions of the parts", 0}},
          .make = make_concatenation,
          .parts = "one or more operators",
          .compose = [](Source& source, Index n, const PartSource& parts) {
            return draw_decidable("concatenation", [&] { return draw_operator_blocks(source, n, parts); });
          }};
}
}  // namespace detail

}  // namespace firmly
