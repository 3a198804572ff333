#ifndef REJIG_SERVER_DOORS_GRPC_THREAD_POOL_H_
#define REJIG_SERVER_DOORS_GRPC_THREAD_POOL_H_

#include <deque>
#include <functional>
#include <thread>
#include <utility>
#include <vector>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"

namespace rejig {

// Runs tasks in the order given. Destroying it runs those that are left.
class ThreadPool {
 public:
  explicit ThreadPool(int threads) {
    for (int i = 0; i < threads; ++i) threads_.emplace_back([this] { Work(); });
  }

  ~ThreadPool() {
    {
      const absl::MutexLock lock(&mutex_);
      ending_ = true;
    }
    ready_.SignalAll();
    for (std::thread& thread : threads_) thread.join();
  }

  void Post(std::function<void()> task) {
    {
      const absl::MutexLock lock(&mutex_);
      tasks_.push_back(std::move(task));
    }
    ready_.Signal();
  }

 private:
  void Work() {
    while (const std::function<void()> task = Next()) task();
  }

  std::function<void()> Next() {
    const absl::MutexLock lock(&mutex_);
    while (tasks_.empty() && !ending_) ready_.Wait(&mutex_);
    if (tasks_.empty()) return nullptr;
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    return task;
  }

  absl::Mutex mutex_;
  absl::CondVar ready_;
  std::deque<std::function<void()>> tasks_ ABSL_GUARDED_BY(mutex_);
  bool ending_ ABSL_GUARDED_BY(mutex_) = false;
  std::vector<std::thread> threads_;
};

}  // namespace rejig

#endif  // REJIG_SERVER_DOORS_GRPC_THREAD_POOL_H_
