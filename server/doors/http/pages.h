#ifndef REJIG_SERVER_DOORS_HTTP_PAGES_H_
#define REJIG_SERVER_DOORS_HTTP_PAGES_H_

#include <optional>
#include <span>

#include "server/doors/http/assets.h"
#include "server/doors/http/exchange.h"

namespace rejig::http {

// The asset at the request's path, if there is one. Every page's address gives /index.html, whose
// script picks the page.
std::optional<Response> ServePage(std::span<const Asset> assets, const Request& request);

}  // namespace rejig::http

#endif  // REJIG_SERVER_DOORS_HTTP_PAGES_H_
