#ifndef REJIG_ENGINE_FORMATS_READING_LIMITS_H_
#define REJIG_ENGINE_FORMATS_READING_LIMITS_H_

#include <cstddef>
#include <string>
#include <vector>

#include "rejig/v1/fault.pb.h"

// Where every reader gives up, and what it says then.

namespace rejig {

inline constexpr size_t kMaxNesting = 64;
inline constexpr size_t kMaxFileFaults = 1000;

// False once the list is full: the reader should stop, and the last entry says that it did.
bool AddFault(std::string place, std::string cause, std::vector<v1::Fault>& faults);

v1::Fault TooManyParts(std::string place);

// "`what` is larger than the limit of 64 MiB"
std::string TooLarge(const std::string& what);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_READING_LIMITS_H_
