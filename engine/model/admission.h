#ifndef REJIG_ENGINE_MODEL_ADMISSION_H_
#define REJIG_ENGINE_MODEL_ADMISSION_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "engine/model/problem.h"

// Questions about one step on a half-built unit. Only the product's rules count here, not
// resources. `placed` lists the ids of the parts in place. Unknown ids give NOT_FOUND.

namespace rejig {

// The directions along which the part can go in now; never empty. FAILED_PRECONDITION, with every
// reason, if the step breaks a rule or would wall in another part. DEADLINE_EXCEEDED if, because of
// locating groups, the search could not tell in time whether the unit can still be finished.
absl::StatusOr<std::vector<std::string>> AdmitStep(const Problem& problem,
                                                   const std::vector<std::string>& placed,
                                                   const std::string& part_id);

// OK if the unit can still be finished; errors as for AdmitStep, naming the parts at fault.
absl::Status CanFinish(const Problem& problem, const std::vector<std::string>& placed);

// The parts that must come off before the placed part can come off and be fitted again, starting
// with the one that comes off first. `placed` lists the parts as they were fitted.
absl::StatusOr<std::vector<std::string>> MustComeOffFirst(const Problem& problem,
                                                          const std::vector<std::string>& placed,
                                                          const std::string& part_id);

}  // namespace rejig

#endif  // REJIG_ENGINE_MODEL_ADMISSION_H_
