#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/formats/export/export.h"

namespace rejig::sheets {
namespace {

// Quotes the text for Graphviz. Different texts stay different, and none can end its quotes early.
std::string DotString(absl::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    if (c == '\n') {
      quoted += "\\n";
    } else if (c == '&' || static_cast<unsigned char>(c) < ' ') {
      // Graphviz reads entities in labels.
      absl::StrAppendFormat(&quoted, "&#%d;", c);
    } else {
      quoted += c;
    }
  }
  return quoted + '"';
}

}  // namespace

std::string PrecedenceDot(const v1::Product& product) {
  std::string dot =
      absl::StrCat("digraph ", DotString(product.id()), " {\n  rankdir=LR;\n  node [shape=box];\n");
  for (const v1::Part& part : product.parts()) {
    const std::string label =
        part.name().empty() ? part.id() : absl::StrCat(part.id(), "\n", part.name());
    absl::StrAppend(&dot, "  ", DotString(part.id()), " [label=", DotString(label),
                    part.id() == product.base_part() ? ", style=bold" : "", "];\n");
  }
  for (const v1::Part& part : product.parts()) {
    const auto add_arrow = [&](const std::string& from, const std::string& style) {
      absl::StrAppend(&dot, "  ", DotString(from), " -> ", DotString(part.id()), style, ";\n");
    };
    for (const std::string& earlier : part.after()) add_arrow(earlier, "");
    for (int group = 0; group < part.located_by_size(); ++group) {
      for (const std::string& locator : part.located_by(group).parts()) {
        add_arrow(locator, absl::StrCat(" [style=dashed, label=\"group ", group + 1, "\"]"));
      }
    }
  }
  return dot + "}\n";
}

}  // namespace rejig::sheets
