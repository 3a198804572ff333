#ifndef REJIG_TESTS_E2E_HARNESS_EXPECTATIONS_H_
#define REJIG_TESTS_E2E_HARNESS_EXPECTATIONS_H_

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "engine/base/faults.h"
#include "engine/formats/json.h"
#include "rejig/v1/plan.pb.h"
#include "tests/e2e/harness/process.h"

namespace rejig::e2e {

// Standard output of a program that must have succeeded.
inline std::string Output(const Finished& finished) {
  EXPECT_EQ(finished.exit_code, 0) << finished.err;
  return finished.out;
}

// Standard error of a program that must have ended with that code, and printed nothing else.
inline std::string Refusal(const Finished& finished, int exit_code = 1) {
  EXPECT_EQ(finished.exit_code, exit_code) << finished.err;
  EXPECT_EQ(finished.out, "");
  return finished.err;
}

template <typename Message = v1::Plan>
Message FromJson(const std::string& json) {
  Message message;
  EXPECT_EQ(FaultsToStatus(ParseJson(json, message).faults), absl::OkStatus()) << json;
  return message;
}

// The ids of the last `count` parts.
inline std::vector<std::string> LastParts(const v1::Plan& plan, int count) {
  std::vector<std::string> ids;
  for (int i = std::max(0, plan.steps_size() - count); i < plan.steps_size(); ++i) {
    ids.push_back(plan.steps(i).part_id());
  }
  return ids;
}

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_EXPECTATIONS_H_
