#ifndef REJIG_ENGINE_FORMATS_IMPORT_WORDS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_WORDS_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"

// Titles and headings are guessed from whole words, since "contacts_table" holds "stable".

namespace rejig::sheets {

class Words {
 public:
  // A word ends at a space or a sign, before a capital as in "RunTime", and where digits or
  // Chinese characters begin or end. Only the start of a long text is looked at.
  explicit Words(absl::string_view text);

  // As Key()s.
  const std::vector<std::string>& all() const { return words_; }

  // Whether the text has one of these lower-case phrases, separated by '|'. A phrase may be run
  // together, and may end in a plural or a word such as "matrix". It does not count after "not" or
  // "non". Chinese has no spaces, so a Chinese phrase is found within a word too.
  bool Have(absl::string_view phrases) const;

 private:
  bool HavePhraseAt(size_t first, absl::string_view phrase) const;

  std::vector<std::string> words_;
};

// Whether it begins with a character of a script that has no spaces.
bool IsWide(absl::string_view text);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_WORDS_H_
