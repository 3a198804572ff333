#include "clients/cli/remote/product_files.h"

#include <optional>
#include <vector>

#include "absl/strings/str_cat.h"
#include "clients/cli/files/local_files.h"
#include "clients/cli/framework/command.h"
#include "clients/cli/framework/terminal.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "rejig/v1/file_calls.pb.h"
#include "server/files/file_ids.h"

namespace rejig::cli {
namespace {

void WarnOfMissingFiles(const v1::Product& product, const std::set<std::string>& missing,
                        const std::string& where) {
  if (missing.contains(product.shapes_file_id()))
    PrintNote(absl::StrCat("warning: the shapes of ", Quoted(product.id()), " are ", where));
  std::vector<std::string> parts;
  for (const v1::Part& part : product.parts()) {
    if (missing.contains(part.picture_file_id())) parts.push_back(part.id());
  }
  if (!parts.empty())
    PrintNote(absl::StrCat("warning: the pictures of ", QuotedList(parts), " are ", where));
}

}  // namespace

absl::Status PutWithFiles(const Client& client, const v1::Product& product,
                          const std::string& model_path, const std::function<absl::Status()>& put) {
  REJIG_RETURN_IF_ERROR(InFile(model_path, CheckFileIds(product)));
  std::set<std::string> missing;
  for (const std::string& id : FileIdsOf(product)) {
    REJIG_ASSIGN_OR_RETURN(std::optional<std::string> content, ReadLocalFile(model_path, id));
    if (!content) {
      missing.insert(id);
      continue;
    }
    v1::PutFileRequest request;
    request.set_content(*std::move(content));
    REJIG_RETURN_IF_ERROR(client.Call<v1::PutFileResponse>(request).status());
  }
  REJIG_RETURN_IF_ERROR(put());
  std::erase_if(missing, [&](const std::string& id) {
    v1::GetFileRequest request;
    request.set_product_id(product.id());
    request.set_file_id(id);
    request.set_omit_content(true);
    return !absl::IsNotFound(client.Call<v1::GetFileResponse>(request).status());
  });
  WarnOfMissingFiles(product, missing,
                     absl::StrCat("neither in ", FolderOfFiles(model_path),
                                  " nor in the daemon, so no screen shows them"));
  return absl::OkStatus();
}

absl::Status FetchFiles(const Client& client, const v1::Product& product, int64_t revision,
                        const std::string& model_path) {
  std::set<std::string> missing;
  v1::GetFileRequest request;
  request.set_product_id(product.id());
  request.set_product_revision(revision);
  for (const std::string& id : FileIdsOf(product)) {
    request.set_file_id(id);
    const auto file = client.Call<v1::GetFileResponse>(request);
    if (absl::IsNotFound(file.status())) {
      missing.insert(id);
    } else {
      REJIG_RETURN_IF_ERROR(file.ok() ? WriteLocalFile(model_path, file->content())
                                      : file.status());
    }
  }
  WarnOfMissingFiles(product, missing, "not in the daemon");
  return absl::OkStatus();
}

}  // namespace rejig::cli
