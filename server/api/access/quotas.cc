#include "server/api/access/quotas.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace rejig::api {
namespace {

// Moves `paid_off` later by `price`, unless that would put it more than `credit` ahead of `now`.
// Returns whether it did.
bool Borrow(absl::Time& paid_off, absl::Duration price, absl::Duration credit, absl::Time now) {
  const absl::Time then = std::max(paid_off, now) + price;
  paid_off = then > now + credit ? then - price : then;
  return then <= now + credit;
}

absl::Status PastLimit(int limit, const char* what) {
  return absl::ResourceExhaustedError(
      absl::StrCat("this caller is past its limit of ", limit, " ", what));
}

}  // namespace

Quotas::Account& Quotas::AccountOf(const std::string& caller, absl::Time now) {
  if (now - swept_ > absl::Minutes(1)) {
    swept_ = now;
    absl::erase_if(accounts_, [&](const auto& entry) {
      const Account& account = entry.second;
      return account.streams == 0 &&
             std::max({account.requests, account.guesses, account.searches}) <= now;
    });
  }
  return accounts_[caller];
}

absl::Status Quotas::TakeRequest(const std::string& caller, absl::Time now) {
  const absl::MutexLock lock(&mutex_);
  const int rate = limits_.requests_per_second;
  if (Borrow(AccountOf(caller, now).requests, absl::Seconds(1) / rate, absl::Seconds(1), now))
    return absl::OkStatus();
  return PastLimit(rate, "requests a second (--max-requests-per-second)");
}

absl::Status Quotas::TakeGuess(const std::string& caller, absl::Time now) {
  constexpr int kGuesses = 20;
  const absl::MutexLock lock(&mutex_);
  if (Borrow(AccountOf(caller, now).guesses, absl::Minutes(1) / kGuesses, absl::Minutes(1), now))
    return absl::OkStatus();
  return PastLimit(kGuesses, "pairing attempts a minute");
}

absl::Status Quotas::CheckSearchTime(const std::string& caller, absl::Time now) {
  const absl::MutexLock lock(&mutex_);
  if (AccountOf(caller, now).searches < now + absl::Minutes(1)) return absl::OkStatus();
  return PastLimit(limits_.search_seconds_per_minute,
                   "s of search a minute (--max-search-seconds-per-minute)");
}

void Quotas::ChargeSearchTime(const std::string& caller, absl::Duration spent, absl::Time now) {
  const absl::MutexLock lock(&mutex_);
  absl::Time& paid_off = AccountOf(caller, now).searches;
  paid_off = std::max(paid_off, now) + spent * 60 / limits_.search_seconds_per_minute;
}

absl::Status Quotas::OpenStream(const std::string& caller) {
  const absl::MutexLock lock(&mutex_);
  int& streams = accounts_[caller].streams;
  if (streams >= limits_.streams) return PastLimit(limits_.streams, "open streams (--max-streams)");
  ++streams;
  return absl::OkStatus();
}

void Quotas::CloseStream(const std::string& caller) {
  const absl::MutexLock lock(&mutex_);
  --accounts_[caller].streams;
}

}  // namespace rejig::api
