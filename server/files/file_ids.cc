#include "server/files/file_ids.h"

#include <openssl/sha.h>

#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"

namespace rejig {

std::string FileIdOf(absl::string_view content) {
  std::string hash(SHA256_DIGEST_LENGTH, '\0');
  SHA256(reinterpret_cast<const unsigned char*>(content.data()), content.size(),
         reinterpret_cast<unsigned char*>(hash.data()));
  return absl::BytesToHexString(hash);
}

std::set<std::string> FileIdsOf(const v1::Product& product) {
  std::set<std::string> ids = {product.shapes_file_id()};
  for (const v1::Part& part : product.parts()) ids.insert(part.picture_file_id());
  ids.erase("");
  return ids;
}

absl::Status CheckFileIds(const v1::Product& product) {
  std::vector<v1::Fault> faults;
  const auto check = [&](const std::string& id, const auto&... place) {
    const bool is_hexadecimal = id.find_first_not_of("0123456789abcdef") == std::string::npos;
    if (id.empty() || (id.size() == 2 * SHA256_DIGEST_LENGTH && is_hexadecimal)) return;
    faults.push_back(MakeFault(
        absl::StrCat(place...),
        Quoted(id) + " is not a file's id, which is its SHA-256 in lower-case hexadecimal"));
  };
  check(product.shapes_file_id(), "shapesFileId");
  for (int i = 0; i < product.parts_size(); ++i)
    check(product.parts(i).picture_file_id(), "parts[", i, "].pictureFileId");
  return FaultsToStatus(faults);
}

}  // namespace rejig
