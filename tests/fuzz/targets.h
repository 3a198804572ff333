#ifndef REJIG_TESTS_FUZZ_TARGETS_H_
#define REJIG_TESTS_FUZZ_TARGETS_H_

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace rejig::fuzz {

struct Target {
  // Aborts if a promise is broken.
  std::function<void(const std::string& input)> run;
  // Good inputs to start from.
  std::vector<std::string> seeds;
};

std::map<std::string, Target> FileTargets();
std::map<std::string, Target> DoorTargets();

}  // namespace rejig::fuzz

#endif  // REJIG_TESTS_FUZZ_TARGETS_H_
