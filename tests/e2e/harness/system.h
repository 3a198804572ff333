#ifndef REJIG_TESTS_E2E_HARNESS_SYSTEM_H_
#define REJIG_TESTS_E2E_HARNESS_SYSTEM_H_

#include <netinet/in.h>
#include <sys/resource.h>

namespace rejig::e2e {

inline sockaddr_in LoopbackAddress(int port) {
  return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

// Lets this process, and those that it starts, open as many files as the system allows.
inline void RaiseFileLimit() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_SYSTEM_H_
