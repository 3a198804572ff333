#ifndef REJIG_ENGINE_FORMATS_SPREADSHEET_FORMAT_SECTION_H_
#define REJIG_ENGINE_FORMATS_SPREADSHEET_FORMAT_SECTION_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace rejig::sheets {

// A number as the format "General" shows it: 1.2000000000000002 is 1.2.
std::string ShowGeneral(double number);

// One of the up to four parts of a number format's code, such as `"OP"000`.
class FormatSection {
 public:
  // Takes the section, and the semicolon after it, off `code`.
  static FormatSection Take(absl::string_view& code);

  // The section's symbols in lower case, with "g" for General and a quote for each piece of fixed
  // text.
  const std::string& symbols() const { return symbols_; }
  // Unset if it has no condition such as [<100].
  std::optional<bool> Admits(double number) const;
  // `number` is not negative. Exponents and fractions are shown as plain numbers.
  std::string Show(double number) const;
  // Puts the text in place of "@" or "General".
  std::string Show(absl::string_view text) const;

 private:
  void AddFixed(absl::string_view text);
  void AddBracketed(absl::string_view inside);
  // The section's text, with `pieces[i]` in place of each symbol i that is not fixed text.
  std::string Join(const std::vector<std::string>& pieces) const;

  std::string symbols_;
  std::vector<std::string> fixed_;
  std::string comparison_;
  double bound_ = 0;
};

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_SPREADSHEET_FORMAT_SECTION_H_
