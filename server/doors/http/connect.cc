#include "server/doors/http/connect.h"

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"
#include "engine/base/status_macros.h"
#include "engine/formats/json.h"
#include "server/doors/http/errors.h"

namespace rejig::http {
namespace {

using Message = api::Calls::Message;

constexpr char kEndOfStream = 2;
constexpr size_t kEnvelopeBytes = 5;

struct Codec {
  bool json = false;
  bool enveloped = false;
};

std::string MediaTypeOf(const Request& request) {
  const absl::string_view content_type = request.header("content-type");
  return absl::AsciiStrToLower(
      absl::StripAsciiWhitespace(content_type.substr(0, content_type.find(';'))));
}

// 0 if the request names none.
absl::StatusOr<int64_t> TimeoutMilliseconds(const Request& request) {
  if (!request.headers.contains("connect-timeout-ms")) return 0;
  const absl::string_view text = request.header("connect-timeout-ms");
  int64_t milliseconds = 0;
  if (text.size() <= 10 && absl::SimpleAtoi(text, &milliseconds) && milliseconds > 0)
    return milliseconds;
  return absl::InvalidArgumentError(absl::StrCat(
      "Connect-Timeout-Ms: ", Quoted(text), " is not a positive whole number of up to ten digits"));
}

std::optional<Codec> CodecFor(const std::string& media_type, bool streams) {
  if (media_type == "application/json") return Codec{.json = true};
  if (!streams) return media_type == "application/proto" ? std::optional(Codec()) : std::nullopt;
  if (media_type == "application/connect+json") return Codec{.json = true, .enveloped = true};
  if (media_type == "application/connect+proto") return Codec{.enveloped = true};
  return std::nullopt;
}

std::string Envelope(char flags, absl::string_view payload) {
  std::string bytes(1, flags);
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(payload.size() >> shift);
  return bytes.append(payload.data(), payload.size());
}

absl::StatusOr<std::unique_ptr<Message>> Decode(const api::Calls::Method& method, Codec codec,
                                                const Request& request) {
  for (const char* header : {"content-encoding", "connect-content-encoding"}) {
    if (!request.header(header).empty() && request.header(header) != "identity") {
      return absl::UnimplementedError("compressed requests are not read; send it as identity");
    }
  }
  absl::string_view body = request.body;
  if (codec.enveloped) {
    if (body.size() < kEnvelopeBytes || Envelope(0, body.substr(kEnvelopeBytes)) != body) {
      return absl::InvalidArgumentError("the body is not one message in a Connect envelope");
    }
    body.remove_prefix(kEnvelopeBytes);
  }
  std::unique_ptr<Message> message = api::NewMessage(*method.input_type());
  if (!codec.json && !message->ParseFromArray(body.data(), static_cast<int>(body.size()))) {
    return absl::InvalidArgumentError("the body is not a " + method.input_type()->name());
  }
  // Windows tools put a byte-order mark in front.
  absl::ConsumePrefix(&body, codec.json ? "\xEF\xBB\xBF" : "");
  if (codec.json && !body.empty())
    REJIG_RETURN_IF_ERROR(FaultsToStatus(ParseJson(body, *message).faults));
  return message;
}

std::string Encode(Codec codec, const Message& message) {
  const std::string payload = codec.json ? ToJsonLine(message) + "\n" : message.SerializeAsString();
  return codec.enveloped ? Envelope(0, payload) : payload;
}

// All who watch one order get the same message in turn, and JSON is slow to write.
std::string EncodeShared(Codec codec, const std::shared_ptr<const Message>& message) {
  thread_local std::weak_ptr<const Message> last;
  thread_local std::string last_bytes;
  if (!codec.json) return Encode(codec, *message);
  if (last.lock() != message) last_bytes = Encode({.json = true}, *message);
  last = message;
  return codec.enveloped ? Envelope(0, last_bytes) : last_bytes;
}

std::string Ending(Codec codec, const absl::Status& status) {
  if (status.ok()) return codec.enveloped ? Envelope(kEndOfStream, "{}") : "";
  const std::string json = absl::StrCat("{\"error\":", ErrorJson(status), "}\n");
  return codec.enveloped ? Envelope(kEndOfStream, json) : json;
}

// A Connect stream carries its errors in the body.
Response Failure(Codec codec, const Request& request, const absl::Status& status) {
  if (!codec.enveloped) return ErrorResponse(status);
  return {.headers = {{"content-type", MediaTypeOf(request)}}, .body = Ending(codec, status)};
}

class EncodedStream : public BodyStream {
 public:
  EncodedStream(Codec codec, std::unique_ptr<api::ResponseStream> messages)
      : codec_(codec), messages_(std::move(messages)) {}

