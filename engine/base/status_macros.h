#ifndef REJIG_ENGINE_BASE_STATUS_MACROS_H_
#define REJIG_ENGINE_BASE_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"

// Debian 12's Abseil has no macros for passing errors up.

#define REJIG_RETURN_IF_ERROR(expression)                       \
  do {                                                          \
    if (absl::Status failure_ = (expression); !failure_.ok()) { \
      return failure_;                                          \
    }                                                           \
  } while (false)

#define REJIG_JOIN_TOKENS(a, b) a##b
#define REJIG_JOIN(a, b) REJIG_JOIN_TOKENS(a, b)

// REJIG_ASSIGN_OR_RETURN(const int count, CountParts());
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define REJIG_ASSIGN_OR_RETURN(target, ...)                                               \
  auto REJIG_JOIN(result_, __LINE__) = (__VA_ARGS__);                                     \
  if (!REJIG_JOIN(result_, __LINE__).ok()) return REJIG_JOIN(result_, __LINE__).status(); \
  target = *std::move(REJIG_JOIN(result_, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)

#endif  // REJIG_ENGINE_BASE_STATUS_MACROS_H_
