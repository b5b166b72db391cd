#include <firmly/reports/fields.hpp>
#include <firmly/reports/json.hpp>
#include <firmly/reports/json_tree.hpp>

namespace firmly {
namespace detail {
namespace {

template <class T>
JsonTree tree_of(const T& value);

template <class Owner>
void append_members(JsonTree::Object& object, const Owner& owner) {
  for_each_field<Owner>([&]<class Member, Storage How>(const Field<Owner, Member, How>& field) {
    const Member& value = owner.*field.member;
    if constexpr (How == Storage::flattened) {
      if (value) append_members(object, *value);
    } else if constexpr (How == Storage::if_set) {
      if (value != Member{}) object.push_back({std::string(field.name), tree_of(value)});
    } else {
      object.push_back({std::string(field.name), tree_of(value)});
    }
  });
}

JsonTree tree_of_quantities(const std::vector<Quantity>& quantities) {
  JsonTree::Object object;
  for (const Quantity& quantity : quantities) {
    object.push_back(
        {quantity.name, std::visit([](const auto& value) { return tree_of(value); }, quantity.value)});
  }
  return {std::move(object)};
}

template <class T>
JsonTree tree_of(const T& value) {
  if constexpr (std::is_same_v<T, Verdict>) {
    return {std::string(to_string(value))};
  } else if constexpr (std::is_same_v<T, int>) {
    return {std::int64_t{value}};
  } else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
    return {value};
  } else if constexpr (std::is_same_v<T, std::vector<Quantity>>) {
    return tree_of_quantities(value);
  } else if constexpr (is_optional<T>) {
    return value ? tree_of(*value) : JsonTree{};
  } else if constexpr (is_vector<T>) {
    JsonTree::Array array;
    array.reserve(value.size());
    for (const auto& item : value) array.push_back(tree_of(item));
    return {std::move(array)};
  } else {
    JsonTree::Object object;
    append_members(object, value);
    return {std::move(object)};
  }
}

}  // namespace

JsonTree to_json_tree(const Document& document) {
  JsonTree::Object object;
  object.push_back({"format", {document_format}});
  append_members(object, document);
  return {std::move(object)};
}

}  // namespace detail

std::string to_json(const Document& document) {
  return detail::indented_json(detail::to_json_tree(document));
}

}  // namespace firmly
