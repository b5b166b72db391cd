#include <firmly/properties/laws/law.hpp>
#include <firmly/properties/subjects/protocol.hpp>
#include <firmly/python/callbacks.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace firmly::detail {
namespace {

const Point& argument_for(Oracle oracle, const Case& c) { return oracle == Oracle::adjoint ? c.v : c.x; }

Comparison in_place_agrees(std::span<const Probe> subjects, const Case& c) {
  const Probe& plain = subjects[0];
  const Probe& in_place = subjects[1];
  return for_all(oracles_of(plain.subject().kind()), [&](Oracle oracle) {
    if (!in_place.has(oracle)) return Comparison();
    const Point& x = argument_for(oracle, c);
    Point expected;
    try {
      expected = plain.show("answer", plain.ask(oracle, x, c.step));
    } catch (const OracleFailure&) {
      return Comparison();  // That is the business of finite-output.
    }
    if (!expected.is_finite()) return Comparison();
    return equal(plain.show("in place", in_place.ask(oracle, x, c.step)), expected)
        .beside(norm(x))
        .saying(fmt::format("{} gives another answer when it writes into its argument", to_string(oracle)));
  });
}

}  // namespace

/// Each call lends Python a copy of the input, so an array that it keeps or overwrites harms nothing.
class CallbackSubject::Oracles final : public Backend {
 public:
  Oracles(CallbackSubject& owner, std::map<Oracle, py::handle> callables)
      : owner_(owner), callables_(std::move(callables)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    owner_.in_python([&] {
      const auto bytes = static_cast<std::size_t>(x.size()) * sizeof(double);
      const py::bytearray lent(reinterpret_cast<const char*>(x.data()), bytes);
      const py::object answer = callables_.at(oracle)(lent, step);
      if (owner_.shows_overwrites_)
        std::memcpy(const_cast<double*>(x.data()), PyByteArray_AsString(lent.ptr()), bytes);
      if (py::isinstance<py::str>(answer)) throw std::runtime_error(answer.cast<std::string>());
      if (is_scalar(oracle)) {
        out[0] = answer.cast<double>();
      } else {
        store_answer(LentNumbers(answer).vector(), out);
      }
    });
  }

 private:
  CallbackSubject& owner_;
  std::map<Oracle, py::handle> callables_;  ///< The owner's source keeps them alive.
};

CallbackSubject::CallbackSubject(py::object source) : source_(std::move(source)) {
  Description description = read_description(source_.attr("description").cast<std::string>()).value();
  description.out_of_process = false;
  description.dimension = source_.attr("dimension").cast<std::optional<Index>>();
  description.output_dimension = source_.attr("output_dimension").cast<std::optional<Index>>();
  subject_ = subject_of(source_.attr("oracles"), description);
  description.derived = {};
  if (const py::dict twins = source_.attr("in_place"); !twins.empty())
    in_place_ = subject_of(twins, std::move(description));
}

CallbackSubject::~CallbackSubject() = default;

Subject CallbackSubject::subject_of(const py::dict& callables, Description description) {
  std::map<Oracle, py::handle> found;
  description.oracles = {};
  for (const Oracle oracle : oracles_of(description.kind)) {
    const py::object name = py::cast(to_string(oracle));
    if (!callables.contains(name)) continue;
    found[oracle] = callables[name].ptr();
    description.oracles.insert(oracle);
  }
  return {std::move(description), std::make_shared<Oracles>(*this, std::move(found))};
}

void CallbackSubject::in_python(const std::function<void()>& action) {
  if (!interruption_) {
    const py::gil_scoped_acquire locked;
    try {
      return action();
    } catch (const py::error_already_set&) {
      interruption_ = std::current_exception();
      stop_.request_stop();
    }
  }
  throw SubjectUnavailable("the run was interrupted");
}

void CallbackSubject::run(const std::function<void(std::stop_token)>& work) {
  try {
    const py::gil_scoped_release unlocked;
    work(stop_.get_token());
  } catch (const std::exception&) {
    if (!interruption_) throw;
  }
  if (interruption_) std::rethrow_exception(interruption_);
}

Comparison CallbackSubject::outputs_unshared(const Probe& a, const Case& c) {
  in_python([&] { source_.attr("hold_answers")(); });
  bool answered = false;
  std::exception_ptr failure;
  try {
    for (const Case& inputs : {c, Case{.x = c.y, .v = -0.5 * c.v, .step = c.step}}) {
      for (const Oracle oracle : oracles_of(a.subject().kind())) {
        if (is_scalar(oracle) || !a.has(oracle)) continue;
        answered = a.ask(oracle, argument_for(oracle, inputs), c.step).is_finite() || answered;
      }
    }
  } catch (const OracleFailure&) {
    failure = std::current_exception();
  }
  std::string fault;
  in_python([&] { fault = source_.attr("release_answers")().cast<std::string>(); });
  if (failure) std::rethrow_exception(failure);
  if (!fault.empty()) return Comparison::failure(fault);
  return answered ? Comparison::success() : Comparison();
}

void CallbackSubject::add_array_laws(std::vector<Property>& properties) {
  const auto untouched = std::ranges::find(properties, "input-untouched", &Property::law);
  Property unshared = *untouched;
  Property twin = *untouched;
  untouched->check = [this, check = untouched->check](std::span<const Probe> subjects, const Case& c) {
    // The flag falls again however the check ends.
    const std::unique_ptr<bool, void (*)(bool*)> raised(&(shows_overwrites_ = true),
                                                        [](bool* flag) { *flag = false; });
    return check(subjects, c);
  };

  unshared.law = "output-unshared";
  unshared.statement = "an answer stays as it was through later calls";
  const bool has_step = unshared.inputs.has(&Case::step);
  unshared.inputs = subject().has(Oracle::adjoint) ? "x y v" : has_step ? "x y step" : "x y";
  unshared.check = [this](std::span<const Probe> subjects, const Case& c) {
    return outputs_unshared(subjects[0], c);
  };
  if (std::ranges::all_of(oracles_of(subject().kind()),
                          [&](Oracle oracle) { return is_scalar(oracle) || !subject().has(oracle); }))
    unshared.skipped = "needs an oracle that returns an array";

  twin.law = "in-place-agrees";
  twin.statement = "an answer that is written into the argument equals the plain one";
  twin.check = in_place_agrees;
  twin.refers_failures = false;
  if (in_place_) {
    twin.build = [this](const Instance& /*none*/) { return std::vector{subject(), *in_place_}; };
  } else {
    twin.skipped = "needs in_place";
  }
  properties.insert(untouched + 1, {std::move(unshared), std::move(twin)});
}

}  // namespace firmly::detail
