#pragma once

#include <firmly/reports/document.hpp>
#include <tuple>

// The stored name of every member of the document. JSON in both directions, CSV and merging all follow from
// these tables, so a new member or array needs one line here.

namespace firmly::detail {

enum class Storage {
  always,     ///< Written always; a reader falls back on the default.
  required,   ///< Written always; a reader refuses an object without it.
  if_set,     ///< Left out when it has its default value.
  flattened,  ///< An optional struct, whose own fields sit among those of its owner.
};

template <class Owner, class Member, Storage How>
struct Field {
  static constexpr Storage storage = How;
  std::string_view name;
  Member Owner::*member;
};

template <Storage How = Storage::always, class Owner, class Member>
constexpr Field<Owner, Member, How> field(std::string_view name, Member Owner::*member) {
  return {name, member};
}

constexpr auto fields_of(const Sides* /*tag*/) {
  return std::tuple{
      field("left", &Sides::left),
      field("right", &Sides::right),
      field("excess", &Sides::excess),
      field("radius", &Sides::radius),
  };
}

constexpr auto fields_of(const Violation* /*tag*/) {
  return std::tuple{
      field("instance", &Violation::instance),
      field("counterexample", &Violation::counterexample),
      field("derived", &Violation::derived),
      field<Storage::flattened>("", &Violation::sides),
      field<Storage::if_set>("excusing_accuracy", &Violation::excusing_accuracy),
      field("message", &Violation::message),
      field("replay", &Violation::replay),
      field<Storage::if_set>("found_within", &Violation::found_within),
  };
}

constexpr auto fields_of(const Check* /*tag*/) {
  return std::tuple{
      field<Storage::required>("subject", &Check::subject),
      field<Storage::required>("law", &Check::law),
      field("statement", &Check::statement),
      field<Storage::required>("verdict", &Check::verdict),
      field("cases", &Check::cases),
      field("attempted", &Check::attempted),
      field<Storage::if_set>("failure_rate_bound", &Check::failure_rate_bound),
      field<Storage::if_set>("reason", &Check::reason),
      field("expected", &Check::expected),
      field<Storage::if_set>("known_failure", &Check::known_failure),
      field<Storage::flattened>("", &Check::violation),
  };
}

constexpr auto fields_of(const Mutation* /*tag*/) {
  return std::tuple{
      field<Storage::required>("subject", &Mutation::subject),
      field<Storage::required>("mutation", &Mutation::mutation),
      field<Storage::required>("killed", &Mutation::killed),
      field<Storage::if_set>("killed_by", &Mutation::killed_by),
      field<Storage::if_set>("advice", &Mutation::advice),
  };
}

constexpr auto fields_of(const Profile::Constant* /*tag*/) {
  return std::tuple{
      field("name", &Profile::Constant::name),
      field<Storage::if_set>("claimed", &Profile::Constant::claimed),
      field("best", &Profile::Constant::best),
      field("is_upper_bound", &Profile::Constant::is_upper_bound),
  };
}

constexpr auto fields_of(const Profile* /*tag*/) {
  return std::tuple{
      field<Storage::required>("subject", &Profile::subject),
      field<Storage::if_set>("instance", &Profile::instance),
      field("constants", &Profile::constants),
      field("graph_of", &Profile::graph_of),
      field("real", &Profile::real),
      field("imaginary", &Profile::imaginary),
      field("region_real", &Profile::region_real),
      field("region_imaginary", &Profile::region_imaginary),
  };
}

constexpr auto fields_of(const Listing::Detail* /*tag*/) {
  return std::tuple{
      field("label", &Listing::Detail::label),
      field("text", &Listing::Detail::text),
  };
}

constexpr auto fields_of(const Listing* /*tag*/) {
  return std::tuple{
      field<Storage::required>("kind", &Listing::kind),
      field<Storage::required>("name", &Listing::name),
      field("summary", &Listing::summary),
      field("details", &Listing::details),
  };
}

constexpr auto fields_of(const Decay* /*tag*/) {
  return std::tuple{
      field("decay", &Decay::kind),
      field("decay_from", &Decay::from),
      field("decay_to", &Decay::to),
      field<Storage::if_set>("fitted", &Decay::value),
      field<Storage::if_set>("fitted_low", &Decay::low),
      field<Storage::if_set>("fitted_high", &Decay::high),
      field<Storage::if_set>("fitted_level", &Decay::level),
      field<Storage::if_set>("turns_linear", &Decay::turns),
  };
}

constexpr auto fields_of(const Rate* /*tag*/) {
  return std::tuple{
      field<Storage::required>("method", &Rate::method),
      field<Storage::required>("problem", &Rate::problem),
      field<Storage::required>("law", &Rate::law),
      field("statement", &Rate::statement),
      field("quantity", &Rate::quantity),
      field<Storage::required>("verdict", &Rate::verdict),
      field("tightness", &Rate::tightness),
      field("iterations", &Rate::iterations),
      field("observed", &Rate::observed),
      field("bound", &Rate::bound),
      field<Storage::if_set>("about", &Rate::about),
      field<Storage::if_set>("settings", &Rate::settings),
      field<Storage::if_set>("exact_iterations", &Rate::exact_iterations),
      field<Storage::if_set>("exact", &Rate::exact),
      field<Storage::flattened>("", &Rate::decay),
  };
}

constexpr auto fields_of(const WorstCase::Sample* /*tag*/) {
  return std::tuple{
      field("part", &WorstCase::Sample::part),
      field("label", &WorstCase::Sample::label),
      field("x", &WorstCase::Sample::x),
      field("image", &WorstCase::Sample::image),
      field<Storage::if_set>("value", &WorstCase::Sample::value),
  };
}

constexpr auto fields_of(const WorstCase::Multiplier* /*tag*/) {
  return std::tuple{
      field<Storage::if_set>("part", &WorstCase::Multiplier::part),
      field("law", &WorstCase::Multiplier::law),
      field<Storage::if_set>("at", &WorstCase::Multiplier::at),
      field<Storage::if_set>("from", &WorstCase::Multiplier::from),
      field("value", &WorstCase::Multiplier::value),
  };
}

constexpr auto fields_of(const WorstCase* /*tag*/) {
  return std::tuple{
      field<Storage::required>("method", &WorstCase::method),
      field<Storage::required>("iterations", &WorstCase::iterations),
      field<Storage::required>("measure", &WorstCase::measure),
      field("quantity", &WorstCase::quantity),
      field("assumptions", &WorstCase::assumptions),
      field("settings", &WorstCase::settings),
      field("status", &WorstCase::status),
      field<Storage::if_set>("reason", &WorstCase::reason),
      field<Storage::required>("bound", &WorstCase::bound),
      field<Storage::required>("replayed", &WorstCase::replayed),
      field<Storage::if_set>("proved", &WorstCase::proved),
      field<Storage::if_set>("proved_by", &WorstCase::proved_by),
      field<Storage::if_set>("claimed", &WorstCase::claimed),
      field("dimension", &WorstCase::dimension),
      field("starts", &WorstCase::starts),
      field("instance", &WorstCase::instance),
      field("multipliers", &WorstCase::multipliers),
      field("seconds", &WorstCase::seconds),
  };
}

constexpr auto fields_of(const Tuning* /*tag*/) {
  return std::tuple{
      field<Storage::required>("method", &Tuning::method),
      field<Storage::required>("iterations", &Tuning::iterations),
      field<Storage::required>("measure", &Tuning::measure),
      field("quantity", &Tuning::quantity),
      field<Storage::required>("setting", &Tuning::setting),
      field("values", &Tuning::values),
      field("bounds", &Tuning::bounds),
      field("proved", &Tuning::proved),
      field<Storage::required>("best", &Tuning::best),
      field<Storage::required>("best_bound", &Tuning::best_bound),
  };
}

constexpr auto fields_of(const StepSweep* /*tag*/) {
  return std::tuple{
      field<Storage::required>("method", &StepSweep::method),
      field<Storage::required>("problem", &StepSweep::problem),
      field<Storage::required>("setting", &StepSweep::setting),
      field("accuracy", &StepSweep::accuracy),
      field("default", &StepSweep::usual),
      field("limit", &StepSweep::limit),
      field("values", &StepSweep::values),
      field("iterations", &StepSweep::iterations),
      field("outcomes", &StepSweep::outcomes),
  };
}

constexpr auto fields_of(const IteratePath::Outline* /*tag*/) {
  return std::tuple{
      field("name", &IteratePath::Outline::name),
      field("x", &IteratePath::Outline::x),
      field("y", &IteratePath::Outline::y),
  };
}

constexpr auto fields_of(const IteratePath* /*tag*/) {
  return std::tuple{
      field<Storage::required>("method", &IteratePath::method),
      field<Storage::required>("problem", &IteratePath::problem),
      field<Storage::if_set>("about", &IteratePath::about),
      field("iterations", &IteratePath::iterations),
      field("x", &IteratePath::x),
      field("y", &IteratePath::y),
      field("solution_x", &IteratePath::solution_x),
      field("solution_y", &IteratePath::solution_y),
      field("sets", &IteratePath::sets),
  };
}

constexpr auto fields_of(const History* /*tag*/) {
  return std::tuple{
      field("iterations", &History::iterations),
      field("seconds", &History::seconds),
      field("residual", &History::residual),
      field<Storage::if_set>("oracle_calls", &History::oracle_calls),
  };
}

constexpr auto fields_of(const Solution* /*tag*/) {
  return std::tuple{
      field<Storage::required>("problem", &Solution::problem),
      field<Storage::required>("method", &Solution::method),
      field<Storage::required>("status", &Solution::status),
      field("compared", &Solution::compared),
      field("objective", &Solution::objective),
      field("iterations", &Solution::iterations),
      field("oracle_calls", &Solution::oracle_calls),
      field("seconds", &Solution::seconds),
      field("primal_residual", &Solution::primal_residual),
      field("dual_residual", &Solution::dual_residual),
      field("gap", &Solution::gap),
      field("x", &Solution::x),
      field("multipliers", &Solution::multipliers),
      field("history", &Solution::history),
      field<Storage::if_set>("certificate", &Solution::certificate),
      field<Storage::if_set>("reason", &Solution::reason),
      field<Storage::if_set>("tolerance", &Solution::tolerance),
      field<Storage::if_set>("time_limit", &Solution::time_limit),
      field<Storage::if_set>("repeat_seconds", &Solution::repeat_seconds),
      field<Storage::if_set>("trials", &Solution::trials),
      field<Storage::if_set>("settings", &Solution::settings),
      field<Storage::if_set>("names", &Solution::names),
      field<Storage::if_set>("shape", &Solution::shape),
  };
}

constexpr auto fields_of(const RatioChange* /*tag*/) {
  return std::tuple{
      field("old_ratio", &RatioChange::old_ratio),
      field("factor", &RatioChange::factor),
      field("p_value", &RatioChange::p_value),
      field("outcome", &RatioChange::outcome),
  };
}

constexpr auto fields_of(const Timing* /*tag*/) {
  return std::tuple{
      field<Storage::required>("kernel", &Timing::kernel),
      field<Storage::required>("size", &Timing::size),
      field("seconds", &Timing::seconds),
      field("baseline", &Timing::baseline),
      field("ratio", &Timing::ratio),
      field<Storage::if_set>("allocations", &Timing::allocations),
      field<Storage::if_set>("shape", &Timing::shape),
      field<Storage::if_set>("bytes", &Timing::bytes),
      field<Storage::if_set>("threads", &Timing::threads),
      field<Storage::if_set>("exponent", &Timing::exponent),
      field<Storage::if_set>("ratios", &Timing::ratios),
      field<Storage::flattened>("", &Timing::change),
  };
}

constexpr auto fields_of(const Machine* /*tag*/) {
  return std::tuple{
      field("processor", &Machine::processor),
      field("cores", &Machine::cores),
      field("compiler", &Machine::compiler),
      field("simd", &Machine::simd),
      field<Storage::if_set>("caches", &Machine::caches),
  };
}

constexpr auto fields_of(const Shard* /*tag*/) {
  return std::tuple{
      field("index", &Shard::index),
      field("count", &Shard::count),
      field("run", &Shard::run),
      field("order", &Shard::order),
      field("tried_known_failures", &Shard::tried_known_failures),
  };
}

constexpr auto fields_of(const Document* /*tag*/) {
  return std::tuple{
      field("version", &Document::version),     field("seed", &Document::seed),
      field("machine", &Document::machine),     field("interrupted", &Document::interrupted),
      field("catalogue", &Document::catalogue), field("checks", &Document::checks),
      field("mutations", &Document::mutations), field("profiles", &Document::profiles),
      field("rates", &Document::rates),         field("solutions", &Document::solutions),
      field("timings", &Document::timings),     field("sweeps", &Document::sweeps),
      field("paths", &Document::paths),         field("worst_cases", &Document::worst_cases),
      field("tunings", &Document::tunings),     field("shards", &Document::shards),
  };
}

template <class Owner, class Visit>
void for_each_field(Visit visit) {
  std::apply([&](const auto&... each) { (visit(each), ...); }, fields_of(static_cast<const Owner*>(nullptr)));
}

template <class T>
inline constexpr bool is_vector = false;
template <class T>
inline constexpr bool is_vector<std::vector<T>> = true;

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

}  // namespace firmly::detail
