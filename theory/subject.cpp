#include <firmly/theory/require.hpp>
#include <firmly/theory/subject.hpp>

#include <ostream>

namespace firmly {

Subject::Subject(Description description, std::shared_ptr<Backend> backend)
    : description_(std::make_shared<const Description>(std::move(description))),
      backend_(std::move(backend)) {
  detail::require(backend_ != nullptr, "{}: a subject needs a backend", name());
  detail::validate(*description_);
}

Subject::Subject(Subject subject, Kind expected) : Subject(std::move(subject)) {
  detail::require(kind() == expected, "{} is of the kind {}, where the kind {} is needed", name(),
                  to_string(kind()), to_string(expected));
}

Index Subject::output_size(Oracle oracle, Index input_size) const {
  if (is_scalar(oracle)) return 1;
  return (oracle == Oracle::adjoint ? description_->dimension : description_->output_dimension)
      .value_or(input_size);
}

void Subject::call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) const {
  const Description& self = *description_;
  const auto& length =
      oracle == Oracle::adjoint && self.output_dimension ? self.output_dimension : self.dimension;
  const Index inputs = length.value_or(std::max<Index>(x.size(), 1));
  const Index outputs = output_size(oracle, inputs);
  const bool step_fits = !takes_step(oracle) || step > 0;
  if (!has(oracle) || x.size() != inputs || out.size() != outputs || !step_fits) [[unlikely]] {
    detail::require(has(oracle), "{} has no oracle {}", name(), to_string(oracle));
    detail::require(step_fits, "{}: {} needs a positive step; got {}", name(), to_string(oracle), step);
    detail::require(false, "{}: {} maps {} entries to {}; got {} and room for {}", name(), to_string(oracle),
                    inputs, outputs, x.size(), out.size());
  }
  backend_->call(oracle, x, step, out);
}

double Subject::call_scalar(Oracle oracle, ConstVectorRef x) const {
  Eigen::Matrix<double, 1, 1> answer{0.0};
  call(oracle, x, 0, answer);
  return answer[0];
}

std::ostream& operator<<(std::ostream& out, const Subject& subject) {
  return out << "the " << to_string(subject.kind()) << (subject.kind() == Kind::linear ? " map " : " ")
             << subject.name();
}

}  // namespace firmly
