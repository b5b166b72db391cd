#include <firmly/algorithms/own_encoding.hpp>
#include <firmly/theory/require.hpp>

#include <algorithm>

namespace firmly {
namespace detail {
namespace {

/// Far enough from overflow that no product of two entries and a setting reaches it.
bool is_tame(ConstVectorRef x) { return (x.array().abs() < 1e100).all(); }

bool is_of_a_map(Assumed assumed) { return assumed == Assumed::nonexpansive || assumed == Assumed::averaged; }

Role role_for(const PartSpec& part, bool has_linear_map) {
  using enum Need;
  static constexpr std::array in_order{monotone,        lipschitz,    cocoercive, convex, smooth_convex,
                                       strongly_convex, nonexpansive, averaged,   bounded};
  const Use use = part.called_by == CalledBy::forward ? Use::forward : Use::resolvent;
  return {.part = part.name,
          .use = part.assumed == Assumed::linear ? Use::linear : use,
          .need = in_order.at(static_cast<std::size_t>(part.assumed)),
          .on_image = has_linear_map && part.name == "g"};
}

void validate_parts(const OwnMethod& own) {
  require(!own.parts.empty() && own.make, "{} needs its parts and a function to make its iteration",
          own.name);
  const auto named = [&](std::string_view name) {
    return std::ranges::count(own.parts, name, &PartSpec::name);
  };
  for (const PartSpec& part : own.parts) {
    require(!part.name.empty() && named(part.name) == 1, "{}: each part needs a name of its own; got \"{}\"",
            own.name, part.name);
    require(!is_of_a_map(part.assumed) || (own.parts.size() == 1 && part.called_by == CalledBy::forward),
            "{}: the map {} must be the only part, and be called by forward", own.name, part.name);
    require(part.assumed != Assumed::linear || (part.name == "A" && named("g") == 1 && own.parts.size() > 2),
            "{}: a linear map must be named A, beside a part g that acts on Ax and a part that acts on x",
            own.name);
  }
}

}  // namespace

struct OwnOperand {
  Operand operand;
  Role role;
  bool* all_tame;  ///< Cleared by an answer that is not; null if no one asks.

  void insist_on(bool is_declared, std::string_view call) const {
    if (!is_declared) [[unlikely]]
      throw std::logic_error(fmt::format("{} is called, but the method lists {}", call, to_string(role)));
  }
  void note(ConstVectorRef answer) const {
    if (all_tame != nullptr && !is_tame(answer)) *all_tame = false;
  }
};

class OwnEncoding final : public Encoding {
 public:
  OwnEncoding(const OwnMethod& own, std::vector<Role> roles, bool inspected, const Splitting& problem,
              const Settings& given)
      : Encoding(own.name, problem, given), name_(own.name), roles_(std::move(roles)), inspected_(inspected) {
    MethodSetup setup(*this);
    iteration_ = own.make(setup);
    const Index least = dimension() + multipliers();
    const Index size = iteration_.state_size.value_or(least);
    require(static_cast<bool>(iteration_.step), "{}: the iteration has no step", name_);
    require(size >= least, "{}: the state needs at least {} entries here; got {}", name_, least, size);
    const double averaged = iteration_.claims.averaged.value_or(1);
    require(averaged >= 0 && averaged <= 1, "{}: the claim averaged must lie in [0, 1]; got {}", name_,
            averaged);
    require(iteration_.claims.error_gain >= 1, "{}: error_gain must be at least 1; got {}", name_,
            iteration_.claims.error_gain);
    add_block("z", "primal", size);
  }

  using Encoding::tune;
  Index multipliers() const { return splitting().linear_map("A") != nullptr ? rows() : 0; }

  std::shared_ptr<const OwnOperand> own_operand(std::string_view part) {
    const auto role = std::ranges::find(roles_, part, &Role::part);
    require(role != roles_.end(), "{} asks for the part {}, which it does not list", name_, part);
    return std::make_shared<OwnOperand>(OwnOperand{operand(part), *role, inspected_ ? &all_tame_ : nullptr});
  }

  void start(const Candidate& guess, VectorRef z) override {
    z.setZero();
    if (iteration_.start) return naming("start", [&] { iteration_.start(guess.x, z); });
    z.head(dimension()) = guess.x;
  }

  void step(std::int64_t k, ConstVectorRef z, VectorRef next) override {
    if (inspected_) {
      all_tame_ = is_tame(z);
      next.setConstant(std::numeric_limits<double>::quiet_NaN());
    }
    naming("step", [&] { iteration_.step(z, k, next); });
    if (inspected_ && all_tame_ && !next.allFinite()) {
      throw std::runtime_error(fmt::format(
          "step {} left an entry unwritten or not finite, though all it was given was finite", k));
    }
  }

