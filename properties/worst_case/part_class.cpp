#include <firmly/properties/worst_case/part_class.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

namespace firmly::detail {
namespace {

/// The claims of one part, by name. A flag is 1 or 0.
using StatedClaims = std::map<std::string, double, std::less<>>;
using StatedParts = std::vector<std::pair<std::string, StatedClaims>>;

constexpr std::size_t most_list_terms = 64;

const std::vector<std::string>& claim_words() {
  static const std::vector<std::string> all{
      "convex",          "monotone",          "indicator",  "smooth",   "lipschitz",
      "strongly_convex", "strongly_monotone", "cocoercive", "averaged", "norm"};
  return all;
}

bool is_flag_word(std::string_view claim) {
  return claim == "convex" || claim == "monotone" || claim == "indicator";
}

double claimed_number(const std::string& word, const std::string& claim, std::string_view text) {
  if (is_flag_word(claim)) {
    require(text.empty() || text == "true" || text == "1" || text == "false" || text == "0",
            "{}: {} takes no constant", word, claim);
    return text == "false" || text == "0" ? 0 : 1;
  }
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  require(error == std::errc() && end == text.data() + text.size(), "{}: {} needs a number, as in {}=1", word,
          claim, claim);
  require(number == 0 || (number >= 1e-100 && number <= 1e100),
          "{}: the constant must be 0, or from 1e-100 to 1e100", word);
  return number;
}

StatedParts read_assumptions(const std::vector<std::string>& words) {
  StatedParts parts;
  for (std::string word : words) {
    std::erase(word, ' ');
    const std::size_t dot = word.find('.');
    const std::size_t sign = std::min(word.find('='), word.size());
    require(dot > 0 && dot < sign, "an assumption reads PART.CLAIM=VALUE, as in A.smooth=1; got \"{}\"",
            word);
    std::string claim = word.substr(dot + 1, sign - dot - 1);
    std::ranges::replace(claim, '-', '_');
    if (std::ranges::count(claim_words(), claim) == 0)
      throw std::invalid_argument(word + ": " + unknown_name("claim", claim, claim_words()));
    auto part = std::ranges::find(parts, word.substr(0, dot), &StatedParts::value_type::first);
    if (part == parts.end()) part = parts.insert(part, {word.substr(0, dot), {}});
    const double number = claimed_number(word, claim, word.substr(std::min(sign + 1, word.size())));
    require(part->second.emplace(claim, number).first->second == number, "{}.{} is given two values",
            part->first, claim);
  }
  return parts;
}

Kind kind_suggested_by(const StatedClaims& stated, const Role* role) {
  const auto any_of = [&](std::initializer_list<std::string_view> claims) {
    return std::ranges::any_of(claims, [&](std::string_view claim) { return stated.contains(claim); });
  };
  if (role != nullptr && role->use == Use::linear) return Kind::linear;
  if (role != nullptr && (role->need == Need::nonexpansive || role->need == Need::averaged)) return Kind::map;
  if (any_of({"indicator"}) || (role != nullptr && role->need == Need::convex_set)) return Kind::set;
  if (any_of({"convex", "smooth", "strongly_convex"})) return Kind::function;
  if (any_of({"monotone", "strongly_monotone", "cocoercive"})) return Kind::operator_;
  if (role == nullptr) return any_of({"norm"}) ? Kind::linear : Kind::map;
  return role->need == Need::convex ? Kind::function : Kind::operator_;
}

/// Moves the claims that suit the part's kind from `stated` into it.
void take_claims(StatedClaims& stated, PartClass& part) {
  const auto take = [&](const char* claim) -> std::optional<double> {
    const auto found = stated.extract(claim);
    return found ? std::optional(found.mapped()) : std::nullopt;
  };
  Claims& claims = part.claims;
  if (part.has_values()) {
    require(take("convex") != 0 && take("monotone") != 0,
            "{} must be convex: there is no class of other functions", part.name);
    require(take("indicator") != 0, "{}.indicator cannot be false; leave it out", part.name);
  }
  if (part.kind == Kind::function) {
    // For a gradient each pair of claims says the same.
    const double modulus =
        std::max(take("strongly_convex").value_or(0), take("strongly_monotone").value_or(0));
    const double smooth = std::min(take("smooth").value_or(infinity), 1 / take("cocoercive").value_or(0));
    if (modulus > 0) claims.strongly_convex = modulus;
    if (smooth < infinity) claims.smooth = smooth;
    part.slope_bound = take("lipschitz");
    require(!part.slope_bound || modulus == 0,
            "{} cannot be both strongly convex and Lipschitz; smooth bounds the change of its gradient",
            part.name);
    require(part.slope_bound != 0, "{}.lipschitz must be positive; smooth=0 makes it affine", part.name);
  } else if (part.kind == Kind::operator_) {
    claims.monotone = take("monotone") != 0;
    claims.strongly_monotone = take("strongly_monotone");
    claims.cocoercive = take("cocoercive");
    claims.lipschitz = take("lipschitz");
    require(part.slopes().low > -infinity, "{} must be monotone or Lipschitz", part.name);
  } else if (part.kind == Kind::map) {
    claims.averaged = take("averaged");
    claims.lipschitz = take("lipschitz");
    require(claims.averaged.value_or(1) <= 1, "{}.averaged must be at most 1", part.name);
  } else if (part.kind == Kind::linear) {
    claims.norm = stated.contains("norm") ? take("norm") : take("lipschitz");
  }
}

PartClass stated_class(const std::string& name, StatedClaims stated, const Role* role) {
  PartClass part{.name = name,
                 .role = role != nullptr ? role->part : name,
                 .kind = kind_suggested_by(stated, role),
                 .on_image = role != nullptr && role->on_image};
  take_claims(stated, part);
  if (!stated.empty()) {
    static constexpr std::array kinds{"a function", "an indicator", "an operator", "a map", "a linear map"};
    throw std::invalid_argument(fmt::format("{} is {}, which cannot claim {}", part.name,
                                            kinds.at(static_cast<std::size_t>(part.kind)),
                                            stated.begin()->first));
  }
  require(part.slopes().width() >= 0,
          "nothing meets the claims of {}: they need slopes of at least {} and at most {}", part.name,
          part.slopes().low, part.slopes().high);
  return part;
}

StatedClaims usual_claims(Need need, bool needs_values) {
  switch (need) {
    case Need::monotone:
      return {{needs_values ? "convex" : "monotone", 1}};
    case Need::lipschitz:
      return {{needs_values ? "smooth" : "lipschitz", 1}};
    case Need::cocoercive:
      return {{needs_values ? "smooth" : "cocoercive", 1}};
    case Need::smooth_convex:
      return {{"smooth", 1}};
    case Need::strongly_convex:
      return {{"strongly_convex", 1}};
    case Need::nonexpansive:
      return {{"lipschitz", 1}};
    case Need::averaged:
      return {{"averaged", 0.5}};
    case Need::bounded:
    case Need::metric:
      return {{"norm", 1}};
    case Need::convex:
    case Need::convex_set:
      break;
  }
  return {{"convex", 1}};
}

/// The names of a role's parts. A list has two terms, or as many as the assumptions number.
std::vector<std::string> names_in_role(const Role& role, const StatedParts& stated) {
  const auto is_named = [&](const std::string& name) {
    return std::ranges::count(stated, name, &StatedParts::value_type::first) > 0;
  };
  if (!role.is_list()) return {role.part};
  std::size_t terms = 2;
  for (std::size_t term = 3; term <= most_list_terms; ++term) {
    if (is_named(role.part + std::to_string(term))) terms = term;
  }
  std::vector<std::string> names(terms);
  for (std::size_t term = 0; term < terms; ++term) names[term] = role.part + std::to_string(term + 1);
  return names;
}

}  // namespace

std::vector<PartClass::Condition> PartClass::conditions() const {
  std::vector<Condition> all;
  const auto add = [&](const char* law, double constant, SlopeRange disk) {
    const auto holds = [](SlopeRange outer, SlopeRange inner) {
      return outer.low <= inner.low && inner.high <= outer.high;
    };
    if (std::ranges::any_of(all, [&](const Condition& known) { return holds(disk, known.disk); })) return;
    std::erase_if(all, [&](const Condition& known) { return holds(known.disk, disk); });
    all.push_back({law, constant, disk});
  };
  if (kind == Kind::operator_ && claims.monotone) add("monotonicity", 0, {});
  if (const auto mu = claims.strongly_monotone) add("strong-monotonicity", *mu, {*mu, infinity});
  if (const auto beta = claims.cocoercive) add("cocoercivity", *beta, {0, 1 / *beta});
  if (const auto most = claims.lipschitz) add("lipschitz", *most, {-*most, *most});
  if (const auto theta = claims.averaged) add("averagedness", *theta, {1 - 2 * *theta, 1});
  return all;
}

SlopeRange PartClass::slopes() const {
  if (kind == Kind::linear) return {-claims.norm.value_or(0), claims.norm.value_or(0)};
  if (has_values()) return {claims.strongly_convex.value_or(0), claims.smooth.value_or(infinity)};
  SlopeRange range{-infinity, infinity};
  for (const Condition& condition : conditions())
    range = {std::max(range.low, condition.disk.low), std::min(range.high, condition.disk.high)};
  return range;
}

Description PartClass::description(Index dimension) const {
  using enum Oracle;
  static constexpr std::array<OracleSet, 5> oracles{
      {{prox, gradient, subgradient}, {project}, {apply, resolvent}, {apply}, {apply, adjoint}}};
  return {.kind = kind,
          .name = name,
          .dimension = dimension,
          .oracles = oracles.at(static_cast<std::size_t>(kind)),
          .claims = claims};
}

std::vector<std::string> PartClass::assumptions() const {
  if (kind == Kind::set) return {name + ".indicator"};
  std::vector<std::string> words;
  for (const ClaimField& claim : claims_of(kind)) {
    if (claim.flag != nullptr) {
      words.push_back(fmt::format("{}.{}{}", name, claim.name, claims.*claim.flag ? "" : "=false"));
    } else if (const auto constant = claims.*claim.constant) {
      words.push_back(fmt::format("{}.{}={}", name, claim.name, *constant));
    }
  }
  if (slope_bound) words.push_back(fmt::format("{}.lipschitz={}", name, *slope_bound));
  return words;
}

std::vector<PartClass> classes_for(const Method& method, const std::vector<std::string>& assumptions,
                                   bool needs_values) {
  const StatedParts stated = read_assumptions(assumptions);
  std::vector<PartClass> parts;
  std::vector<std::string> known;
  std::vector<std::pair<std::string, const Role*>> places;
  for (const Role& role : method.roles) {
    if (role.is_list()) known.push_back(role.part);
    for (const std::string& name : names_in_role(role, stated)) {
      known.push_back(name);
      places.emplace_back(name, &role);
    }
  }
  for (const auto& [name, claims] : stated) {
    require(std::ranges::count(known, name) > 0, "{} has no part {}; its parts are {}", method.name, name,
            fmt::join(known, ", "));
  }
  for (const auto& [name, role] : places) {
    StatedClaims claims;
    for (const std::string& whose : {name, role->part}) {
      const auto found = std::ranges::find(stated, whose, &StatedParts::value_type::first);
      if (found != stated.end()) claims.insert(found->second.begin(), found->second.end());
    }
    if (claims.empty() && !role->is_required()) continue;
    if (claims.empty()) claims = usual_claims(role->need, needs_values);
    parts.push_back(stated_class(name, std::move(claims), role));
    if (parts.back().kind == Kind::set)
      require(role->use == Use::resolvent || role->use == Use::minimise,
              "{} takes a forward step on {}, which therefore cannot be an indicator", method.name, name);
  }
  return parts;
}

std::vector<PartClass> classes_named_in(const std::vector<std::string>& assumptions) {
  std::vector<PartClass> parts;
  for (const auto& [name, claims] : read_assumptions(assumptions))
    parts.push_back(stated_class(name, claims, nullptr));
  require(!parts.empty(), "say what is assumed of each part, as in \"A.smooth=1\"");
  const auto count = [&](Kind kind) { return std::ranges::count(parts, kind, &PartClass::kind); };
  require(
      count(Kind::map) == 0 || parts.size() == 1,
      "a part that claims only lipschitz or averaged is a map, and must be the only part; claim convex or "
      "monotone too, if it is");
  if (count(Kind::linear) == 0) return parts;
  const auto outer = std::ranges::find(parts, "g", &PartClass::name);
  const auto map = std::ranges::find(parts, "A", &PartClass::name);
  require(count(Kind::linear) == 1 && map != parts.end() && map->kind == Kind::linear &&
              outer != parts.end() && parts.size() > 2,
          "a linear map must be named A, beside a part g that acts on Ax and a part that acts on x");
  outer->on_image = true;
  return parts;
}

PartClass class_of(const Part& part, const Role& role) {
  PartClass all{.name = part.name,
                .role = part.name,
                .kind = part.subject.kind(),
                .on_image = role.on_image,
                .claims = part.subject.claims()};
  all.claims.cone = false;
  return all;
}

}  // namespace firmly::detail
