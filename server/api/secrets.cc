#include "server/api/secrets.h"

#include <openssl/rand.h>
#include <openssl/sha.h>

#include <cstdlib>

namespace rejig::api {

std::string RandomLetters(int count) {
  constexpr absl::string_view kLetters = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
  std::string letters(count, '\0');
  // Going on without randomness would hand out secrets that anyone could guess.
  if (RAND_bytes(reinterpret_cast<unsigned char*>(letters.data()), count) != 1) std::abort();
  for (char& letter : letters) letter = kLetters[letter & 31];
  return letters;
}

std::string HashOfSecret(absl::string_view secret) {
  std::string hash(SHA256_DIGEST_LENGTH, '\0');
  SHA256(reinterpret_cast<const unsigned char*>(secret.data()), secret.size(),
         reinterpret_cast<unsigned char*>(hash.data()));
  return hash;
}

}  // namespace rejig::api
