#include <firmly/problems/classes/total_variation.hpp>
#include <firmly/solvers/referee.hpp>
#include <firmly/theory/functions.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// FISTA's extrapolation, begun again whenever it points uphill.
class RestartedSequence {
 public:
  explicit RestartedSequence(const Vector& start) : current_(start), ahead_(start) {}

  const Vector& ahead() const { return ahead_; }

  void restart() {
    ahead_ = current_;
    age_ = 0;
  }

  void accept(const Vector& next) {
    age_ = (ahead_ - next).dot(next - current_) > 0 ? 0 : age_ + 1;
    ahead_ = next + age_ / (age_ + 3) * (next - current_);
    current_ = next;
  }

 private:
  Vector current_, ahead_;
  double age_ = 0;
};

/// The prox of λ‖D·‖₁ on an image. Its dual has one block for the rows and one for the columns, and the exact
/// prox of a line minimises over either. With the rows minimised out, that on the columns is a proximal
/// gradient step, which momentum accelerates. A column of the matrices here is a row of the image.
class LineSweeps {
 public:
  explicit LineSweeps(const Restoration& data)
      : data_(data),
        line_(total_variation_1d(data.lambda)),
        x_(data.observed),
        of_rows_(Vector::Zero(x_.size())),
        of_columns_(of_rows_),
        momentum_(of_rows_) {}

  const Vector& x() const { return x_; }

  void sweep(const Vector& y) {
    input_ = y - momentum_.ahead();
    denoise_lines(input_, data_.columns, x_);
    of_rows_ = input_ - x_;
    input_ = y - of_rows_;
    transpose_into(input_, data_.columns, turned_);
    denoise_lines(turned_, data_.rows, x_);
    turned_.swap(x_);
    transpose_into(turned_, data_.rows, x_);
    of_columns_ = input_ - x_;
    momentum_.accept(of_columns_);
  }

  /// Turns to another y, from the dual point that was reached, and sweeps until x moves little beside its
  /// distance from `origin`. Returns the number of sweeps.
  std::int64_t settle(const Vector& y, const Vector& origin) {
    momentum_.restart();
    sweep(y);
    std::int64_t count = 1;
    for (bool is_moving = !data_.is_signal(); is_moving && count < 30; ++count) {
      const Vector before = x_;
      sweep(y);
      is_moving = 20 * (x_ - before).norm() > (x_ - origin).norm();
    }
    return count;
  }

  /// The running sums of the two blocks.
  Vector multipliers() const {
    Vector v(data_.edges());
    const Index down = x_.size() - data_.columns;
    for (Index pixel = 0; pixel < down; ++pixel)
      v[pixel] = (pixel < data_.columns ? 0 : v[pixel - data_.columns]) - of_columns_[pixel];
    for (Index row = 0, edge = down; row < data_.rows; ++row) {
      double sum = 0;
      for (Index k = 0; k + 1 < data_.columns; ++k) v[edge++] = sum -= of_rows_[row * data_.columns + k];
    }
    return v;
  }

 private:
  void denoise_lines(const Vector& lines, Index length, Vector& out) const {
    if (length == 1) out = lines;
    for (Index first = 0; length > 1 && first < lines.size(); first += length)
      line_.prox(lines.segment(first, length), 1, out.segment(first, length));
  }

  /// In strips, which stay in the cache.
  static void transpose_into(const Vector& lines, Index length, Vector& out) {
    const Index count = lines.size() / length;
    out.resize(lines.size());
    for (Index first = 0; first < count; first += 8) {
      const Index end = std::min(first + 8, count);
      for (Index k = 0; k < length; ++k) {
        for (Index line = first; line < end; ++line) out[k * count + line] = lines[line * length + k];
      }
    }
  }

  const Restoration& data_;
  Function line_;
  Vector x_, of_rows_, of_columns_, input_, turned_;
  RestartedSequence momentum_;
};

/// Under a blur the sweeps are the prox within FISTA, whose step is 1 since ‖H‖ = 1.
StopReason run_alternating_lines(Referee& referee) {
  const Restoration* data = restoration_of(referee.problem());
  if (data == nullptr) return StopReason::diverged;
  const Function misfit = restoration_misfit(*data);
  LineSweeps sweeps(*data);
  RestartedSequence outer(data->observed);
  Vector gradient(data->observed.size());
  for (std::int64_t judged_at = 0;;) {
    if (data->blur == 0) {
      sweeps.sweep(data->observed);
      referee.count(1, 2);
    } else {
      misfit.gradient(outer.ahead(), gradient);
      referee.count(1, 1 + 2 * sweeps.settle(outer.ahead() - gradient, outer.ahead()));
      outer.accept(sweeps.x());
    }
    const std::int64_t done = referee.best().iterations;
    if (done <= judged_at + judged_at / 10 && !referee.verdict()) continue;
    judged_at = done;
    referee.offer(Candidate{sweeps.x(), sweeps.multipliers()});
    if (const auto verdict = referee.verdict()) return *verdict;
  }
}

}  // namespace

Solver alternating_lines_solver() {
  return {.name = "alternating-lines",
          .about =
              "for total-variation, the exact prox of each row and then of each column, with momentum on the "
              "dual",
          .applies = [](const Problem& problem) { return restoration_of(problem) != nullptr; },
          .run = run_alternating_lines};
}

}  // namespace firmly::detail
