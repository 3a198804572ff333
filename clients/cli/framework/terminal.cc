#include "clients/cli/framework/terminal.h"

#include <unicode/uchar.h>
#include <unicode/utf8.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace rejig::cli {
namespace {

int output_error = 0;

// Negative for bytes that are not UTF-8.
UChar32 NextCharacter(absl::string_view text, size_t& position) {
  UChar32 character = 0;
  // NOLINTNEXTLINE(bugprone-inc-dec-in-conditions): inside the macro.
  U8_NEXT(text, position, text.size(), character);
  return character;
}

bool IsHarmful(UChar32 character) {
  const int8_t type = u_charType(character);
  return type == U_CONTROL_CHAR || type == U_LINE_SEPARATOR || type == U_PARAGRAPH_SEPARATOR ||
         u_hasBinaryProperty(character, UCHAR_BIDI_CONTROL);
}

int ColumnsOf(UChar32 character) {
  if (character < 0x300) return 1;
  if ((U_GET_GC_MASK(character) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) return 0;
  const int width = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

absl::string_view Variable(const char* name) { return absl::NullSafeStringView(std::getenv(name)); }

}  // namespace

void Print(absl::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    output_error = errno;
  }
}

void PrintNote(absl::string_view text) {
  std::string note;
  for (const absl::string_view line : absl::StrSplit(absl::StripAsciiWhitespace(text), '\n')) {
    absl::StrAppend(&note, note.empty() ? "rejig: " : "", Harmless(line), "\n");
  }
  std::fputs(note.c_str(), stderr);
}

absl::Status OutputStatus() {
  if (output_error == 0) return absl::OkStatus();
  return absl::DataLossError(
      absl::StrCat("cannot write the output: ", std::strerror(output_error)));
}

std::string AsMarkup(absl::string_view text) {
  // XML cannot hold the last two characters, even as references.
  return absl::StrReplaceAll(Harmless(text), {{"&", "&amp;"},
                                              {"<", "&lt;"},
                                              {">", "&gt;"},
                                              {"\"", "&quot;"},
                                              {"\xEF\xBF\xBE", "?"},
                                              {"\xEF\xBF\xBF", "?"}});
}

std::string Harmless(absl::string_view text) {
  std::string harmless;
  for (size_t position = 0; position < text.size();) {
    const size_t start = position;
    const UChar32 character = NextCharacter(text, position);
    const absl::string_view bytes = text.substr(start, position - start);
    if (character >= 0 && !IsHarmful(character)) {
      absl::StrAppend(&harmless, bytes);
    } else if (character >= 0x80) {
      absl::StrAppendFormat(&harmless, "\\u%04x", character);
    } else {
      for (const char byte : bytes) {
        absl::StrAppendFormat(&harmless, "\\x%02x", static_cast<unsigned char>(byte));
      }
    }
  }
  return harmless;
}

int DisplayWidth(absl::string_view text) {
  int width = 0;
  for (size_t position = 0; position < text.size();) {
    width += ColumnsOf(NextCharacter(text, position));
  }
  return width;
}

std::string Styled(absl::string_view text, Style style) {
  static const bool coloured = IsTerminal(STDOUT_FILENO) && Variable("NO_COLOR").empty();
  if (!coloured || style == Style::kPlain) return std::string(text);
  constexpr std::array kCodes = {"0", "1", "2", "33"};
  return absl::StrCat("\x1b[", kCodes.at(static_cast<size_t>(style)), "m", text, "\x1b[0m");
}

bool IsTerminal(int descriptor) { return isatty(descriptor) == 1 && Variable("TERM") != "dumb"; }

}  // namespace rejig::cli
