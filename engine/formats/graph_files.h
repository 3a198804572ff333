#ifndef REJIG_ENGINE_FORMATS_GRAPH_FILES_H_
#define REJIG_ENGINE_FORMATS_GRAPH_FILES_H_

#include "absl/strings/string_view.h"
#include "engine/formats/model_file.h"

// The two public benchmark formats. Node or task k is the part with id "k".

namespace rejig {

// A TSPLIB sequential ordering problem. Every weight of the objective is 0, so a plan's cost is its
// tour length.
ModelReading ParseSop(absl::string_view text);

// A line-balancing graph. Task times become durations in seconds; what concerns only the
// balancing, such as the cycle time, is passed over.
ModelReading ParseAlb(absl::string_view text);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_GRAPH_FILES_H_
