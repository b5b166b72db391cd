#include <firmly/algorithms/operand.hpp>
#include <firmly/theory/entrywise.hpp>
#include <firmly/theory/kernels/threads.hpp>
#include <firmly/theory/maps/map_claims.hpp>

#include <algorithm>
#include <cmath>

namespace firmly::detail {

OperatorView view_with_implied_constants(const Description& description) {
  OperatorView view = view_as_operator(description);
  if (!view.monotone) return view;
  if (!view.lipschitz && view.cocoercive > 0) view.lipschitz = 1 / view.cocoercive.value_or(0);
  if (const double lipschitz = view.lipschitz.value_or(infinity); lipschitz == 0) {
    view.cocoercive = infinity;
  } else if (!view.cocoercive && view.strongly_monotone > 0 && lipschitz < infinity) {
    view.cocoercive = view.strongly_monotone / (lipschitz * lipschitz);
  }
  return view;
}

Operand::Operand(Subject subject, std::int64_t& calls, const ImplicitStep* implicit_step)
    : subject_(std::move(subject)),
      view_(view_with_implied_constants(subject_->description())),
      calls_(&calls),
      ranges_(subject_->entrywise()),
      implicit_step_(implicit_step) {}

const Subject& Operand::subject() const {
  if (!subject_) throw std::logic_error("a method asks for a part that was left out");
  return *subject_;
}

void Operand::call(std::optional<Oracle> oracle, ConstVectorRef x, double step, VectorRef out) const {
  const Subject& part = subject();
  if (!oracle) throw std::logic_error(part.name() + " is used in a way that its role does not declare");
  ++*calls_;
  part.call(*oracle, x, step, out);
}

void Operand::forward(ConstVectorRef x, VectorRef out) const {
  if (present()) return call(view_.forward, x, 0, out);
  out.setZero();
}

void Operand::resolvent(ConstVectorRef x, double step, VectorRef out) const {
  if (present()) return call(view_.resolvent, x, step, out);
  out = x;
}

void Operand::inverse_resolvent(VectorRef w, double step, VectorRef out) const {
  const Tile whole;
  inverse_resolvent(whole, whole(w), step, whole(out));
}

void Operand::subgradient(ConstVectorRef x, VectorRef out) const {
  call(subject().has(Oracle::subgradient) ? Oracle::subgradient : view_.forward, x, 0, out);
}

double Operand::value(ConstVectorRef x) const {
  Eigen::Matrix<double, 1, 1> answer{0.0};
  call(Oracle::value, x, 0, answer);
  return answer[0];
}

void Operand::image(ConstVectorRef x, VectorRef out) const {
  if (present()) return call(Oracle::apply, x, 0, out);
  out = x;
}

void Operand::adjoint(ConstVectorRef y, VectorRef out) const {
  if (present()) return call(Oracle::adjoint, y, 0, out);
  out = y;
}

void Operand::call(const Tile& t, const std::optional<Oracle>& oracle, TileInput x, double step,
                   TileOutput out) const {
  // A long vector goes through the subject, which shares it out among threads.
  const bool wants_subject =
      t.is_whole() && (x.span().size() >= kernels::entries_worth_sharing || ranges_ == nullptr);
  if (wants_subject || !oracle) return call(oracle, x.vector(), step, out.vector());
  if (ranges_ == nullptr)
    throw std::logic_error(subject().name() + " is called in a stage that does not name it");
  if (t.first() == 0) ++*calls_;
  ranges_->on_range(*oracle, t.first(), x.span(), step, out.span());
}

void Operand::forward(const Tile& t, TileInput x, TileOutput out) const {
  if (present()) return call(t, view_.forward, x, 0, out);
  out.vector().setZero();
}

void Operand::resolvent(const Tile& t, TileInput x, double step, TileOutput out) const {
  if (present()) return call(t, view_.resolvent, x, step, out);
  out.vector() = x.vector();
}

void Operand::inverse_resolvent(const Tile& t, TileOutput w, double step, TileOutput out) const {
  w.vector() /= step;
  resolvent(t, w.vector(), 1 / step, out);
  out.vector() = step * (w.vector() - out.vector());
}

void Operand::image(const Tile& t, TileInput x, TileOutput out) const {
  if (present()) return call(t, Oracle::apply, x, 0, out);
  out.vector() = x.vector();
}

void Operand::adjoint(const Tile& t, TileInput y, TileOutput out) const {
  if (present()) return call(t, Oracle::adjoint, y, 0, out);
  out.vector() = y.vector();
}

double Operand::averaged() const { return MapConstants::of(subject()).averaged; }

double Operand::forward_factor(double step) const {
  if (!view_.is_subdifferential) return forward_constants(view_, step).lipschitz;
  return std::max(std::abs(1 - step * modulus()), std::abs(1 - step * lipschitz()));
}

double Operand::reflection_factor(double step) const {
  if (!view_.is_subdifferential || !view_.lipschitz) return backward_constants(view_, step, true).lipschitz;
  const auto cayley = [step](double slope) { return std::abs(1 - step * slope) / (1 + step * slope); };
  return std::max(cayley(modulus()), cayley(lipschitz()));
}

}  // namespace firmly::detail
