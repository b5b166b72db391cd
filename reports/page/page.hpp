#pragma once

#include <firmly/reports/document.hpp>
#include <firmly/reports/plot/figure.hpp>
#include <firmly/reports/tables.hpp>

namespace firmly::detail {

/// A figure as the files that save it.
struct FigureFiles {
  std::string stem;  ///< Its number and its title, in ASCII letters, digits and hyphens.
  std::string svg;
  std::string csv;
};

/// The body of the page while it is written. It numbers the figures and lists the sections.
class Page {
 public:
  /// Closes an element when it goes out of scope.
  class [[nodiscard]] Scope {
   public:
    Scope(Page& page, std::string_view tag) : page_(&page), tag_(tag) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { page_->markup("</" + tag_ + ">\n"); }

   private:
    Page* page_;
    std::string tag_;
  };

  /// The one way to add what is not escaped.
  void markup(std::string_view html) { body_ += html; }

  Scope open(std::string_view tag, std::string_view css_class = {});
  Scope section(std::string_view id, std::string_view title);
  Scope fold(std::string_view summary, bool is_open = false, std::string_view css_class = {});

  void element(std::string_view tag, std::string_view text, std::string_view css_class = {});
  void table(const Table& table);

  /// A table that is folded away if it is long.
  void table(std::string_view summary, const Table& table);

  /// With its number, its caption, and links that save it.
  void figure(const Figure& figure);

  /// Figures side by side. Those after the first `shown` fold away, counted by the noun.
  void gallery(const std::vector<Figure>& figures, std::size_t shown, std::string_view noun);

  [[nodiscard]] const std::vector<FigureFiles>& figures() const { return figures_; }
  [[nodiscard]] const std::string& body() const { return body_; }
  [[nodiscard]] const std::string& contents() const { return contents_; }

 private:
  std::string body_;
  std::string contents_;
  std::vector<FigureFiles> figures_;
};

std::string_view css_class_of(Tone tone);

/// All the sections.
Page page_of(const Document& document);

// Each section adds nothing where the document has nothing for it.
void add_findings(Page& page, const Document& document);
void add_verdicts(Page& page, const Document& document);
void add_false_claims(Page& page, const Document& document);
void add_mutations(Page& page, const Document& document);
void add_profiles(Page& page, const Document& document);
void add_rates(Page& page, const Document& document);
void add_sweeps(Page& page, const Document& document);
void add_paths(Page& page, const Document& document);
void add_worst_cases(Page& page, const Document& document);
void add_solutions(Page& page, const Document& document);
void add_kernels(Page& page, const Document& document);
void add_further_runs(Page& page, const Document& document);
void add_catalogue(Page& page, const Document& document);

/// Whether the check is a false claim or the corrected form of one. Those have a section of their own.
bool is_about_a_false_claim(const Check& check);

/// The statement of a check and its counterexample.
void add_evidence(Page& page, const Check& check);

/// The starts and the instance of a worst case.
void add_counterexample(Page& page, const WorstCase& row);

std::string_view page_style();
std::string_view page_script();

}  // namespace firmly::detail
