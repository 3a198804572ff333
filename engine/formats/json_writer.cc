#include <memory>
#include <string>

#include "absl/strings/str_replace.h"
#include "engine/formats/json.h"
#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"
#include "google/protobuf/util/json_util.h"
#include "google/protobuf/util/type_resolver.h"
#include "google/protobuf/util/type_resolver_util.h"

namespace rejig {
namespace {

// Unlike SerializeAsString, this sorts maps by key.
std::string SerializeSorted(const google::protobuf::Message& message) {
  std::string bytes;
  {
    google::protobuf::io::StringOutputStream stream(&bytes);
    google::protobuf::io::CodedOutputStream coded(&stream);
    coded.SetSerializationDeterministic(true);
    message.SerializeToCodedStream(&coded);
  }
  return bytes;
}

// The length of the JSON string that begins `text`, with its quotes.
size_t StringLength(absl::string_view text) {
  size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  return end + 1;
}

}  // namespace

std::string ToJsonLine(const google::protobuf::Message& message) {
  namespace util = google::protobuf::util;
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  const std::unique_ptr<util::TypeResolver> resolver(
      util::NewTypeResolverForDescriptorPool("rejig", type.file()->pool()));
  std::string json;
  const util::Status status = util::BinaryToJsonString(resolver.get(), "rejig/" + type.full_name(),
                                                       SerializeSorted(message), &json);
  // Only a timestamp outside the years 1 to 9999 has no JSON form, and no reader lets one in.
  GOOGLE_DCHECK_OK(status);
  return json;
}

std::string ToReadableJson(const google::protobuf::Message& message) {
  // The library escapes < and > for the sake of HTML.
  const std::string line = absl::StrReplaceAll(
      ToJsonLine(message), {{R"(\\)", R"(\\)"}, {R"(\u003c)", "<"}, {R"(\u003e)", ">"}});
  if (line == "{}") return "{}\n";
  std::string text;
  int depth = 0;
  // Containers down to this depth have a line for each member: the message, and its lists of
  // messages.
  int spread = 0;
  const auto new_line = [&] { text.append("\n").append(2 * spread, ' '); };
  for (size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '"') {
      const size_t length = StringLength(absl::string_view(line).substr(i));
      text.append(line, i, length);
      i += length - 1;
      continue;
    }
    if ((c == '}' || c == ']') && depth-- == spread) {
      --spread;
      new_line();
    }
    text += c;
    if (c == '{' || c == '[') {
      ++depth;
      if (depth == 1 || (depth == 2 && c == '[' && line[i + 1] == '{')) {
        ++spread;
        new_line();
      }
    } else if (c == ',' && depth == spread) {
      new_line();
    } else if (c == ',' || c == ':') {
      text += ' ';
    }
  }
  return text + '\n';
}

}  // namespace rejig
