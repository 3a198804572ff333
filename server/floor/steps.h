#ifndef REJIG_SERVER_FLOOR_STEPS_H_
#define REJIG_SERVER_FLOOR_STEPS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "engine/model/situation.h"
#include "rejig/v1/plan.pb.h"
#include "server/floor/change.h"
#include "server/floor/floor.h"

// Commands on one step. Each leaves a unit that can still be finished. The calls' comments say what
// each does.

namespace rejig {

struct StepCommand {
  std::string order_id;
  // The part, and the choices that the caller insists on.
  Fitting wish;
  // Holders of the step's skills who must be among those that start it.
  std::vector<std::string> holders;
  std::string reason;
  // The step in the order's newest plan, whose choices are kept where they still can be.
  v1::Step planned;
  absl::Time now;
};

absl::StatusOr<Change> StartStep(const Floor& floor, const StepCommand& command);
absl::StatusOr<Change> CompleteStep(const Floor& floor, const StepCommand& command);
// CompleteStep against the rules.
absl::StatusOr<Change> ForceStep(const Floor& floor, const StepCommand& command);
absl::StatusOr<Change> PauseStep(const Floor& floor, const StepCommand& command);
absl::StatusOr<Change> UndoStep(const Floor& floor, const StepCommand& command);
// Logs the parts as they come off, with the reopened one last.
absl::StatusOr<Change> ReopenStep(const Floor& floor, const StepCommand& command);
absl::StatusOr<Change> PinStep(const Floor& floor, const StepCommand& command);
absl::StatusOr<Change> HoldStep(const Floor& floor, const StepCommand& command);
absl::StatusOr<Change> ReleaseStep(const Floor& floor, const StepCommand& command);

}  // namespace rejig

#endif  // REJIG_SERVER_FLOOR_STEPS_H_
