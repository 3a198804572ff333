#include "clients/cli/framework/help.h"

#include <algorithm>
#include <array>
#include <map>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace rejig::cli {
namespace {

constexpr size_t kHelpWidth = 80;
constexpr size_t kHelpIndent = 26;

// Indexed by Section.
constexpr std::array kHeadings = {"With files, and no daemon", "Running the floor",
                                  "Asking the floor", "Administration"};

// Continues `line` with the text, and breaks it into lines that start at column `indent`.
std::string Wrapped(std::string line, absl::string_view text, size_t indent) {
  std::string lines;
  for (const absl::string_view word : absl::StrSplit(text, ' ', absl::SkipEmpty())) {
    if (line.size() > indent && line.size() + 1 + word.size() > kHelpWidth) {
      absl::StrAppend(&lines, line, "\n");
      line.clear();
    }
    line.resize(line.size() > indent ? line.size() + 1 : indent, ' ');
    absl::StrAppend(&line, word);
  }
  return absl::StrCat(lines, line, "\n");
}

std::string HelpEntry(absl::string_view term, absl::string_view text) {
  const std::string line = absl::StrCat("  ", term);
  if (line.size() + 2 <= kHelpIndent) return Wrapped(line, text, kHelpIndent);
  return absl::StrCat(line, "\n", Wrapped("", text, kHelpIndent));
}

std::string Spelling(const Flag& flag) {
  if (flag.names.empty()) return absl::StrCat(flag.value_name, flag.repeatable ? "..." : "");
  return absl::StrCat(absl::StrReplaceAll(flag.names, {{",", ", "}}),
                      flag.value_name.empty() ? "" : " ", flag.value_name);
}

std::string UsageLine(const CommandInfo& info, const Flags& flags) {
  std::string usage = absl::StrCat("Usage: rejig ", info.name);
  for (const Flag& flag : flags.all()) {
    if (flag.required) {
      absl::StrAppend(&usage, " ", flag.names.substr(0, flag.names.find(',')),
                      flag.names.empty() ? Spelling(flag) : " " + flag.value_name);
    } else if (flag.names.empty()) {
      absl::StrAppend(&usage, " [", Spelling(flag), "]");
    }
  }
  return usage + " [FLAGS]\n";
}

}  // namespace

std::string CommandList(absl::string_view group) {
  const std::string prefix = group.empty() ? "" : absl::StrCat(group, " ");
  std::map<Section, std::map<absl::string_view, absl::string_view>> sections;
  for (const auto& [info, make] : Registry()) {
    if (absl::StartsWith(info.name, prefix)) sections[info.section][info.name] = info.summary;
  }
  std::string text = absl::StrCat("Usage: rejig ", prefix, "COMMAND [ARGUMENTS] [FLAGS]\n");
  for (const auto& [section, commands] : sections) {
    absl::StrAppend(&text, "\n", kHeadings.at(static_cast<size_t>(section)), ":\n");
    for (const auto& [name, summary] : commands) text += HelpEntry(name, summary);
  }
  return text +
         "\nEach command has --help. Exit codes: 0 success, 1 refusal, 2 wrong command line.\n";
}

std::string CommandHelp(const CommandInfo& info, const Flags& flags) {
  std::string text = absl::StrCat(info.summary, ".\n\n", UsageLine(info, flags), "\n");
  for (const absl::string_view paragraph : absl::StrSplit(info.details, '\n', absl::SkipEmpty())) {
    absl::StrAppend(&text, Wrapped("", paragraph, 0), "\n");
  }
  for (const Flag& flag : flags.all()) {
    const std::string& variable = flag.environment_variable;
    text += HelpEntry(Spelling(flag),
                      variable.empty() ? flag.help : absl::StrCat(flag.help, " [$", variable, "]"));
  }
  text += HelpEntry("-h, --help", "Show this help");
  if (!info.examples.empty()) text += "\nExamples:\n";
  for (const absl::string_view example : absl::StrSplit(info.examples, '\n', absl::SkipEmpty())) {
    absl::StrAppend(&text, "  ", example, "\n");
  }
  return text;
}

}  // namespace rejig::cli
