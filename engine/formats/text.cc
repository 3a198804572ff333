#include "engine/formats/text.h"

#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"

namespace rejig {

std::string MarkedEncoding(absl::string_view bytes) {
  UErrorCode error = U_ZERO_ERROR;
  const absl::string_view head = bytes.substr(0, 512);
  const char* marked = ucnv_detectUnicodeSignature(head.data(), head.size(), nullptr, &error);
  // The marks of UTF-7 and rarer forms could be ordinary text.
  if (marked != nullptr && absl::StartsWith(marked, "UTF-") && marked[4] != '7') return marked;
  // Text has no zero characters, but in UTF-16 each ASCII character has a zero half.
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0';
  if (bytes.size() % 2 != 0 || zeros[0] + zeros[1] <= head.size() / 16) return "";
  if (zeros[1] > 4 * zeros[0]) return "UTF-16LE";
  return zeros[0] > 4 * zeros[1] ? "UTF-16BE" : "";
}

absl::StatusOr<std::string> Decode(absl::string_view bytes, const std::string& encoding) {
  UErrorCode error = U_ZERO_ERROR;
  const icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &error));
  if (U_FAILURE(error)) return absl::InvalidArgumentError("unknown encoding " + Quoted(encoding));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &error);
  const icu::UnicodeString wide(bytes.data(), bytes.size(), converter.getAlias(), error);
  if (U_FAILURE(error)) {
    return absl::InvalidArgumentError(absl::StrCat("the file is not valid ", encoding, " text"));
  }
  int32_t start = 0;
  while (wide.charAt(start) == u'\uFEFF') ++start;
  std::string text;
  return wide.tempSubString(start).toUTF8String(text);
}

bool IsUtf8(absl::string_view bytes) {
  UErrorCode error = U_ZERO_ERROR;
  u_strFromUTF8(nullptr, 0, nullptr, bytes.data(), bytes.size(), &error);
  return error != U_INVALID_CHAR_FOUND;
}

std::string ValidUtf8(absl::string_view bytes) {
  std::string text;
  return icu::UnicodeString::fromUTF8(icu::StringPiece(bytes.data(), bytes.size()))
      .toUTF8String(text);
}

std::string LineAndColumn(absl::string_view text, size_t offset) {
  const absl::string_view before = text.substr(0, offset);
  const absl::string_view line = before.substr(before.rfind('\n') + 1);
  const auto begins_character = [](char c) { return (c & 0xC0) != 0x80; };
  return absl::StrCat("line ", 1 + std::count(before.begin(), before.end(), '\n'), ", column ",
                      1 + std::count_if(line.begin(), line.end(), begins_character));
}

absl::string_view TakeLine(absl::string_view& text) {
  const auto* end =
      std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; });
  const absl::string_view line = text.substr(0, end - text.begin());
  text.remove_prefix(line.size());
  absl::ConsumePrefix(&text, "\r");
  absl::ConsumePrefix(&text, "\n");
  return line;
}

}  // namespace rejig
