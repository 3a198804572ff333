#ifndef REJIG_SERVER_API_TLS_H_
#define REJIG_SERVER_API_TLS_H_

#include <string>

namespace rejig::api {

// PEM text. Without a certificate, a door serves in the clear.
struct Tls {
  std::string certificate;
  std::string key;
  // If set, clients must show a certificate that this authority has signed.
  std::string client_authority;

  bool on() const { return !certificate.empty(); }
};

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_TLS_H_
