#ifndef REJIG_ENGINE_FORMATS_IMPORT_CLASSIFY_H_
#define REJIG_ENGINE_FORMATS_IMPORT_CLASSIFY_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "engine/formats/import/source.h"

// What one sheet is, going by its titles and headings. The kind is left null if none fits.

namespace rejig::sheets {

Source Classify(const Sheet& sheet, bool by_file_name_too, const Choices& choices);

// Classifies the sheet as what the user says it is. `statement` is a title that KindsNamedBy knows.
Source ClassifyAsStated(const Sheet& sheet, const std::string& statement, const Choices& choices);

// As a table of steps that have names but no ids.
Source ClassifyAsNamedSteps(const Sheet& sheet, const Choices& choices);

// The kinds that a title names, likeliest first.
std::vector<const Kind*> KindsNamedBy(const std::string& title);

// Whether the sheet's last row holds only numbers or marks, apart from a label.
bool EndsInEntries(const Sheet& sheet);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_CLASSIFY_H_
