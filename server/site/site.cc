#include "server/site/site.h"

#include <utility>

#include "engine/model/status_macros.h"
#include "rejig/v1/product_calls.pb.h"
#include "server/api/access/gate.h"
#include "server/api/handlers/service.h"

namespace rejig {

// One spell as the leader. Calls and streams keep it alive until they end.
struct Site::Term {
  Term(std::unique_ptr<Plant> opened, const SiteOptions& options)
      : plant(std::move(opened)),
        service(*plant, options.most_live_orders),
        gate(*plant, service, options.limits) {}

  const std::unique_ptr<Plant> plant;
  api::Service service;
  api::Gate gate;
};

class Site::TermStream : public api::ResponseStream {
 public:
  TermStream(Metrics& metrics, std::shared_ptr<Term> term, std::unique_ptr<ResponseStream> inner)
      : metrics_(metrics), term_(std::move(term)), inner_(std::move(inner)) {
    metrics_.CountStreams(1);
  }
  ~TermStream() override { metrics_.CountStreams(-1); }

  absl::StatusOr<Letter> Poll() override { return inner_->Poll(); }

 private:
  Metrics& metrics_;
  const std::shared_ptr<Term> term_;
  const std::unique_ptr<ResponseStream> inner_;
};

Site::Site(SiteOptions options)
    : options_(std::move(options)), readiness_(absl::UnavailableError("the daemon is starting")) {
  options_.plant.on_health = [this](const absl::Status& health) {
    SetReadiness(health.ok() ? health : absl::UnavailableError(health.message()));
  };
  options_.plant.on_repaired = [this](absl::Duration took) { metrics_.CountRepair(took); };
}

absl::Status Site::Lead(std::unique_ptr<Store> store) {
  REJIG_ASSIGN_OR_RETURN(std::unique_ptr<Plant> plant,
                         Plant::Open(std::move(store), options_.plant));
  auto term = std::make_shared<Term>(std::move(plant), options_);
  if (!options_.may_be_open && !term->gate.has_tokens()) {
    return absl::FailedPreconditionError(
        "with no tokens, anyone who reaches the daemon could change the floor, so it listens on "
        "loopback only. Make a token with rejigd --create-admin-token NAME, or pass --insecure");
  }
  // Under the plant's lock, so that no later news of its health is overwritten.
  return term->plant->Read([&](const Plant::View& view) {
    {
      const absl::MutexLock lock(&mutex_);
      term_ = term;
      lease_end_ = std::chrono::steady_clock::now() + options_.lease;
    }
    options_.plant.on_health(view.health);
    return absl::OkStatus();
  });
}

absl::Status Site::Renew() {
  const auto asked = std::chrono::steady_clock::now();
  absl::ReleasableMutexLock reading(&mutex_);
  const std::shared_ptr<Term> term = term_;
  reading.Release();
  REJIG_RETURN_IF_ERROR(
      term->plant->Read([](const Plant::View& view) { return view.store.CheckHeld(); }));
  const absl::MutexLock lock(&mutex_);
  lease_end_ = asked + options_.lease;
  return absl::OkStatus();
}

void Site::StandBy(const std::string& why) {
  absl::ReleasableMutexLock lock(&mutex_);
  const std::shared_ptr<Term> ended = std::move(term_);
  lock.Release();
  if (ended) ended->service.Stop();
  SetReadiness(absl::UnavailableError(why));
}

absl::StatusOr<std::shared_ptr<Site::Term>> Site::CurrentTerm() const {
  const absl::MutexLock lock(&mutex_);
  if (term_ && std::chrono::steady_clock::now() < lease_end_) return term_;
  return term_ || readiness_.ok()
             ? absl::UnavailableError("this daemon may no longer be the leader")
             : readiness_;
}

absl::Status Site::Call(const Method& method, const api::CallContext& context,
                        const Message& request, Message& response) {
  const auto stopwatch = StartStopwatch();
  const auto term = CurrentTerm();
  absl::Status status =
      term.ok() ? (*term)->gate.Call(method, context, request, response) : term.status();
  metrics_.CountCall(method.name(), status, stopwatch());
  return status;
}

Site::Stream Site::Watch(const Method& method, const api::CallContext& context,
                         const Message& request, api::Wake wake) {
  const auto stopwatch = StartStopwatch();
  const auto term = CurrentTerm();
  Stream stream =
      term.ok() ? (*term)->gate.Watch(method, context, request, std::move(wake)) : term.status();
  metrics_.CountCall(method.name(), stream.status(), stopwatch());
  if (!stream.ok()) return stream;
  return std::make_unique<TermStream>(metrics_, *term, *std::move(stream));
}

absl::Status Site::readiness() const {
  REJIG_RETURN_IF_ERROR(CurrentTerm().status());
  const absl::MutexLock lock(&mutex_);
  return readiness_;
}

void Site::SetReadiness(const absl::Status& readiness) {
  const absl::MutexLock lock(&mutex_);
  readiness_ = readiness;
  if (listener_) listener_(readiness.ok());
}

void Site::OnReadiness(std::function<void(bool)> listener) {
  const absl::MutexLock lock(&mutex_);
  listener_ = std::move(listener);
  if (listener_) listener_(readiness_.ok());
}

absl::StatusOr<std::string> Site::Scrape(const api::CallContext& context) {
  const std::shared_ptr<Term> term = CurrentTerm().value_or(nullptr);
  if (!term) return metrics_.Render(nullptr, false);
  v1::ListProductsRequest request;
  v1::ListProductsResponse response;
  REJIG_RETURN_IF_ERROR(term->gate.Call(api::MethodFor(request), context, request, response));
  return metrics_.Render(term->plant.get(), readiness().ok());
}

}  // namespace rejig
