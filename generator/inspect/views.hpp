// The formats of `xklt inspect`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspect/document.hpp"
#include "inspect/inspection.hpp"

namespace xklt {

/// SVG images.
struct Figures {
  std::optional<std::string> flow_graph;  ///< Nothing where Graphviz is missing.
  std::vector<std::string> rows;
  std::string variances;
  std::vector<std::string> gains;
};

/// Beyond this length, the flow graph has one box for each stage.
inline constexpr int longest_drawn = 32;
inline constexpr int most_plotted_rows = 16;

/// Of a whole file.
std::string title(const std::vector<Inspection>& inspections);

void write_article(Document& document, const Inspection& inspection,
                   const std::optional<Figures>& figures);

/// Longer lists keep their first two members and their last.
Texts shortened(const Texts& list, std::size_t most = 6);

inline std::string math(const std::string& expression) { return "$" + expression + "$"; }

/// The sentence that gives the number of digits.
std::string decimals(const Subject& subject);

/// The letter with the subscript of a parity, such as "K_s".
std::string marked(const char* letter, Parity parity);

/// Words for an article: "At this $rho$" or the like, and the symbol of Source::kept_end.
const char* at_these_values(const Source& source);
const char* kept_end_name(const Source& source);

/// The parts of an article on the blocks and their roots, and on the inner transforms' roots.
void write_roots(Document& document, const Inspection& inspection);
void write_inner_roots(Document& document, const Inspection& inspection);

/// The part on the kernel that the flags ask for, and on its operations.
void write_kernel(Document& document, const Inspection& inspection);

/// The parts of an article that differ for a source with a covariance of its own.
void write_given_source(Document& document, const Inspection& inspection);
void write_given_blocks(Document& document, const Inspection& inspection);
void write_given_variances(Document& document, const Inspection& inspection);
void write_given_gains(Document& document, const Inspection& inspection);

/// One object, or a list of them for several lengths.
std::string json_text(const std::vector<Inspection>& inspections);

/// Whether the flow graph of these stages has room for its weights.
bool shows_weights(const Source& source, const Factorization& product);

/// The signal-flow graph in Graphviz's language.
std::string flow_graph(const Subject& subject);

/// The kernel's graph in both directions, as a line for each constant, node and output.
std::string graph_dump(const Subject& subject);

/// The same nodes with their loads and stores, in the order in which the emitted code has them.
std::string schedule_dump(const Subject& subject);

/// All but the flow graph. Free ends have rows alone.
Figures plots(const Source& source);

}  // namespace xklt
