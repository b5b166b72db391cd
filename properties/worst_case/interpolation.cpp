#include <firmly/properties/laws/inequalities.hpp>
#include <firmly/properties/worst_case/interpolation.hpp>

namespace firmly::detail {
namespace {

GramForm chord_form(const PartClass::Condition& condition, const Symbol& apart, const Symbol& change) {
  if (condition.law == "monotonicity") return inequality::monotone(apart, change);
  if (condition.law == "strong-monotonicity")
    return inequality::strongly_monotone(apart, change, condition.constant);
  if (condition.law == "cocoercivity") return inequality::cocoercive(apart, change, condition.constant);
  if (condition.law == "lipschitz") return inequality::lipschitz(apart, change, condition.constant);
  return inequality::averaged(apart, change, condition.constant);
}

}  // namespace

Interpolation::Interpolation(const Tracer& trace)
    : parts_(&trace.parts()), has_solution_(trace.has_solution()), units_(Vector::Ones(trace.unknowns())) {
  for (std::size_t i = 0; i < parts_->size(); ++i) {
    const PartClass& part = (*parts_)[i];
    Points& points = points_.emplace_back(Points{trace.pairs(i), trace.pairs(i, Question::adjoint),
                                                 part.conditions(), Vector::Zero(trace.room())});
    if (part.kind == Kind::linear || points.pairs.empty()) continue;
    const TracedPair first = points.pairs[0];
    if (part.slope_bound) points.first_image = first.image;
    for (TracedPair& pair : points.pairs) {
      pair.x = (Symbol{pair.x} - Symbol{first.x}).coefficients;
      // Each normal of a set has a scale of its own, so their differences mean nothing.
      if (part.kind != Kind::set) pair.image = (Symbol{pair.image} - Symbol{first.image}).coefficients;
    }
  }
}

Interpolation Interpolation::transformed(const Matrix& change, const Vector* units) const {
  Interpolation other = *this;
  for (Points& points : other.points_) {
    points.first_image = change * points.first_image;
    for (auto* pairs : {&points.pairs, &points.adjoint_pairs}) {
      for (TracedPair& pair : *pairs) {
        pair.x = change * pair.x;
        pair.image = change * pair.image;
        // By convexity the unknown lies between 0 and ⟨u, x⟩.
        const double likely = pair.x.norm() * pair.image.norm();
        if (pair.unknown >= 0) other.units_[pair.unknown] = likely > 0 ? likely : 1;
      }
    }
  }
  if (units != nullptr) other.units_ = *units;
  return other;
}

std::vector<PairInequality> Interpolation::inequalities() const {
  std::vector<PairInequality> all;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const PartClass& part = (*parts_)[i];
    const std::size_t count = part.kind == Kind::linear ? 0 : points_[i].pairs.size();
    for (std::size_t at = 0; at < count; ++at) {
      if (part.slope_bound && (at == 0 || part.slopes().width() > 0)) all.push_back({i, at, at, 1});
      for (std::size_t from = 0; from < count && part.slopes().width() > 0; ++from) {
        if (part.has_values() && from != at) all.push_back({i, at, from, 0});
        for (std::size_t k = 0; !part.has_values() && from < at && k < points_[i].conditions.size(); ++k)
          all.push_back({i, at, from, k});
      }
    }
  }
  return all;
}

GramForm Interpolation::form_of(const PairInequality& which) const {
  const PartClass& part = (*parts_)[which.part];
  const Points& points = points_[which.part];
  const TracedPair& q = points.pairs[which.at];
  const TracedPair& p = points.pairs[which.from];
  const Symbol move = Symbol{q.x} - Symbol{p.x};
  const Symbol change = Symbol{q.image} - Symbol{p.image};
  if (!part.has_values()) return chord_form(points.conditions[which.condition], move, change);

  const Symbol whole{p.image + points.first_image};
  if (which.condition == 1) return squared_norm(whole) <= std::pow(part.slope_bound.value_or(0), 2);
  if (part.kind == Kind::set) return inequality::subgradient(GramForm(), GramForm(), whole, move, 0);
  const auto value = [&](const TracedPair& pair) {
    return pair.unknown < 0 ? GramForm() : GramForm::unknown(pair.unknown, units_[pair.unknown]);
  };
  const SlopeRange slopes = part.slopes();
  const Symbol u{p.image};
  if (std::isinf(slopes.high)) return inequality::subgradient(value(q), value(p), u, move, slopes.low);
  return inequality::smooth_interpolation(value(q), value(p), u, move, change, slopes.low, slopes.high);
}

