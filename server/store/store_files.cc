// The part of Store that keeps files.

#include "engine/base/status_macros.h"
#include "server/store/rows.h"
#include "server/store/store.h"

namespace rejig {
namespace {

absl::StatusOr<std::vector<FileHead>> ReadFileHeads(Database& database, const char* clauses,
                                                    const Values& values) {
  std::vector<FileHead> heads;
  REJIG_RETURN_IF_ERROR(ReadRows(database, "files", clauses, values, [&](const Database::Row& row) {
    heads.push_back(
        {std::string(row.Bytes(0)), std::string(row.Bytes(1)), row.Integer(2), row.Integer(3)});
    return absl::OkStatus();
  }));
  return heads;
}

}  // namespace

absl::StatusOr<std::vector<FileHead>> Store::ListFiles() { return ReadFileHeads(*db_, "", {}); }

absl::StatusOr<std::optional<FileHead>> Store::FindFile(const std::string& id) {
  REJIG_ASSIGN_OR_RETURN(const std::vector<FileHead> heads,
                         ReadFileHeads(*db_, "WHERE id = $1", {id}));
  return heads.empty() ? std::nullopt : std::optional(heads[0]);
}

absl::StatusOr<int64_t> Store::BytesOfFilesBut(const std::string& id) {
  return db_->ReadInteger(
      "SELECT CAST(coalesce(sum(bytes), 0) AS bigint) FROM files WHERE id <> $1", {id});
}

absl::Status Store::PutFileHeads(const std::vector<FileHead>& heads) {
  return Fenced([&] {
    for (const FileHead& head : heads) {
      REJIG_RETURN_IF_ERROR(
          PutRow(*db_, "files", {head.id, head.media_type, head.bytes, head.unused_since}));
    }
    return absl::OkStatus();
  });
}

absl::Status Store::PutFilePiece(const std::string& id, int64_t number, absl::string_view piece) {
  return Fenced([&] { return PutRow(*db_, "file_pieces", {id, number, Database::Blob{piece}}); });
}

absl::StatusOr<int64_t> Store::CountFilePieces(const std::string& id) {
  return db_->ReadInteger("SELECT count(*) FROM file_pieces WHERE file_id = $1", {id});
}

absl::Status Store::AppendFilePiece(const std::string& id, int64_t number, std::string& content) {
  return ReadRows(*db_, "file_pieces", "WHERE file_id = $1 AND number = $2", {id, number},
                  [&](const Database::Row& row) {
                    content.append(row.Bytes(2).data(), row.Bytes(2).size());
                    return absl::OkStatus();
                  });
}

absl::Status Store::DeleteSomeOfFile(const std::string& id) {
  return Fenced([&] {
    REJIG_ASSIGN_OR_RETURN(const int64_t pieces, CountFilePieces(id));
    constexpr int64_t kMostAtOnce = 4;
    REJIG_RETURN_IF_ERROR(db_->Run("DELETE FROM file_pieces WHERE file_id = $1 AND number >= $2",
                                   {id, pieces - kMostAtOnce}));
    return pieces > kMostAtOnce ? absl::OkStatus()
                                : db_->Run("DELETE FROM files WHERE id = $1", {id});
  });
}

}  // namespace rejig
