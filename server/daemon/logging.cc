#include "server/daemon/logging.h"

#include <grpc/support/log.h>

#include <memory>
#include <string>
#include <utility>

#include "engine/base/faults.h"
#include "google/protobuf/stubs/logging.h"
#include "nlohmann/json.hpp"
#include "spdlog/pattern_formatter.h"
#include "spdlog/sinks/stdout_color_sinks.h"
#include "spdlog/spdlog.h"

namespace rejig {
namespace {

class MessageAsJson : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& line, const std::tm& /*time*/,
              spdlog::memory_buf_t& out) override {
    const std::string json = nlohmann::json(std::string(line.payload.begin(), line.payload.end()))
                                 .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    out.append(json.data(), json.data() + json.size());
  }
  std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<MessageAsJson>();
  }
};

}  // namespace

void SetUpLogging(const Settings& settings) {
  spdlog::set_default_logger(spdlog::stderr_color_mt("rejigd"));
  auto formatter = std::make_unique<spdlog::pattern_formatter>();
  formatter->add_flag<MessageAsJson>('*').set_pattern(
      settings.log_format == "json"
          ? R"({"time":"%Y-%m-%dT%H:%M:%S.%e%z","level":"%l","message":%*})"
          : "%Y-%m-%dT%H:%M:%S.%e%z %^%l%$ %v");
  spdlog::set_formatter(std::move(formatter));
  spdlog::set_level(spdlog::level::from_str(settings.log_level));
  // The libraries' own lines repeat, less clearly, errors that reach the caller anyway.
  gpr_set_log_function(
      [](gpr_log_func_args* line) { spdlog::debug("gRPC: {}", Escaped(line->message)); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& line) {
        spdlog::debug("protobuf: {}", Escaped(line));
      });
}

}  // namespace rejig
