#ifndef REJIG_SERVER_FILES_FILE_IDS_H_
#define REJIG_SERVER_FILES_FILE_IDS_H_

#include <set>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "rejig/v1/product.pb.h"

// A product's shapes and pictures are kept outside it, and it names them by their content.

namespace rejig {

// The SHA-256, in lower-case hexadecimal.
std::string FileIdOf(absl::string_view content);

// The file ids of the product's shapes and pictures.
std::set<std::string> FileIdsOf(const v1::Product& product);

// INVALID_ARGUMENT, naming each place, unless all the product's file ids are well formed.
absl::Status CheckFileIds(const v1::Product& product);

}  // namespace rejig

#endif  // REJIG_SERVER_FILES_FILE_IDS_H_
