#include "engine/formats/encoding.h"

#include <algorithm>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/text.h"

// ICU's own detector needs paragraphs of prose; a parts list may have one accented word.

namespace rejig {
namespace {

uint8_t ByteAt(absl::string_view bytes, size_t index) {
  return index < bytes.size() ? bytes[index] : 0;
}

// Western text has its accents and signs singly, or a few together inside a word.
bool LooksWestern(absl::string_view bytes) {
  // These bytes are unassigned or unused in Windows-1252, and common in Japanese text.
  if (bytes.find_first_of("\x81\x83\x8D\x8F\x90\x9D") != absl::string_view::npos) return false;
  int runs = 0;
  int odd_runs = 0;
  for (size_t begin = 0; begin < bytes.size(); ++begin) {
    size_t end = begin;
    while (ByteAt(bytes, end) >= 0x80) ++end;
    if (end == begin) continue;
    const absl::string_view run = bytes.substr(begin, end - begin);
    // UTF-8 with a stray byte elsewhere.
    if (IsUtf8(run)) return false;
    const uint8_t before = ByteAt(bytes, begin - 1);
    const uint8_t after = ByteAt(bytes, end);
    const bool in_word = absl::ascii_islower(before) || absl::ascii_islower(after) ||
                         (absl::ascii_isalpha(before) && absl::ascii_isalpha(after));
    // These begin the full-width punctuation of GB18030, which also stands between letters.
    const bool wide_punctuation = ByteAt(run, 0) == 0xA1 || ByteAt(run, 0) == 0xA3;
    const bool quote_or_space = ByteAt(run, 0) <= 0xA0 || ByteAt(run, 1) <= 0xA0;
    ++runs;
    odd_runs +=
        run.size() > 3 || (run.size() > 1 && !quote_or_space && (!in_word || wide_punctuation));
    begin = end;
  }
  return odd_runs * 5 <= runs;
}

// Nearly all Chinese text keeps to the commonest characters of GB2312. Cyrillic text, read in
// pairs, falls among the rarer ones, and Korean text in the first half of the commonest.
bool LooksChinese(absl::string_view bytes) {
  int signs = 0;
  int first_half = 0;
  int second_half = 0;
  int rare = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    const uint8_t lead = ByteAt(bytes, i);
    if (lead < 0x80) continue;
    const uint8_t trail = ByteAt(bytes, ++i);
    if (absl::ascii_isdigit(trail)) {
      i += 2;
    } else if (lead <= 0xA0 || trail <= 0xA0 || lead >= 0xD8) {
      rare += trail < 0x80 ? 2 : 1;
    } else if (lead < 0xB0) {
      ++signs;
    } else {
      ++(lead <= 0xC8 ? first_half : second_half);
    }
  }
  const bool korean = first_half >= 12 && second_half == 0;
  return signs + first_half + second_half >= rare && !korean && Decode(bytes, "GB18030").ok();
}

// A stray byte in a UTF-8 file must not turn all its accents into Chinese.
bool IsMostlyUtf8(absl::string_view bytes) {
  int balance = 0;
  while (!bytes.empty()) {
    const absl::string_view line = TakeLine(bytes);
    if (!std::all_of(line.begin(), line.end(), absl::ascii_isascii))
      balance += IsUtf8(line) ? 1 : -1;
  }
  return balance > 0;
}

// The first cell or name that is not plain ASCII.
absl::string_view Sample(absl::string_view text) {
  const size_t first =
      std::find_if_not(text.begin(), text.end(), absl::ascii_isascii) - text.begin();
  constexpr char kBounds[] = ",;\t\r\n\"'";
  const size_t begin = text.find_last_of(kBounds, first) + 1;
  return text.substr(begin, text.find_first_of(kBounds, first) - begin);
}

absl::Status UnknownEncoding(absl::string_view bytes) {
  int number = 1;
  while (!bytes.empty() && IsUtf8(TakeLine(bytes))) ++number;
  return absl::InvalidArgumentError(absl::StrCat(
      "line ", number,
      " is not UTF-8, and the file's encoding is not plain to see; save it as UTF-8, or name the "
      "encoding, as in --encoding windows-1251"));
}

}  // namespace

absl::StatusOr<DecodedText> DecodeUnlabelled(absl::string_view bytes, const std::string& encoding) {
  std::string name = MarkedEncoding(bytes);
  if (name.empty()) name = encoding;
  const bool inferred = name.empty();
  if (inferred) {
    if (IsUtf8(bytes)) return DecodedText{.text = std::string(bytes)};
    const bool western = LooksWestern(bytes);
    if (IsMostlyUtf8(bytes) || (!western && !LooksChinese(bytes))) return UnknownEncoding(bytes);
    name = western ? "Windows-1252" : "GB18030";
  }
  DecodedText decoded;
  REJIG_ASSIGN_OR_RETURN(decoded.text, Decode(bytes, name));
  if (inferred) {
    decoded.warning =
        absl::StrCat("not UTF-8, so read as ", name, "; if ", Quoted(Sample(decoded.text)),
                     " looks wrong, name the encoding with --encoding");
  }
  return decoded;
}

}  // namespace rejig
