#include "engine/base/faults.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace rejig {

v1::Fault MakeFault(std::string place, std::string cause) {
  v1::Fault fault;
  fault.set_place(std::move(place));
  fault.set_cause(std::move(cause));
  return fault;
}

absl::Status FaultsToStatus(const std::vector<v1::Fault>& faults) {
  if (faults.empty()) return absl::OkStatus();
  const size_t shown = std::min<size_t>(faults.size(), 100);
  std::string text;
  for (size_t i = 0; i < shown; ++i) {
    const v1::Fault& fault = faults[i];
    absl::StrAppend(&text, i > 0 ? "\n" : "", fault.place(), fault.place().empty() ? "" : ": ",
                    fault.cause());
  }
  if (shown < faults.size()) absl::StrAppend(&text, "\nand ", faults.size() - shown, " more");
  return absl::InvalidArgumentError(text);
}

std::string Escaped(absl::string_view text) {
  constexpr size_t kLongest = 120;
  std::string escaped;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool inside_character = (byte & 0xC0) == 0x80;
    if (i >= kLongest + (inside_character ? 3 : 0)) {
      escaped += "...";
      break;
    }
    if (byte < 0x20 || byte == 0x7F) {
      absl::StrAppendFormat(&escaped, "\\x%02x", byte);
    } else {
      if (byte == '"' || byte == '\\') escaped += '\\';
      escaped += text[i];
    }
  }
  return escaped;
}

std::string Quoted(absl::string_view text) { return absl::StrCat("\"", Escaped(text), "\""); }

std::string QuotedList(const std::vector<std::string>& texts) {
  const size_t shown = std::min<size_t>(texts.size(), 20);
  std::string list;
  for (size_t i = 0; i < shown; ++i) absl::StrAppend(&list, i > 0 ? ", " : "", Quoted(texts[i]));
  if (shown < texts.size()) absl::StrAppend(&list, " and ", texts.size() - shown, " more");
  return list;
}

}  // namespace rejig
