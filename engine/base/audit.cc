#include "engine/base/audit.h"

#include <cstdio>
#include <cstdlib>

namespace rejig {

void FailAudit(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: the audit failed: %s\n", file, line, condition);
  std::abort();
}

}  // namespace rejig
