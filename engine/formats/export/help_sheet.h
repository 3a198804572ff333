#ifndef REJIG_ENGINE_FORMATS_EXPORT_HELP_SHEET_H_
#define REJIG_ENGINE_FORMATS_EXPORT_HELP_SHEET_H_

#include "engine/formats/spreadsheet/sheet.h"

namespace rejig::sheets {

// A sheet that says what goes in each column of the template. The importer ignores it.
Sheet HelpSheet();

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_EXPORT_HELP_SHEET_H_
