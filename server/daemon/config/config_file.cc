#include "server/daemon/config/config_file.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "engine/base/status_macros.h"
#include "engine/formats/text.h"

namespace rejig {
namespace {

absl::StatusOr<ConfigLine> ParseSetting(absl::string_view line, int number) {
  const size_t sign = line.find('=');
  if (sign == absl::string_view::npos) return absl::InvalidArgumentError("expected name = value");
  absl::string_view value = absl::StripAsciiWhitespace(line.substr(sign + 1));
  if (const absl::string_view quote = value.substr(0, 1); quote == "\"" || quote == "'") {
    const size_t end = value.find(quote, 1);
    if (end == absl::string_view::npos)
      return absl::InvalidArgumentError("the quote is not closed");
    const absl::string_view rest = absl::StripAsciiWhitespace(value.substr(end + 1));
    if (!rest.empty() && rest[0] != '#')
      return absl::InvalidArgumentError("only a comment may follow the quotes");
    value = value.substr(1, end - 1);
  } else {
    value = absl::StripAsciiWhitespace(value.substr(0, value.find(" #")));
  }
  if (value.empty()) return absl::InvalidArgumentError("the value is missing");
  return ConfigLine{number, std::string(absl::StripAsciiWhitespace(line.substr(0, sign))),
                    std::string(value)};
}

absl::StatusOr<sensors::Sensor> ParseHeading(absl::string_view line) {
  // A # inside the brackets belongs to the resource's id.
  line = absl::StripAsciiWhitespace(line.substr(0, line.find('#', line.find(']'))));
  const bool closed = absl::ConsumeSuffix(&line, "]");
  line = absl::StripAsciiWhitespace(line.substr(1));
  if (!closed || !absl::ConsumePrefix(&line, "sensor "))
    return absl::InvalidArgumentError("expected [sensor RESOURCE]");
  line = absl::StripAsciiWhitespace(line);
  if (line.size() >= 2 && line.front() == line.back() && (line[0] == '"' || line[0] == '\''))
    line = line.substr(1, line.size() - 2);
  return sensors::Sensor::For(std::string(line));
}

absl::Status AddLine(absl::string_view line, int number, Config& config) {
  if (line[0] == '[') {
    REJIG_ASSIGN_OR_RETURN(config.sensors.emplace_back(), ParseHeading(line));
    return absl::OkStatus();
  }
  REJIG_ASSIGN_OR_RETURN(ConfigLine setting, ParseSetting(line, number));
  if (!config.sensors.empty()) return config.sensors.back().Set(setting.name, setting.value);
  config.lines.push_back(std::move(setting));
  return absl::OkStatus();
}

absl::Status AtLine(int number, const absl::Status& status) {
  if (status.ok()) return status;
  return absl::InvalidArgumentError(absl::StrCat("line ", number, ": ", status.message()));
}

}  // namespace

absl::StatusOr<Config> ParseConfig(absl::string_view bytes) {
  const std::string marked = MarkedEncoding(bytes);
  REJIG_ASSIGN_OR_RETURN(std::string text, Decode(bytes, marked.empty() ? "UTF-8" : marked));
  absl::StrReplaceAll({{"\r\n", "\n"}, {"\r", "\n"}, {"\t", " "}, {"\u00a0", " "}}, &text);
  Config config;
  std::vector<int> headings;
  int number = 0;
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line[0] == '#') continue;
    REJIG_RETURN_IF_ERROR(AtLine(number, AddLine(line, number, config)));
    headings.resize(config.sensors.size(), number);
  }
  for (size_t i = 0; i < headings.size(); ++i)
    REJIG_RETURN_IF_ERROR(AtLine(headings[i], config.sensors[i].Check()));
  return config;
}

}  // namespace rejig
