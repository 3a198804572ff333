#ifndef REJIG_ENGINE_FORMATS_STEP_STEP_FILE_H_
#define REJIG_ENGINE_FORMATS_STEP_STEP_FILE_H_

#include <STEPCAFControl_Reader.hxx>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/formats/step/progress.h"

namespace rejig::step {

// Parses the file into `reader`, without building shapes. Refuses what Open CASCADE would read
// only in part or never finish: a cut or damaged file, an assembly that contains itself, too many
// parts. `encoding` is for text that is not Unicode; if it is empty, it is inferred. With
// `confine_links`, a link that leads out of the folder is refused unread. Gives notes on what was
// inferred or passed over.
absl::StatusOr<std::vector<std::string>> ParseStepFile(const std::string& path,
                                                       const std::string& encoding,
                                                       bool confine_links,
                                                       STEPCAFControl_Reader& reader,
                                                       const StageProgress& progress);

// Once `reader` has built its shapes: refuses an assembly that links to a file that gave none.
absl::Status CheckLinkedFiles(const STEPCAFControl_Reader& reader);

// Refuses more parts than a product may have.
absl::Status CheckPartCount(size_t count);

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_STEP_FILE_H_
