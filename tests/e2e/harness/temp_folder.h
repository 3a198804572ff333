#ifndef REJIG_TESTS_E2E_HARNESS_TEMP_FOLDER_H_
#define REJIG_TESTS_E2E_HARNESS_TEMP_FOLDER_H_

#include <string>

namespace rejig::e2e {

// A new folder that is removed with this object.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  std::string Path(const std::string& name) const { return path_ + "/" + name; }
  // Returns the file's path.
  std::string Write(const std::string& name, const std::string& content) const;
  std::string Read(const std::string& name) const;

 private:
  std::string path_;
};

}  // namespace rejig::e2e

#endif  // REJIG_TESTS_E2E_HARNESS_TEMP_FOLDER_H_