std::string Interpolation::law_of(const PairInequality& which) const {
  const PartClass& part = (*parts_)[which.part];
  if (!part.has_values()) return points_[which.part].conditions[which.condition].law;
  if (which.condition == 1) return "slope-bound";
  return part.claims.smooth ? "smooth-interpolation" : "subgradient-inequality";
}

bool Interpolation::is_likely(const PairInequality& which) const {
  const auto [low, high] = std::minmax(which.at, which.from);
  const bool are_twins = !has_solution_ && 2 * (high - low) == points_[which.part].pairs.size();
  if (low > 0 && high - low > 1 && !are_twins) return false;
  return !has_solution_ || !(*parts_)[which.part].has_values() || which.at <= which.from;
}

bool Interpolation::is_self_repairing(const PairInequality& which) const {
  return (*parts_)[which.part].has_values() && which.condition == 0;
}

std::vector<GramForm> Interpolation::adjoint_identities() const {
  std::vector<GramForm> forms;
  for (const Points& points : points_) {
    for (const TracedPair& back : points.adjoint_pairs) {
      for (const TracedPair& pair : points.pairs)
        forms.push_back(dot(Symbol{pair.x}, Symbol{back.image}) - dot(Symbol{pair.image}, Symbol{back.x}));
    }
  }
  return forms;
}

std::vector<std::vector<std::vector<GramForm>>> Interpolation::norm_matrices() const {
  std::vector<std::vector<std::vector<GramForm>>> matrices;
  for (std::size_t k = 0; k < points_.size(); ++k) {
    const PartClass& part = (*parts_)[k];
    for (const auto* pairs : {&points_[k].pairs, &points_[k].adjoint_pairs}) {
      if (part.kind != Kind::linear || pairs->empty()) continue;
      const double bound = part.slopes().high;
      auto& columns = matrices.emplace_back();
      for (const TracedPair& q : *pairs) {
        auto& column = columns.emplace_back();
        for (const TracedPair& p : std::span(*pairs).first(columns.size())) {
          const double size = p.x.norm() * q.x.norm();
          column.push_back(
              (dot(Symbol{p.x}, Symbol{q.x}) - dot(Symbol{p.image}, Symbol{q.image}) / (bound * bound)) /
              size);
        }
      }
    }
  }
  return matrices;
}

void Interpolation::orthonormalise() {
  for (std::size_t k = 0; k < points_.size(); ++k) {
    for (auto* pairs : {&points_[k].pairs, &points_[k].adjoint_pairs}) {
      for (std::size_t j = 0; (*parts_)[k].kind == Kind::linear && j < pairs->size(); ++j) {
        TracedPair& pair = (*pairs)[j];
        for (std::size_t i = 0; i < 2 * j; ++i) {
          const TracedPair& earlier = (*pairs)[i % j];
          const double share = earlier.x.dot(pair.x);
          pair.x -= share * earlier.x;
          pair.image -= share * earlier.image;
        }
        pair.image /= pair.x.norm();
        pair.x.normalize();
      }
    }
  }
}

std::vector<Vector> Interpolation::symbols() const {
  std::vector<Vector> all;
  for (const Points& points : points_) {
    all.push_back(points.first_image);
    for (const auto* pairs : {&points.pairs, &points.adjoint_pairs}) {
      for (const TracedPair& pair : *pairs) all.insert(all.end(), {pair.x, pair.image});
    }
  }
  return all;
}

}  // namespace firmly::detail
