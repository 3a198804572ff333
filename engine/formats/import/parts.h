#ifndef REJIG_ENGINE_FORMATS_IMPORT_PARTS_H_
#define REJIG_ENGINE_FORMATS_IMPORT_PARTS_H_

#include "engine/formats/import/source.h"

namespace rejig::sheets {

// Adds a parts table's ids alone. Done for every such table before any is read, so that a row may
// refer to a part further on.
void DeclareParts(const Table& table, Draft& draft);

}  // namespace rejig::sheets

#endif  // REJIG_ENGINE_FORMATS_IMPORT_PARTS_H_
