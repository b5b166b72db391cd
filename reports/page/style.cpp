#include <firmly/reports/page/page.hpp>

namespace firmly::detail {

std::string_view page_style() {
  return R"css(
:root { --ink: #1c1c1c; --faint: #666; --rule: #ddd; --good: #00649d; --bad: #b84300; --doubtful: #8a6100;
  --sans: Helvetica, Arial, sans-serif; --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
  --figure: 344px; color-scheme: light; }
* { box-sizing: border-box; }
body { max-width: 1120px; margin: 0 auto; padding: 40px 20px 64px; color: var(--ink); background: #fff;
  font: 17px/1.5 Charter, "Bitstream Charter", Cambria, Georgia, serif; overflow-wrap: break-word;
  -webkit-text-size-adjust: 100%; }
h1 { font-size: 1.9em; line-height: 1.2; margin: 0 0 .5em; }
h2 { font-size: 1.3em; margin: 2em 0 .6em; padding-bottom: .2em; border-bottom: 1px solid var(--ink); }
h3 { font: bold 15px/1.4 var(--sans); margin: 0 0 .3em; }
section > h3 { margin-top: 1.8em; }
p { max-width: 48em; margin: .5em 0; }
a { color: var(--good); }
code, .code { font: 13px/1.6 var(--mono); }
.good { color: var(--good); }
.bad { color: var(--bad); font-weight: bold; }
.doubtful { color: var(--doubtful); }
.excused, .finding.excused h3 { color: #8a3f6b; }
.finding.excused { color: inherit; border-color: #cc79a7; }
.faint { color: var(--faint); }
.run, nav, .key, summary { font: 14px/1.5 var(--sans); }
.run { color: var(--faint); max-width: none; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-top: 14px; }

.finding { margin: 18px 0; padding: 2px 0 2px 16px; border-left: 3px solid #d55e00; }
.finding h3 { color: var(--bad); }
.statement, .lines, dd { white-space: pre-wrap; }
.statement, .lines { margin: .2em 0 .4em; }
dl { display: grid; grid-template-columns: 5.6em minmax(0, 1fr); gap: 2px 10px; align-items: baseline;
  margin: 2px 0; font: 14px/1.5 var(--sans); }
dt { color: var(--faint); }
dd { margin: 0; }
.quantities { display: flex; flex-wrap: wrap; gap: 0 2em; }
.quantities code { min-width: 0; }

details { margin: 8px 0; min-width: 0; }
details details { margin: 4px 0 4px 18px; }
summary { cursor: pointer; }
.plots > summary { font-weight: bold; font-size: 15px; margin-top: 8px; }
[id^="subject-"] { scroll-margin-top: 48px; }
.scroll { overflow-x: auto; margin: 10px 0 16px; }
table { font: 13.5px/1.4 var(--sans); font-variant-numeric: tabular-nums; }
.data { border-collapse: collapse; border-top: 1.5px solid var(--ink); border-bottom: 1.5px solid var(--ink); }
.data th, .data td { padding: 3px 10px; text-align: left; vertical-align: baseline; white-space: pre; }
.data th { border-bottom: 1px solid var(--ink); }
.data .number { text-align: right; }
.data .prose { white-space: pre-wrap; min-width: 18em; }
.bar { display: inline-block; width: 64px; height: 8px; margin-left: 8px; background: #eee; }
.bar i { display: block; height: 100%; background: currentColor; opacity: .75; }

.key { display: flex; flex-wrap: wrap; gap: 4px 22px; max-width: none; margin: 14px 0; font-size: 13px; }
.key i { display: inline-block; width: 17px; margin-right: 6px; font: 11px/17px var(--sans); text-align: center; }
.grid { --cell: 20px; border-spacing: 1px; font-size: 12.5px; line-height: 1; }
.grid.dense { --cell: 12px; font-size: 11px; }
.grid th { padding: 0; font-weight: normal; white-space: nowrap; }
.grid thead th { vertical-align: bottom; padding-bottom: 5px; }
.grid thead span { display: inline-block; writing-mode: vertical-rl; transform: rotate(180deg); vertical-align: bottom; }
.grid tr > :first-child { position: sticky; left: 0; z-index: 1; padding-right: 8px; text-align: right; background: #fff; }
.grid a { color: inherit; text-decoration: none; }
.grid tr:hover a { text-decoration: underline; }
.grid td { width: var(--cell); min-width: var(--cell); height: calc(var(--cell) / 2 + 9px); padding: 0;
  font-size: .82em; text-align: center; background: #fafafa; }
.grid td.good, .key .good { background: #cfe4f2; }
.grid td.bad, .key .bad { background: #c94f00; color: #fff; }
.grid td.doubtful, .key .doubtful { background: #f7dc7a; color: var(--ink); font-weight: bold; }
.grid td.excused, .key .excused { background: #ebc9dc; color: var(--ink); font-weight: bold; }
.grid td.faint, .key .faint { background: #f0f0f0; color: #999; }

.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: 0 24px; }
.pair > * { min-width: 0; }
.groups, .figures { display: flex; flex-wrap: wrap; gap: 0 24px; align-items: flex-start; }
.groups > details { max-width: 100%; min-width: min(var(--figure), 100%); margin: 2px 0; }
.pair { --figure: 484px; column-gap: 48px; }
.wide { --figure: 720px; }
.runs .data th, .runs .data td { padding: 2px 6px; font-size: 12px; }
figure { width: var(--figure); max-width: 100%; margin: 8px 0 14px; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { margin-top: 4px; font-size: 13.5px; line-height: 1.4; }
figcaption b { display: block; }
.save { font: 11px var(--sans); white-space: nowrap; }
.save a { margin-right: 3px; }

@media screen and (max-width: 600px) {
  :root { --figure: 100vw; }
  body { padding: 20px 14px 40px; font-size: 16px; }
  h1 { font-size: 1.5em; }
  .finding { padding-left: 10px; }
  .grid a { display: block; max-width: 32vw; margin-left: auto; overflow: hidden; text-overflow: ellipsis; line-height: 1.2; }
}
@page { margin: 16mm; }
@media print {
  :root { --figure: 262px; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { max-width: none; padding: 0; zoom: .78; }
  nav, .save, details:not([open]) { display: none; }
  summary { list-style: none; }
  h2, h3, summary { break-after: avoid; }
  figure, tr, .finding, .grid, .groups > details { break-inside: avoid; }
  .pair { --figure: 46%; }
  .scroll { overflow: visible; }
  .data th, .data td { padding: 2px 5px; font-size: 12px; }
  .bar { width: 36px; }
  figcaption { font-size: 12px; }
  #further-runs:not(:has([open])) { display: none; }
  .grid.dense { zoom: .8; }
}
)css";
}

std::string_view page_script() {
  return R"js(
for (const link of document.querySelectorAll("a[data-svg]")) {
  link.addEventListener("click", () => {
    const svg = new XMLSerializer().serializeToString(link.closest("figure").querySelector("svg"));
    link.href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(svg);
  });
}
for (const link of document.querySelectorAll(".grid a")) {
  link.addEventListener("click", () => {
    for (let node = document.querySelector(link.hash); node; node = node.parentElement) {
      if (node.tagName === "DETAILS") node.open = true;
    }
  });
}
// Paper gets every gallery of figures; other folds print only if they are open.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll(".plots:not([open])")];
  for (const fold of unfolded) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of unfolded) fold.open = false;
});
)js";
}

}  // namespace firmly::detail
