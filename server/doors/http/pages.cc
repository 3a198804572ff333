#include "server/doors/http/pages.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"

namespace rejig::http {
namespace {

bool IsPageAddress(absl::string_view path) {
  const absl::string_view page = path.substr(0, path.find('/', 1));
  return path == "/" || page == "/board" || page == "/products" || page == "/resources" ||
         page == "/station" || page == "/person" || page == "/history" || page == "/pair";
}

bool AcceptsGzip(const Request& request) {
  for (const absl::string_view coding : absl::StrSplit(request.header("accept-encoding"), ',')) {
    if (absl::StripAsciiWhitespace(coding) == "gzip") return true;
  }
  return false;
}

}  // namespace

std::optional<Response> ServePage(std::span<const Asset> assets, const Request& request) {
  const std::string path = IsPageAddress(request.path) ? "/index.html" : request.path;
  const auto asset = std::ranges::find(assets, path, &Asset::path);
  if (asset == assets.end()) return std::nullopt;

  // Browsers keep the file but ask each time, so an upgrade reaches them at the next load.
  const std::string etag(asset->etag);
  Response response{.headers = {{"cache-control", "no-cache"},
                                {"etag", "W/" + etag},
                                {"vary", "accept-encoding"}}};
  if (absl::StrContains(request.header("if-none-match"), etag)) {
    response.status = 304;
    return response;
  }
  response.headers["content-type"] = asset->content_type;
  const bool gzip = AcceptsGzip(request);
  if (gzip) response.headers["content-encoding"] = "gzip";
  response.body = gzip ? asset->gzipped : asset->plain;
  return response;
}

}  // namespace rejig::http
