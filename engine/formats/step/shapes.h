#ifndef REJIG_ENGINE_FORMATS_STEP_SHAPES_H_
#define REJIG_ENGINE_FORMATS_STEP_SHAPES_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/formats/step/assembly.h"
#include "engine/formats/step/axes.h"
#include "engine/formats/step/progress.h"

namespace rejig::step {

// Writes the assembly as binary glTF that a tablet can draw, as docs/cad.md describes it. Curves
// are cut as coarsely as it takes to stay within `most_bytes`. After an error there is no file.
absl::Status WriteShapes(const Assembly& assembly, const std::vector<Axis>& axes,
                         const std::string& path, size_t most_bytes, const StageProgress& progress);

}  // namespace rejig::step

#endif  // REJIG_ENGINE_FORMATS_STEP_SHAPES_H_
