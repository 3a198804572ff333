#include "tests/e2e/harness/temp_folder.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "engine/formats/files.h"

namespace rejig::e2e {

TempFolder::TempFolder() : path_(::testing::TempDir() + "rejig-XXXXXX") {
  EXPECT_NE(mkdtemp(path_.data()), nullptr);
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TempFolder::Write(const std::string& name, const std::string& content) const {
  std::ofstream(Path(name), std::ios::binary) << content;
  return Path(name);
}

std::string TempFolder::Read(const std::string& name) const {
  const absl::StatusOr<std::string> content = ReadFile(Path(name));
  EXPECT_TRUE(content.ok()) << name << ": " << content.status();
  return content.value_or("");
}

}  // namespace rejig::e2e
