#ifndef REJIG_TESTS_ENGINE_FORMATS_IMPORT_IMPORTING_H_
#define REJIG_TESTS_ENGINE_FORMATS_IMPORT_IMPORTING_H_

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "engine/base/faults.h"
#include "engine/formats/import/import.h"
#include "engine/formats/json.h"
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

inline std::string Faults(const Files& files, const ImportOptions& options = {}) {
  return Lines(ImportProduct(files, options).faults);
}

inline std::string Notes(const Files& files, const ImportOptions& options = {}) {
  return Lines(ImportProduct(files, options).notes);
}

inline std::string Warnings(const Files& files, const ImportOptions& options = {}) {
  return Lines(ImportProduct(files, options).warnings);
}

// The parts in short: "a:60 b:5<a+30" has b last 5 s, and begin 30 s after a has ended.
inline std::string Steps(const Files& files, const ImportOptions& options = {}) {
  const Import import = ImportProduct(files, options);
  if (!import.faults.empty()) return Lines(import.faults);
  std::string text;
  for (const v1::Part& part : import.product.parts()) {
    absl::StrAppend(&text, text.empty() ? "" : " ", part.id());
    if (part.duration_seconds() != 0)
      absl::StrAppend(&text, ":", absl::StrFormat("%.9g", part.duration_seconds()));
    for (const std::string& earlier : part.after()) {
      absl::StrAppend(&text, "<", earlier);
      if (part.lag_seconds().contains(earlier))
        absl::StrAppend(&text, "+", part.lag_seconds().at(earlier));
    }
  }
  return text;
}

inline Files Csv(const std::string& text) { return {{"p.csv", text}}; }

}  // namespace rejig

#endif  // REJIG_TESTS_ENGINE_FORMATS_IMPORT_IMPORTING_H_
