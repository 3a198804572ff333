#ifndef REJIG_SERVER_DAEMON_LOGGING_H_
#define REJIG_SERVER_DAEMON_LOGGING_H_

#include "server/daemon/settings.h"

namespace rejig {

// Sends the daemon's and its libraries' lines to standard error.
void SetUpLogging(const Settings& settings);

}  // namespace rejig

#endif  // REJIG_SERVER_DAEMON_LOGGING_H_
