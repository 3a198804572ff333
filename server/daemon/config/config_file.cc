#include "server/daemon/config/config_file.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/formats/text.h"
#include "engine/model/status_macros.h"

namespace rejig {

absl::StatusOr<std::vector<ConfigLine>> ParseConfig(absl::string_view bytes) {
  const std::string marked = MarkedEncoding(bytes);
  REJIG_ASSIGN_OR_RETURN(std::string text, Decode(bytes, marked.empty() ? "UTF-8" : marked));
  absl::StrReplaceAll({{"\r\n", "\n"}, {"\r", "\n"}, {"\t", " "}, {"\u00a0", " "}}, &text);
  std::vector<ConfigLine> lines;
  int number = 0;
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line[0] == '#') continue;
    const auto fault = [&](const char* cause) {
      return absl::InvalidArgumentError(absl::StrCat("line ", number, ": ", cause));
    };
    const size_t sign = line.find('=');
    if (sign == absl::string_view::npos) return fault("expected name = value");
    absl::string_view value = absl::StripAsciiWhitespace(line.substr(sign + 1));
    if (const absl::string_view quote = value.substr(0, 1); quote == "\"" || quote == "'") {
      const size_t end = value.find(quote, 1);
      if (end == absl::string_view::npos) return fault("the quote is not closed");
      const absl::string_view rest = absl::StripAsciiWhitespace(value.substr(end + 1));
      if (!rest.empty() && rest[0] != '#') return fault("only a comment may follow the quotes");
      value = value.substr(1, end - 1);
    } else {
      value = absl::StripAsciiWhitespace(value.substr(0, value.find(" #")));
    }
    if (value.empty()) return fault("the value is missing");
    lines.push_back({number, std::string(absl::StripAsciiWhitespace(line.substr(0, sign))),
                     std::string(value)});
  }
  return lines;
}

}  // namespace rejig
