#pragma once

#include <firmly/reports/document.hpp>
#include <firmly/reports/plot/figure.hpp>

namespace firmly::detail {

/// The position of the reading that gives the run its tightness.
std::optional<std::size_t> tightest_point(const Rate& rate);

/// One run beside its bound and its fit, on the axes that make the fit straight.
Figure rate_figure(const Rate& rate);

/// For each problem and quantity that several methods share, their runs in one figure. The most shared come
/// first.
std::vector<Figure> side_by_side_figures(const std::vector<Rate>& rates);

}  // namespace firmly::detail
