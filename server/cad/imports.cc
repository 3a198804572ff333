#include "server/cad/imports.h"

#include <algorithm>

#include "engine/base/status_macros.h"
#include "server/cad/reading.h"
#include "server/clock/steady.h"
#include "server/replan/mailbox.h"

namespace rejig::cad {
namespace {

// Each import holds its files in memory.
constexpr int kMostImports = 4;

absl::Status Stopping() { return absl::UnavailableError("the daemon is stopping"); }

}  // namespace

struct Imports::Job {
  Job(v1::ImportCadRequest asked, api::Wake wake)
      : request(std::move(asked)), box(std::make_shared<Mailbox>(std::move(wake))) {}

  // The news replaces whatever the caller has not read yet.
  void Send(v1::ImportCadResponse news) {
    const Letter letter = std::make_shared<v1::ImportCadResponse>(std::move(news));
    box->Put("", std::make_shared<Envelope>([letter](bool /*packed*/) { return Letter(letter); }));
  }

  // Sends progress a few times a second at most, and repeats it as a heartbeat.
  void Report(v1::CadStage stage, double done) {
    const bool is_news = stage != told.stage() || done != told.done();
    const absl::Duration pause = is_news ? absl::Milliseconds(200) : absl::Seconds(5);
    if (stage == told.stage() && SteadyNow() < told_at + pause) return;
    told.set_stage(stage);
    told.set_done(done);
    told_at = SteadyNow();
    Send(told);
  }

  const v1::ImportCadRequest request;
  const std::shared_ptr<Mailbox> box;
  // Only the worker touches these, once the job is in the queue.
  v1::ImportCadResponse told;
  absl::Time told_at;
};

class Imports::JobStream : public api::ResponseStream {
 public:
  explicit JobStream(std::shared_ptr<Mailbox> box) : box_(std::move(box)) {}
  ~JobStream() override { box_->Abandon(); }

  absl::StatusOr<Letter> Poll() override { return box_->Take(/*packed=*/false); }
  bool IsComplete() const override { return box_->IsComplete(); }

 private:
  const std::shared_ptr<Mailbox> box_;
};

api::Calls::Stream Imports::Begin(const v1::ImportCadRequest& request, api::Wake wake) {
  REJIG_RETURN_IF_ERROR(CheckRequest(request));
  const absl::MutexLock lock(&mutex_);
  if (stopped_) return Stopping();
  // The first job is under way, and only the worker removes it.
  const auto is_abandoned = [](const auto& job) { return job->box->abandoned(); };
  if (!jobs_.empty())
    jobs_.erase(std::remove_if(jobs_.begin() + 1, jobs_.end(), is_abandoned), jobs_.end());
  if (std::ssize(jobs_) >= kMostImports) {
    return absl::ResourceExhaustedError(
        "four STEP files are being read or waiting already; try again shortly");
  }
  const auto job = std::make_shared<Job>(request, std::move(wake));
  job->Report(jobs_.empty() ? v1::CAD_STAGE_READING : v1::CAD_STAGE_WAITING, 0);
  jobs_.push_back(job);
  if (!worker_.joinable()) worker_ = std::thread(&Imports::Work, this);
  work_.Signal();
  return std::make_unique<JobStream>(job->box);
}

void Imports::Stop() {
  absl::ReleasableMutexLock lock(&mutex_);
  stopped_ = true;
  for (const std::shared_ptr<Job>& job : jobs_) job->box->Close(Stopping());
  std::thread worker = std::move(worker_);
  work_.Signal();
  lock.Release();
  if (worker.joinable()) worker.join();
}

void Imports::Work() {
  const absl::MutexLock lock(&mutex_);
  while (!stopped_) {
    if (jobs_.empty()) {
      work_.Wait(&mutex_);
      continue;
    }
    const std::shared_ptr<Job> job = jobs_.front();
    mutex_.Unlock();
    if (!job->box->abandoned()) Read(*job);
    mutex_.Lock();
    jobs_.pop_front();
  }
}

bool Imports::TendQueue() {
  const absl::MutexLock lock(&mutex_);
  for (size_t i = 1; i < jobs_.size(); ++i) jobs_[i]->Report(v1::CAD_STAGE_WAITING, 0);
  return !stopped_;
}

void Imports::Read(Job& job) {
  absl::StatusOr<v1::CadOutcome> outcome =
      ReadAssembly(job.request, limits_, [&](v1::CadStage stage, double done) {
        job.Report(stage, done);
        return TendQueue() && !job.box->abandoned();
      });
  if (absl::IsCancelled(outcome.status())) return;
  if (!outcome.ok()) return job.box->Close(outcome.status());
  v1::ImportCadResponse last;
  last.set_done(1);
  *last.mutable_outcome() = *std::move(outcome);
  job.Send(std::move(last));
  job.box->Close(absl::OkStatus());
}

}  // namespace rejig::cad
