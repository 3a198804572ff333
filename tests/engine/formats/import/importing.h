#ifndef REJIG_TESTS_ENGINE_FORMATS_IMPORT_IMPORTING_H_
#define REJIG_TESTS_ENGINE_FORMATS_IMPORT_IMPORTING_H_

#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "engine/formats/import/import.h"
#include "engine/formats/json.h"
#include "engine/model/faults.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace rejig {

using Files = std::vector<NamedFile>;

inline std::string Lines(const std::vector<v1::Fault>& findings) {
  return std::string(FaultsToStatus(findings).message());
}

// The product without its id, as JSON without double quotes.
inline std::string Model(const Files& files, const ImportOptions& options = {}) {
  Import import = ImportProduct(files, options);
  EXPECT_EQ(Lines(import.faults), "") << files.back().bytes;
  import.product.clear_id();
  return absl::StrReplaceAll(ToJsonLine(import.product), {{"\"", ""}});
}

inline std::string Faults(const Files& files) { return Lines(ImportProduct(files, {}).faults); }
inline std::string Notes(const Files& files) { return Lines(ImportProduct(files, {}).notes); }
inline std::string Warnings(const Files& files) { return Lines(ImportProduct(files, {}).warnings); }

inline Files Csv(const std::string& text) { return {{"p.csv", text}}; }

}  // namespace rejig

#endif  // REJIG_TESTS_ENGINE_FORMATS_IMPORT_IMPORTING_H_
