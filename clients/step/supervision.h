#ifndef REJIG_CLIENTS_STEP_SUPERVISION_H_
#define REJIG_CLIENTS_STEP_SUPERVISION_H_

#include "engine/formats/step/progress.h"

namespace rejig::cli {

// For a run under rejigd, before any thread starts. From now on this process gives way to the
// daemon, for the processor and for memory, and ends with it. The result tells the daemon how far
// the import has come.
step::Progress SubmitToDaemon();

}  // namespace rejig::cli

#endif  // REJIG_CLIENTS_STEP_SUPERVISION_H_
