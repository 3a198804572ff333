#ifndef REJIG_SERVER_API_HANDLERS_FILE_LIMITS_H_
#define REJIG_SERVER_API_HANDLERS_FILE_LIMITS_H_

#include "server/cad/limits.h"

namespace rejig::api {

struct FileLimits {
  // The limit for all stored shapes and pictures together.
  int mebibytes = 4096;
  cad::Limits cad;
};

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_HANDLERS_FILE_LIMITS_H_