  void decode(ConstVectorRef z, Candidate& point) override {
    point.multipliers = z.segment(dimension(), multipliers());
    if (iteration_.decode) return naming("decode", [&] { iteration_.decode(z, point.x); });
    point.x = z.head(dimension());
  }

  void encode(const Optimum& optimum, VectorRef z) override {
    if (!iteration_.encode) {
      start({.x = optimum.x}, z);
      z.segment(dimension(), multipliers()) = optimum.multipliers.head(multipliers());
      return;
    }
    KnownSolution solution{.x = optimum.x, .multipliers = optimum.multipliers};
    for (const Optimum::Element& element : optimum.elements) solution.elements[element.part] = element.value;
    naming("encode", [&] { store_answer(iteration_.encode(solution), z); });
  }

 private:
  template <class Call>
  void naming(std::string_view member, const Call& call) const {
    try {
      call();
    } catch (const std::length_error& error) {
      throw std::length_error(fmt::format("{}: {}: {}", name_, member, error.what()));
    }
  }

  Guarantee theorem() const override {
    const MethodClaims& claims = iteration_.claims;
    Guarantee promised{.averaged = claims.averaged,
                       .contraction = claims.contraction,
                       .descends = claims.descends,
                       .error_gain = claims.error_gain};
    if (claims.metric) promised.metric = {.apply = claims.metric, .norm = claims.metric_norm};
    if (claims.objective_rate)
      promised.bounds = {{"objective-rate", Measure::function_gap, claims.objective_rate}};
    return promised;
  }

  std::string name_;
  std::vector<Role> roles_;
  bool inspected_;
  bool all_tame_ = true;
  Iteration iteration_;
};

Method to_method(const OwnMethod& own, bool inspected) {
  validate_parts(own);
  const bool has_linear_map = std::ranges::count(own.parts, Assumed::linear, &PartSpec::assumed) > 0;
  Method method{.name = own.name,
                .laws = averaged_laws({"linear-rate", "objective-descent", "objective-rate"}),
                .rate = "F(xₖ) − F(x*) ≤ cₖ‖z₀ − z*‖², with the claimed cₖ"};
  for (const PartSpec& part : own.parts) method.roles.push_back(role_for(part, has_linear_map));
  method.make = [own, roles = method.roles, inspected](const std::string& /*name*/,
                                                       const Splitting& splitting, const Settings& settings) {
    return std::make_unique<OwnEncoding>(own, roles, inspected, splitting, settings);
  };
  return method;
}

}  // namespace detail

MethodPart MethodSetup::part(std::string_view name) const { return MethodPart(encoding_->own_operand(name)); }
Index MethodSetup::dimension() const { return encoding_->dimension(); }
Index MethodSetup::rows() const { return encoding_->multipliers(); }

double MethodSetup::tune(const SettingSpec& setting) {
  using enum detail::Tunable::Range;
  const double inside = setting.includes_limit ? setting.limit : setting.limit / 2;
  return encoding_->tune({.name = setting.name,
                          .usual = setting.usual.value_or(std::isinf(inside) ? 1 : inside),
                          .limit = setting.limit,
                          .range = setting.includes_limit ? up_to : open});
}

void MethodPart::forward(ConstVectorRef x, VectorRef out) const {
  operand_->insist_on(operand_->role.use != detail::Use::resolvent, "forward");
  operand_->operand.forward(x, out);
  operand_->note(out);
}

void MethodPart::resolvent(ConstVectorRef x, double step, VectorRef out) const {
  operand_->insist_on(operand_->role.use == detail::Use::resolvent, "resolvent");
  operand_->operand.resolvent(x, step, out);
  operand_->note(out);
}

void MethodPart::adjoint(ConstVectorRef y, VectorRef out) const {
  operand_->insist_on(operand_->role.use == detail::Use::linear, "adjoint");
  operand_->operand.adjoint(y, out);
  operand_->note(out);
}

Vector MethodPart::forward(ConstVectorRef x) const {
  Vector out(operand_->operand.subject().output_size(Oracle::apply, x.size()));
  forward(x, out);
  return out;
}

Vector MethodPart::resolvent(ConstVectorRef x, double step) const {
  Vector out(x.size());
  resolvent(x, step, out);
  return out;
}

Vector MethodPart::adjoint(ConstVectorRef y) const {
  Vector out(operand_->operand.subject().output_size(Oracle::adjoint, y.size()));
  adjoint(y, out);
  return out;
}

double MethodPart::lipschitz() const {
  const double constant = operand_->operand.lipschitz();
  return constant > 0 ? constant : 1;
}

double MethodPart::cocoercive() const {
  const double constant = operand_->operand.cocoercive();
  return std::isinf(constant) ? 1 : constant;
}

double MethodPart::strongly_monotone() const { return operand_->operand.modulus(); }
double MethodPart::averaged() const { return operand_->operand.averaged(); }

}  // namespace firmly
