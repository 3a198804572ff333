// The calls that take files in: shapes and pictures to keep, and STEP files to read.

#include <chrono>
#include <string>
#include <thread>

#include "absl/strings/str_cat.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "rejig/v1/cad_calls.pb.h"
#include "rejig/v1/file_calls.pb.h"
#include "server/api/handlers/service.h"
#include "server/files/file_ids.h"
#include "server/files/file_types.h"

namespace rejig::api {
namespace {

// Files are written in pieces, because the store is behind the plant's lock, and a report must not
// wait for megabytes. Stored files are already cut to this size, so it must never change.
constexpr int64_t kPieceBytes = 256 << 10;

int64_t PiecesOf(const FileHead& head) { return (head.bytes + kPieceBytes - 1) / kPieceBytes; }

absl::Status PieceByPiece(Plant& plant, int64_t first, int64_t end,
                          const std::function<absl::Status(Store&, int64_t)>& work) {
  for (int64_t number = first; number < end; ++number) {
    // Without a pause, this thread would take the lock again before a waiting thread had woken.
    if (number > first) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    REJIG_RETURN_IF_ERROR(
        plant.Read([&](const Plant::View& view) { return work(view.store, number); }));
  }
  return absl::OkStatus();
}

absl::Status KeepFile(Plant& plant, int64_t most_mebibytes, absl::string_view content,
                      v1::PutFileResponse& response) {
  const absl::StatusOr<const FileType*> type = TypeOfFile(content);
  if (!type.ok()) return type.status();
  FileHead head{FileIdOf(content), (*type)->media_type, std::ssize(content)};
  response.set_file_id(head.id);
  response.set_media_type(head.media_type);
  int64_t stored = 0;
  REJIG_RETURN_IF_ERROR(plant.Read([&](const Plant::View& view) {
    REJIG_ASSIGN_OR_RETURN(stored, view.store.CountFilePieces(head.id));
    REJIG_ASSIGN_OR_RETURN(const int64_t others, view.store.BytesOfFilesBut(head.id));
    if (stored < PiecesOf(head) && others + head.bytes > most_mebibytes << 20) {
      return absl::ResourceExhaustedError(
          absl::StrCat("the stored shapes and pictures would be past their limit of ",
                       most_mebibytes, " MiB (--max-files-mib)"));
    }
    head.unused_since = absl::ToUnixSeconds(view.now);
    return view.store.PutFileHeads({head});
  }));
  return PieceByPiece(plant, stored, PiecesOf(head), [&](Store& store, int64_t number) {
    return store.PutFilePiece(head.id, number, content.substr(number * kPieceBytes, kPieceBytes));
  });
}

absl::Status NotStored(const std::string& id) {
  return absl::NotFoundError(
      absl::StrCat("the product names the file ", id, ", but the daemon does not have it"));
}

// The gate has judged the caller by the product, so the file has to be that product's.
absl::Status CheckFileOfProduct(Plant& plant, const v1::GetFileRequest& request) {
  REJIG_ASSIGN_OR_RETURN(const ProductRevision product,
                         plant.FindAnyRevision(request.product_id(), request.product_revision()));
  const std::string& id = request.file_id();
  if (!FileIdsOf(product.problem->product()).contains(id)) {
    return absl::NotFoundError(absl::StrCat("revision ", product.revision, " of product ",
                                            Quoted(request.product_id()), " names no file ",
                                            Quoted(id)));
  }
  return absl::OkStatus();
}

absl::StatusOr<FileHead> FindWholeFile(Store& store, const std::string& id) {
  REJIG_ASSIGN_OR_RETURN(const std::optional<FileHead> head, store.FindFile(id));
  REJIG_ASSIGN_OR_RETURN(const int64_t pieces, store.CountFilePieces(id));
  if (!head || pieces < PiecesOf(*head)) return NotStored(id);
  return *head;
}

absl::Status FetchFile(Plant& plant, const v1::GetFileRequest& request,
                       v1::GetFileResponse& response) {
  REJIG_RETURN_IF_ERROR(CheckFileOfProduct(plant, request));
  FileHead head;
  REJIG_RETURN_IF_ERROR(plant.Read([&](const Plant::View& view) {
    REJIG_ASSIGN_OR_RETURN(head, FindWholeFile(view.store, request.file_id()));
    return absl::OkStatus();
  }));
  response.set_media_type(head.media_type);
  if (request.omit_content()) return absl::OkStatus();
  std::string& content = *response.mutable_content();
  content.reserve(head.bytes);
  REJIG_RETURN_IF_ERROR(PieceByPiece(plant, 0, PiecesOf(head), [&](Store& store, int64_t number) {
    return store.AppendFilePiece(head.id, number, content);
  }));
  // The file may have been swept away while it was being read.
  return std::ssize(content) == head.bytes ? absl::OkStatus() : NotStored(head.id);
}

}  // namespace

void Service::AddFiles(int most_mebibytes) {
  Add<v1::PutFileRequest, v1::PutFileResponse>([=, this](const auto& request, auto& response) {
    return KeepFile(plant_, most_mebibytes, request.content(), response);
  });
  Add<v1::GetFileRequest, v1::GetFileResponse>(
      [this](const auto& request, auto& response) { return FetchFile(plant_, request, response); });
  watches_[v1::ImportCadRequest::descriptor()] = [this](const CallContext& /*context*/,
                                                        const Message& request, Wake wake) {
    return cad_imports_.Begin(static_cast<const v1::ImportCadRequest&>(request), std::move(wake));
  };
}

}  // namespace rejig::api
