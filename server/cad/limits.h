#ifndef REJIG_SERVER_CAD_LIMITS_H_
#define REJIG_SERVER_CAD_LIMITS_H_

#include <string>

namespace rejig::cad {

// For each run of the STEP reader.
struct Limits {
  int seconds = 600;
  // Of resident memory.
  int mebibytes = 4096;
  // Empty: rejig-step.
  std::string program;
};

}  // namespace rejig::cad

#endif  // REJIG_SERVER_CAD_LIMITS_H_
