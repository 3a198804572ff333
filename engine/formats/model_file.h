#ifndef REJIG_ENGINE_FORMATS_MODEL_FILE_H_
#define REJIG_ENGINE_FORMATS_MODEL_FILE_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "engine/formats/json.h"
#include "engine/model/problem.h"
#include "rejig/v1/fault.pb.h"
#include "rejig/v1/plan.pb.h"
#include "rejig/v1/product.pb.h"

// Models and plans as files. A model is proto3 JSON (.json), binary protobuf (.pb, .binpb), a
// TSPLIB sequential ordering problem (.sop) or a line-balancing graph (.alb). With any other
// extension the content decides. Text may be in UTF-8, UTF-16 or UTF-32.

namespace rejig {

struct ModelReading {
  // As far as it could be read. Not yet validated.
  v1::Product product;
  // What is wrong with the file as a file: syntax, misspelt fields, wrong types.
  std::vector<v1::Fault> faults;
  // Reading stopped early, so validating the product would only report the missing rest.
  bool cut_short = false;
};

// `file_name` may be empty. Its stem is the id of a model that has none.
ModelReading ParseModel(absl::string_view bytes, absl::string_view file_name);
// A file that cannot be read, or is too large, is one more fault.
ModelReading ReadModel(const std::string& path);

// The file's faults, then the product's.
std::vector<v1::Fault> AllFaults(const ModelReading& reading);

// INVALID_ARGUMENT lists AllFaults(), a line each. The caller names the file.
absl::StatusOr<std::shared_ptr<const Problem>> LoadProblem(const std::string& path);

// JSON or binary. INVALID_ARGUMENT lists the file's faults; the sequence is not judged.
absl::StatusOr<v1::Plan> ParsePlan(absl::string_view bytes, absl::string_view file_name);
absl::StatusOr<v1::Plan> ReadPlan(const std::string& path);

}  // namespace rejig

#endif  // REJIG_ENGINE_FORMATS_MODEL_FILE_H_
