#ifndef REJIG_SERVER_API_SECRETS_H_
#define REJIG_SERVER_API_SECRETS_H_

#include <string>

#include "absl/strings/string_view.h"

namespace rejig::api {

// Random digits and capitals that nobody mistakes for one another, from the system's cryptographic
// generator. Each carries five bits.
std::string RandomLetters(int count);

// A secret is random and long, so a slow or salted hash would add nothing.
std::string HashOfSecret(absl::string_view secret);

}  // namespace rejig::api

#endif  // REJIG_SERVER_API_SECRETS_H_
