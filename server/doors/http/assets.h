#ifndef REJIG_SERVER_DOORS_HTTP_ASSETS_H_
#define REJIG_SERVER_DOORS_HTTP_ASSETS_H_

#include <span>
#include <string_view>

namespace rejig::http {

// A file of the pages.
struct Asset {
  std::string_view path;
  std::string_view content_type;
  // With its quotes.
  std::string_view etag;
  std::string_view plain;
  std::string_view gzipped;
};

// What clients/web builds. Defined by the target rejig_pages.
std::span<const Asset> EmbeddedPages();

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_ASSETS_H_
