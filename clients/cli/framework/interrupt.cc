#include "clients/cli/framework/interrupt.h"

#include <csignal>
#include <cstdint>
#include <ctime>

namespace rejig::cli {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<int64_t> first_interrupt_ms = 0;

// `timeout` and some terminals send a signal twice in quick succession; that counts as once.
void OnInterrupt(int signal_number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1000000;
  if (!interrupted) {
    first_interrupt_ms = now_ms;
    interrupted = true;
  } else if (now_ms - first_interrupt_ms >= 1000) {
    std::signal(signal_number, SIG_DFL);
    std::raise(signal_number);
  }
}

}  // namespace

const std::atomic<bool>* CatchInterrupt() {
  std::signal(SIGINT, OnInterrupt);
  std::signal(SIGTERM, OnInterrupt);
  return &interrupted;
}

}  // namespace rejig::cli
