// The registry: FIRMLY_ENTRY(x), in the list of its folder, enters what detail::x_entry() returns.

#include <firmly/theory/functions/entries.inc>
#include <firmly/theory/sets/entries.inc>
#include <firmly/theory/operators/entries.inc>
#include <firmly/theory/function_rules/entries.inc>
#include <firmly/theory/set_rules/entries.inc>
#include <firmly/theory/operator_rules/entries.inc>
#include <firmly/theory/maps/entries.inc>
#include <firmly/theory/linear_maps/entries.inc>
