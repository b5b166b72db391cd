#include <fmt/format.h>

#include <cmath>
#include <firmly/reports/fields.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/json_tree.hpp>
#include <firmly/reports/text.hpp>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace firmly {
namespace detail {
namespace {

/// A value of the file, with what an error message needs to point at it.
struct Place {
  const JsonTree* tree;
  std::string_view source_name;
  std::string_view name;

  [[nodiscard]] Place at(const JsonTree& inner, std::string_view inner_name) const {
    return {&inner, source_name, inner_name};
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(fmt::format("{}:{}: {}", printable(source_name), tree->line, cause));
  }

  [[noreturn]] void refuse(std::string_view wanted) const {
    fail(fmt::format("\"{}\" holds {}, which is not {}", shortened(name, 40),
                     shortened(compact_json(*tree), 40), wanted));
  }

  template <class T>
  [[nodiscard]] const T& expect(std::string_view wanted) const {
    const T* value = tree->as<T>();
    if (value == nullptr) refuse(wanted);
    return *value;
  }

  /// A null member counts as a missing one.
  [[nodiscard]] const JsonTree* member(std::string_view member_name) const {
    const JsonTree* found = tree->find(member_name);
    return found == nullptr || found->as<std::monostate>() != nullptr ? nullptr : found;
  }
};

double read_number(const Place& place) {
  if (const auto* value = place.tree->as<double>()) return *value;
  if (const auto* value = place.tree->as<std::int64_t>()) return static_cast<double>(*value);
  if (const auto* value = place.tree->as<std::uint64_t>()) return static_cast<double>(*value);
  if (const auto* text = place.tree->as<std::string>()) {
    if (*text == "inf") return std::numeric_limits<double>::infinity();
    if (*text == "-inf") return -std::numeric_limits<double>::infinity();
    if (*text == "nan") return std::numeric_limits<double>::quiet_NaN();
  }
  place.refuse(R"(a number, "inf", "-inf" or "nan")");
}

template <class Integer>
Integer read_integer(const Place& place) {
  const auto* positive = place.tree->as<std::uint64_t>();
  if (positive != nullptr && std::in_range<Integer>(*positive)) return static_cast<Integer>(*positive);
  const auto* negative = place.tree->as<std::int64_t>();
  if (negative != nullptr && std::in_range<Integer>(*negative)) return static_cast<Integer>(*negative);
  // Other tools write 1e5 or 100.0.
  const auto* real = place.tree->as<double>();
  if (real != nullptr && *real == std::trunc(*real) && std::abs(*real) <= 0x1p53 &&
      std::in_range<Integer>(static_cast<std::int64_t>(*real))) {
    return static_cast<Integer>(*real);
  }
  place.refuse(fmt::format("a whole number from {} to {}", std::numeric_limits<Integer>::min(),
                           std::numeric_limits<Integer>::max()));
}

Verdict read_verdict(const Place& place) {
  const auto* text = place.tree->as<std::string>();
  for (const Verdict verdict : {Verdict::holds, Verdict::violated, Verdict::inconclusive, Verdict::skipped}) {
    if (text != nullptr && *text == to_string(verdict)) return verdict;
  }
  place.refuse("holds, violated, inconclusive or skipped");
}

void require_one_length(const Place& place, std::string_view names, std::size_t a, std::size_t b,
                        std::size_t c) {
  if (a == b && b == c) return;
  place.fail(fmt::format("{} must have one length, but have {}, {} and {} entries", names, a, b, c));
}

/// What an object must meet beyond the types of its members.
template <class T>
void complete(const Place& /*place*/, T& /*value*/) {}

void complete(const Place& place, Rate& rate) {
  if (place.member("iterations") == nullptr) {
    rate.iterations.resize(rate.observed.size());
    std::iota(rate.iterations.begin(), rate.iterations.end(), 0.0);
  }
  require_one_length(place, R"("iterations", "observed" and "bound")", rate.iterations.size(),
                     rate.observed.size(), rate.bound.size());
  if (rate.exact.size() == rate.exact_iterations.size()) return;
  place.fail(fmt::format(R"("exact_iterations" and "exact" must have one length, but have {} and {} entries)",
                         rate.exact_iterations.size(), rate.exact.size()));
}

void complete(const Place& place, Tuning& tuning) {
  require_one_length(place, R"("values", "bounds" and "proved")", tuning.values.size(), tuning.bounds.size(),
                     tuning.proved.size());
}

void complete(const Place& place, StepSweep& sweep) {
  require_one_length(place, R"("values", "iterations" and "outcomes")", sweep.values.size(),
                     sweep.iterations.size(), sweep.outcomes.size());
}

void complete(const Place& place, IteratePath& path) {
  require_one_length(place, R"("iterations", "x" and "y")", path.iterations.size(), path.x.size(),
                     path.y.size());
}

void complete(const Place& place, History& history) {
  require_one_length(place, R"("iterations", "seconds" and "residual")", history.iterations.size(),
                     history.seconds.size(), history.residual.size());
  if (history.oracle_calls.empty()) return;
  require_one_length(place, R"("iterations", "oracle_calls" and "residual")", history.iterations.size(),
                     history.oracle_calls.size(), history.residual.size());
}

template <class T>
T read_value(const Place& place);

/// Returns whether the object has any of the owner's members.
template <class Owner>
bool read_members(const Place& place, Owner& owner) {
  bool any = false;
  for_each_field<Owner>([&]<class Member, Storage How>(const Field<Owner, Member, How>& field) {
    if constexpr (How == Storage::flattened) {
      typename Member::value_type inner;
      if (!read_members(place, inner)) return;
      owner.*field.member = std::move(inner);
      any = true;
    } else if (const JsonTree* member = place.member(field.name)) {
      owner.*field.member = read_value<Member>(place.at(*member, field.name));
      any = true;
    } else if (How == Storage::required) {
      place.fail(fmt::format(R"(this element of "{}" lacks "{}")", place.name, field.name));
    }
  });
  return any;
}

std::vector<Quantity> read_quantities(const Place& place) {
  std::vector<Quantity> quantities;
  for (const JsonMember& member : place.expect<JsonTree::Object>("an object of values by name")) {
    const Place inner = place.at(member.tree, member.name);
    if (member.tree.as<JsonTree::Array>() != nullptr) {
      quantities.push_back({member.name, read_value<std::vector<double>>(inner)});
    } else {
      quantities.push_back({member.name, read_number(inner)});
    }
  }
  return quantities;
}

template <class T>
T read_value(const Place& place) {
  if constexpr (std::is_same_v<T, bool>) {
    return place.expect<bool>("true or false");
  } else if constexpr (std::is_same_v<T, std::string>) {
    return place.expect<std::string>("a string");
  } else if constexpr (std::is_same_v<T, double>) {
    return read_number(place);
  } else if constexpr (std::is_integral_v<T>) {
    return read_integer<T>(place);
  } else if constexpr (std::is_same_v<T, Verdict>) {
    return read_verdict(place);
  } else if constexpr (std::is_same_v<T, std::vector<Quantity>>) {
    return read_quantities(place);
  } else if constexpr (is_optional<T>) {
    return read_value<typename T::value_type>(place);
  } else if constexpr (is_vector<T>) {
    T items;
    for (const JsonTree& item : place.expect<JsonTree::Array>("an array")) {
      items.push_back(read_value<typename T::value_type>(place.at(item, place.name)));
    }
    return items;
  } else {
    if (place.tree->as<JsonTree::Object>() == nullptr) place.refuse("an object");
    T owner;
    read_members(place, owner);
    complete(place, owner);
    return owner;
  }
}

void require_known_format(const Place& root) {
  const JsonTree* member = root.member("format");
  if (member == nullptr) {
    root.fail(R"(this is not a result document: it lacks "format"; --json writes one)");
  }
  const Place place = root.at(*member, "format");
  const auto format = read_integer<std::int64_t>(place);
  if (format < 1) place.refuse("a format: they count from 1");
  if (format > document_format) {
    place.fail(
        fmt::format("the document has format {}, and firmly {} reads up to format {}; use a later release",
                    format, FIRMLY_VERSION, document_format));
  }
}

}  // namespace
}  // namespace detail

Document parse_document(std::string_view text, std::string_view source_name) {
  const detail::JsonTree tree = detail::parse_json_tree(text, source_name);
  const detail::Place root{&tree, source_name, "the document"};
  detail::require_known_format(root);
  return detail::read_value<Document>(root);
}

}  // namespace firmly
