#include "clients/step/supervision.h"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <string>
#include <tuple>

#include "absl/strings/str_format.h"
#include "server/cad/child.h"

namespace rejig::cli {

step::Progress SubmitToDaemon() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The daemon may have gone before that. Then nobody reads the first line of progress.
  std::signal(SIGPIPE, SIG_DFL);
  setpriority(PRIO_PROCESS, 0, 19);
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  return [last = std::string()](absl::string_view stage, double done) mutable {
    const std::string line = absl::StrFormat("%.2f %s\n", done, stage);
    if (line != last) std::ignore = write(cad::kProgressDescriptor, line.data(), line.size());
    last = line;
  };
}

}  // namespace rejig::cli
