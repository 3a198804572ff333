#include "engine/formats/model_file.h"

#include <cstdint>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/files.h"
#include "engine/formats/graph_files.h"
#include "engine/formats/reading_limits.h"
#include "engine/formats/text.h"
#include "engine/product/limits.h"
#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/stubs/logging.h"
#include "google/protobuf/wire_format_lite.h"

namespace rejig {
namespace {

enum class Format { kJson, kBinary, kSop, kAlb };

bool IsBinaryName(absl::string_view file_name) {
  const std::string extension = Extension(file_name);
  return extension == "pb" || extension == "binpb";
}

Format DetectFormat(absl::string_view text, absl::string_view file_name) {
  const std::string extension = Extension(file_name);
  if (IsBinaryName(file_name)) return Format::kBinary;
  if (extension == "json") return Format::kJson;
  if (extension == "sop") return Format::kSop;
  if (extension == "alb") return Format::kAlb;
  const absl::string_view head = absl::StripLeadingAsciiWhitespace(text).substr(0, 4096);
  // 0x1a is the protobuf tag of a product's parts. No text holds it, whatever the first bytes look
  // like.
  if (absl::StrContains(head, '\x1a')) return Format::kBinary;
  if (absl::StartsWith(head, "{") || absl::StartsWith(head, "[")) return Format::kJson;
  const std::string lower = absl::AsciiStrToLower(head);
  if (absl::StrContains(lower, "<number of tasks>")) return Format::kAlb;
  return absl::StrContains(lower, "edge_weight_") ? Format::kSop : Format::kBinary;
}

// The file's content, as UTF-8 if it is marked as Unicode text. `storage` may come to hold it.
absl::StatusOr<absl::string_view> Content(absl::string_view bytes, absl::string_view file_name,
                                          std::string& storage) {
  if (bytes.size() > kMaxModelBytes) return absl::InvalidArgumentError(TooLarge("the file"));
  if (bytes.empty()) return absl::InvalidArgumentError("the file is empty");
  const std::string encoding = IsBinaryName(file_name) ? "" : MarkedEncoding(bytes);
  if (encoding.empty()) return bytes;
  REJIG_ASSIGN_OR_RETURN(storage, Decode(bytes, encoding));
  return storage;
}

// Two bytes in a file can make a Part of hundreds of bytes, so parts are counted before any is
// built.
bool HasTooManyParts(absl::string_view bytes) {
  using Wire = google::protobuf::internal::WireFormatLite;
  google::protobuf::io::CodedInputStream input(reinterpret_cast<const uint8_t*>(bytes.data()),
                                               bytes.size());
  int parts = 0;
  for (uint32_t tag = 0; (tag = input.ReadTag()) != 0 && Wire::SkipField(&input, tag);) {
    parts += Wire::GetTagFieldNumber(tag) == v1::Product::kPartsFieldNumber;
    if (parts > kMaxParts) return true;
  }
  return false;
}

// Almost any bytes parse as unknown fields, and a rule that we do not know must not be dropped.
bool ParseBinary(absl::string_view bytes, google::protobuf::Message& message) {
  const google::protobuf::LogSilencer quiet;
  if (!message.ParseFromArray(bytes.data(), bytes.size())) return false;
  const size_t size = message.ByteSizeLong();
  message.DiscardUnknownFields();
  return message.ByteSizeLong() == size;
}

ModelReading Refusal(v1::Fault fault) { return {.faults = {std::move(fault)}, .cut_short = true}; }

ModelReading Refusal(const absl::Status& status) {
  return Refusal(MakeFault("", std::string(status.message())));
}

ModelReading ParseBinaryModel(absl::string_view bytes) {
  if (HasTooManyParts(bytes)) return Refusal(TooManyParts("parts"));
  ModelReading reading;
  if (ParseBinary(bytes, reading.product)) return reading;
  return Refusal(MakeFault("",
                           "not a model in JSON, binary protobuf, .sop or .alb form; spreadsheets "
                           "and STEP files go through `rejig import` first"));
}

ModelReading ParseJsonModel(absl::string_view text) {
  ModelReading reading;
  JsonReading json = ParseJson(text, reading.product);
  reading.faults = std::move(json.faults);
  reading.cut_short = json.cut_short;
  return reading;
}

ModelReading ParseAs(Format format, absl::string_view content) {
  if (format == Format::kJson) return ParseJsonModel(content);
  if (format == Format::kSop) return ParseSop(content);
  return format == Format::kAlb ? ParseAlb(content) : ParseBinaryModel(content);
}

}  // namespace

ModelReading ParseModel(absl::string_view bytes, absl::string_view file_name) {
  std::string storage;
  const absl::StatusOr<absl::string_view> content = Content(bytes, file_name, storage);
  if (!content.ok()) return Refusal(content.status());
  ModelReading reading = ParseAs(DetectFormat(*content, file_name), *content);
  if (reading.product.id().empty()) reading.product.set_id(Stem(file_name));
  return reading;
}

ModelReading ReadModel(const std::string& path) {
  const absl::StatusOr<std::string> bytes = ReadFile(path);
  return bytes.ok() ? ParseModel(*bytes, path) : Refusal(bytes.status());
}

absl::StatusOr<v1::Plan> ParsePlan(absl::string_view bytes, absl::string_view file_name) {
  std::string storage;
  REJIG_ASSIGN_OR_RETURN(const absl::string_view content, Content(bytes, file_name, storage));
  v1::Plan plan;
  if (DetectFormat(content, file_name) == Format::kJson) {
    REJIG_RETURN_IF_ERROR(FaultsToStatus(ParseJson(content, plan).faults));
  } else if (!ParseBinary(content, plan)) {
    return absl::InvalidArgumentError("not a plan in JSON or binary protobuf form");
  }
  return plan;
}

absl::StatusOr<v1::Plan> ReadPlan(const std::string& path) {
  REJIG_ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path));
  return ParsePlan(bytes, path);
}

}  // namespace rejig