  std::optional<Piece> Poll() override {
    const auto message = messages_->Poll();
    if (!message.ok() || (*message == nullptr && messages_->IsComplete()))
      return Piece{Ending(codec_, message.status()), true};
    if (*message == nullptr) return std::nullopt;
    return Piece{EncodeShared(codec_, *message)};
  }

 private:
  const Codec codec_;
  const std::unique_ptr<api::ResponseStream> messages_;
};

absl::Status Answer(api::Calls& calls, const api::Calls::Method& method, Codec codec,
                    const Request& request, Wake wake, Response& response) {
  REJIG_RETURN_IF_ERROR(TimeoutMilliseconds(request).status());
  REJIG_RETURN_IF_ERROR(calls.Screen(method, ContextOf(request), request.body.size()));
  REJIG_ASSIGN_OR_RETURN(const std::unique_ptr<Message> message, Decode(method, codec, request));
  if (method.server_streaming()) {
    REJIG_ASSIGN_OR_RETURN(auto messages,
                           calls.Watch(method, ContextOf(request), *message, std::move(wake)));
    response.stream = std::make_shared<EncodedStream>(codec, std::move(messages));
    // Otherwise nginx holds the messages back until its buffer is full.
    response.headers["x-accel-buffering"] = "no";
    return absl::OkStatus();
  }
  const std::unique_ptr<Message> answer = api::NewMessage(*method.output_type());
  REJIG_RETURN_IF_ERROR(calls.Call(method, ContextOf(request), *message, *answer));
  response.body = Encode(codec, *answer);
  return absl::OkStatus();
}

}  // namespace

const api::Calls::Method* MethodAt(absl::string_view path) {
  const google::protobuf::ServiceDescriptor& service = api::ShopFloorDescriptor();
  if (!absl::ConsumePrefix(&path, absl::StrCat("/", service.full_name(), "/"))) return nullptr;
  return service.FindMethodByName(std::string(path));
}

api::CallContext ContextOf(const Request& request) {
  return {.peer = request.peer, .authorization = std::string(request.header("authorization"))};
}

std::optional<Timeout> TimeoutOfCall(const api::Calls::Method& method, const Request& request) {
  const int64_t milliseconds = TimeoutMilliseconds(request).value_or(0);
  const std::optional<Codec> codec = CodecFor(MediaTypeOf(request), method.server_streaming());
  if (milliseconds == 0 || !codec) return std::nullopt;
  const absl::Status late = absl::DeadlineExceededError(
      absl::StrCat("the ", milliseconds, " ms of Connect-Timeout-Ms have passed"));
  return Timeout{std::chrono::milliseconds(milliseconds), Failure(*codec, request, late),
                 Ending(*codec, late)};
}

Response ServeCall(api::Calls& calls, const api::Calls::Method& method, const Request& request,
                   Wake wake) {
  if (method.client_streaming()) {
    return ErrorResponse(absl::UnimplementedError(
        method.name() + " takes a stream, so it is served only over gRPC"));
  }
  const std::string media_type = MediaTypeOf(request);
  const std::optional<Codec> codec = CodecFor(media_type, method.server_streaming());
  if (!codec) {
    return ErrorResponse(
        absl::InvalidArgumentError(
            absl::StrCat("the Content-Type is ", Quoted(media_type), "; send application/json")),
        415);
  }
  const bool lines = method.server_streaming() && !codec->enveloped;
  Response response{.headers = {{"content-type", lines ? "application/x-ndjson" : media_type}}};
  const absl::Status status = Answer(calls, method, *codec, request, std::move(wake), response);
  if (!status.ok()) return Failure(*codec, request, status);
  return response;
}

}  // namespace rejig::http
