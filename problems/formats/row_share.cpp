#include <firmly/problems/formats/row_share.hpp>
#include <firmly/theory/require.hpp>

namespace firmly::detail {

std::pair<Index, Index> RowShare::own_rows(Index agents, Index all_rows) const {
  require(all_rows >= agents, "{} samples are too few for {} agents, each of which needs one", all_rows,
          agents);
  return {first_row(first_agent(agents), agents, all_rows), first_row(end_agent(agents), agents, all_rows)};
}

double RowShare::total(double own) const {
  if (sum) sum({&own, 1});
  return own;
}

Vector RowShare::totals(Vector own) const {
  if (sum) sum({own.data(), static_cast<std::size_t>(own.size())});
  return own;
}

double RowShare::largest(double own) const {
  if (greatest) greatest({&own, 1});
  return own;
}

Vector RowShare::each_largest(Vector own) const {
  if (greatest) greatest({own.data(), static_cast<std::size_t>(own.size())});
  return own;
}

}  // namespace firmly::detail
