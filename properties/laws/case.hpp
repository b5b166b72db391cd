#pragma once

#include <firmly/properties/laws/bounded.hpp>

#include <array>
#include <string_view>

namespace firmly::detail {

/// The inputs of one trial of a law. Only those that the law names are drawn, shrunk and shown.
struct Case {
  Point x, y, z;          ///< Exact points; y is often close to x.
  Point v;                ///< In the output space of a linear map.
  double step = 1;        ///< t.
  double other_step = 1;  ///< s.
  double weight = 0.5;    ///< w in (0, 1), often very small.
};

template <class Value>
struct CaseField {
  std::string_view name;
  Value Case::*member;
};

inline constexpr std::array<CaseField<Point>, 4> case_vectors{
    {{"x", &Case::x}, {"y", &Case::y}, {"z", &Case::z}, {"v", &Case::v}}};
inline constexpr std::array<CaseField<double>, 3> case_numbers{
    {{"step", &Case::step}, {"other_step", &Case::other_step}, {"weight", &Case::weight}}};

/// The members of a `Case` that a law reads.
class Inputs {
 public:
  Inputs() = default;
  /// Their names with spaces between, as in "x y step".
  Inputs(const char* names);

  bool has(Point Case::*member) const { return (bits_ & bit(case_vectors, member)) != 0; }
  bool has(double Case::*member) const { return (bits_ & number_bit(member)) != 0; }
  void drop(Point Case::*member) { bits_ &= ~bit(case_vectors, member); }
  void drop(double Case::*member) { bits_ &= ~number_bit(member); }
  bool empty() const { return bits_ == 0; }

  /// The inputs of this case, by name.
  std::vector<Quantity> quantities(const Case& c) const;

 private:
  template <class Fields, class Member>
  static unsigned bit(const Fields& fields, Member member) {
    unsigned place = 0;
    while (fields[place].member != member) ++place;
    return 1U << place;
  }
  static unsigned number_bit(double Case::*member) {
    return bit(case_numbers, member) << case_vectors.size();
  }

  unsigned bits_ = 0;
};

Quantity to_quantity(std::string_view name, const Point& point);

}  // namespace firmly::detail
