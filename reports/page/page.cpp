#include <fmt/format.h>

#include <array>
#include <firmly/reports/numbers.hpp>
#include <firmly/reports/page/page.hpp>
#include <firmly/reports/text.hpp>

namespace firmly::detail {
namespace {

std::string class_attribute(std::string_view css_class) {
  return css_class.empty() ? "" : fmt::format(R"( class="{}")", css_class);
}

bool is_ascii_alphanumeric(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    if (is_ascii_alphanumeric(c) || std::string_view(",.-").find(c) != std::string_view::npos) {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return encoded;
}

std::string file_stem(std::size_t number, std::string_view title) {
  std::string stem = fmt::format("figure-{}-", number);
  for (const char c : title.substr(0, 80)) {
    if (is_ascii_alphanumeric(c) || stem.back() != '-') stem += is_ascii_alphanumeric(c) ? c : '-';
  }
  if (stem.back() == '-') stem.pop_back();
  return stem;
}

}  // namespace

void Page::gallery(const std::vector<Figure>& figures, std::size_t shown, std::string_view noun) {
  const auto add = [&](std::size_t first, std::size_t end) {
    const auto row = open("div", "figures");
    for (std::size_t i = first; i < end; ++i) figure(figures[i]);
  };
  add(0, std::min(figures.size(), shown));
  if (figures.size() <= shown) return;
  const auto folded = fold(counted(static_cast<std::int64_t>(figures.size() - shown), noun), false, "plots");
  add(shown, figures.size());
}

Page page_of(const Document& document) {
  Page page;
  for (const auto add :
       {add_findings, add_verdicts, add_false_claims, add_mutations, add_profiles, add_rates, add_sweeps,
        add_paths, add_worst_cases, add_solutions, add_kernels, add_further_runs, add_catalogue}) {
    add(page, document);
  }
  return page;
}

std::string_view css_class_of(Tone tone) {
  constexpr std::array classes{"", "good", "bad", "doubtful", "faint", "excused"};  // In the order of Tone.
  return classes.at(static_cast<std::size_t>(tone));
}

Page::Scope Page::open(std::string_view tag, std::string_view css_class) {
  body_ += fmt::format("<{}{}>", tag, class_attribute(css_class));
  return {*this, tag};
}

Page::Scope Page::section(std::string_view id, std::string_view title) {
  contents_ += fmt::format(R"(<a href="#{}">{}</a>)", id, escape_markup(title));
  body_ += fmt::format(R"(<section id="{}">)", id);
  element("h2", title);
  return {*this, "section"};
}

Page::Scope Page::fold(std::string_view summary, bool is_open, std::string_view css_class) {
  body_ += fmt::format("<details{}{}>", class_attribute(css_class), is_open ? " open" : "");
  element("summary", summary);
  return {*this, "details"};
}

void Page::element(std::string_view tag, std::string_view text, std::string_view css_class) {
  body_ += fmt::format("<{0}{1}>{2}</{0}>", tag, class_attribute(css_class), escape_markup(text));
}

void Page::table(const Table& table) {
  if (table.rows.empty()) return;
  const auto scroller = open("div", "scroll");
  const auto whole = open("table", "data");
  {
    const auto head = open("thead");
    const auto line = open("tr");
    for (const Column& column : table.columns) element("th", column.title, column.numeric ? "number" : "");
  }
  for (const auto& row : table.rows) {
    const auto line = open("tr");
    for (std::size_t i = 0; i < row.size(); ++i) {
      constexpr std::size_t longest_unbroken = 40;
      std::string classes(css_class_of(row[i].tone));
      if (table.columns[i].numeric) classes += " number";
      if (display_width(row[i].text) > longest_unbroken) classes += " prose";
      body_ += fmt::format("<td{}>{}", class_attribute(classes), escape_markup(row[i].text));
      if (const double share = row[i].share; share >= 0) {
        body_ += fmt::format(R"(<span class="bar"><i style="width:{:.1f}%"></i></span>)",
                             100 * std::min(share, 1.0));
      }
      body_ += "</td>";
    }
  }
}

void Page::table(std::string_view summary, const Table& table) {
  constexpr std::size_t most_rows_shown = 16;
  const auto folded = fold(summary, table.rows.size() <= most_rows_shown);
  this->table(table);
}

void Page::figure(const Figure& figure) {
  const std::size_t number = figures_.size() + 1;
  figures_.push_back({file_stem(number, figure.title), to_svg(figure), figure_csv(figure)});
  const FigureFiles& files = figures_.back();
  const auto whole = open("figure");
  body_ += files.svg;
  const auto caption = open("figcaption");
  element("b", fmt::format("Figure {}. {}.", number, figure.title));
  body_ += escape_markup(fmt::format(" {} {} ", figure.caption, off_scale_note(figure)));
  body_ += fmt::format(R"(<span class="save"><a href="#" download="{0}.svg" data-svg>SVG</a> )"
                       R"(<a download="{0}.csv" href="data:text/csv;charset=utf-8,{1}">CSV</a></span>)",
                       files.stem, percent_encoded(files.csv));
}

}  // namespace firmly::detail
