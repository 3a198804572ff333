#ifndef REJIG_ENGINE_BASE_AUDIT_H_
#define REJIG_ENGINE_BASE_AUDIT_H_

// An audit recounts from scratch what a search has worked out by a shortcut. That is far too slow
// for real work, so only the tests turn it on.

namespace rejig {

// Set this before any search starts.
inline bool auditing = false;

[[noreturn]] void FailAudit(const char* condition, const char* file, int line);

}  // namespace rejig

// Ends the program if the condition is false. It is evaluated only while auditing.
#define REJIG_AUDIT(condition) \
  (!::rejig::auditing || (condition) ? void() : ::rejig::FailAudit(#condition, __FILE__, __LINE__))

#endif  // REJIG_ENGINE_BASE_AUDIT_H_
