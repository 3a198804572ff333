#include "server/doors/http/guard.h"

#include <arpa/inet.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "engine/base/faults.h"

namespace rejig::http {
namespace {

// "Plant.example.:8080" gives "plant.example", and "[::1]:8080" gives "[::1]".
std::string HostName(absl::string_view authority) {
  const size_t last_non_digit = authority.find_last_not_of("0123456789");
  if (last_non_digit != absl::string_view::npos && authority[last_non_digit] == ':') {
    authority = authority.substr(0, last_non_digit);
  }
  return absl::AsciiStrToLower(absl::StripSuffix(authority, "."));
}

bool IsIpAddress(absl::string_view name) {
  const bool bracketed = absl::ConsumePrefix(&name, "[");
  if (bracketed && !absl::ConsumeSuffix(&name, "]")) return false;
  in6_addr address{};
  return inet_pton(bracketed ? AF_INET6 : AF_INET, std::string(name).c_str(), &address) == 1;
}

bool IsCrossSite(const Request& request) {
  if (request.headers.contains("origin")) {
    // Either scheme will do, since a proxy in front may have ended TLS.
    absl::string_view origin = request.header("origin");
    if (!absl::ConsumePrefix(&origin, "http://") && !absl::ConsumePrefix(&origin, "https://")) {
      return true;
    }
    if (!absl::EqualsIgnoreCase(origin, request.header("host"))) return true;
  }
  const absl::string_view site = request.header("sec-fetch-site");
  if (site.empty() || site == "same-origin" || site == "none") return false;
  return request.method != "GET" || request.header("sec-fetch-mode") != "navigate";
}

}  // namespace

Guard::Guard(const std::vector<std::string>& host_names) : host_names_{"localhost"} {
  for (const std::string& name : host_names) {
    if (!name.empty()) host_names_.insert(HostName(name));
  }
}

absl::Status Guard::Check(const Request& request) const {
  const std::string name = HostName(request.header("host"));
  if (!host_names_.contains(name) && !IsIpAddress(name)) {
    return absl::PermissionDeniedError(
        absl::StrCat("the Host header names ", Quoted(name),
                     ", which this daemon does not answer to; if it should, start rejigd with "
                     "--allow-host and that name"));
  }
  if (IsCrossSite(request)) {
    return absl::PermissionDeniedError("requests made by another site's pages are refused");
  }
  return absl::OkStatus();
}

std::vector<std::string> OwnHostNames() {
  std::array<char, HOST_NAME_MAX + 1> buffer{};
  if (gethostname(buffer.data(), buffer.size() - 1) != 0) return {};
  const std::string name = buffer.data();
  const std::string short_name = name.substr(0, name.find('.'));
  return {name, short_name, short_name + ".local"};
}

}  // namespace rejig::http
