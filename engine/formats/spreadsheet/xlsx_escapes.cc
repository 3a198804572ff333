#include "engine/formats/spreadsheet/xlsx_escapes.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "engine/formats/spreadsheet/cell_text.h"
#include "engine/formats/text.h"

namespace rejig::sheets {
namespace {

bool BeginsWithEscape(absl::string_view text) {
  return text.size() >= 7 && text[0] == '_' && text[1] == 'x' && text[6] == '_' &&
         std::all_of(text.begin() + 2, text.begin() + 6, absl::ascii_isxdigit);
}

}  // namespace

std::string UnescapeXlsx(absl::string_view text) {
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    if (BeginsWithEscape(text.substr(i))) {
      plain += ReadProse(absl::StrCat("\"\\u", text.substr(i + 2, 4), "\""));
      i += 6;
    } else {
      plain += text[i];
    }
  }
  return IsUtf8(plain) ? plain : ValidUtf8(plain);
}

std::string EscapeForXlsx(absl::string_view text) {
  std::string escaped;
  for (size_t i = 0; i < text.size(); ++i) {
    if (BeginsWithEscape(text.substr(i))) escaped += "_x005F";
    escaped += text[i];
  }
  return escaped;
}

}  // namespace rejig::sheets
