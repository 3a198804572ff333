#include "engine/packing/decoder.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "engine/packing/lanes.h"

namespace rejig::packing {
namespace {

// A gap for a task up to this long is found within one mask of 64 periods.
constexpr int kShortLength = 32;

int LongestSchedule(const Project& project) {
  int opening = 0;
  int length = 0;
  for (const Pool& pool : project.pools)
    opening = std::max(opening, static_cast<int>(pool.free.size()));
  for (const Task& task : project.tasks) {
    opening = std::max({opening, task.head, task.tail});
    length += task.length;
    for (const Link link : task.after) length += link.lag;
  }
  return std::min(kMostPeriods, opening + length);
}

}  // namespace

InstructionSet BestInstructionSet() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("bmi2"))
    return InstructionSet::kAvx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return InstructionSet::kAvx2;
#endif
  return InstructionSet::kPlain;
}

Decoder::Decoder(const Project& project, bool backward, InstructionSet instructions)
    : pools_(static_cast<int>(project.pools.size())),
      // An odd number of cache lines, so that the rows do not crowd the same sets of the cache.
      stride_(((LongestSchedule(project) / 64 + 3) | 1) * 64),
      empty_(static_cast<size_t>(stride_) * (pools_ + kGroup)) {
  if (instructions == InstructionSet::kAvx2) decode_ = DecodeAvx2;
  if (instructions == InstructionSet::kAvx512) decode_ = DecodeAvx512;
  for (int i = 0; i < pools_; ++i) {
    const auto row = empty_.begin() + i * stride_;
    std::fill_n(row, stride_, project.pools[i].size);
    if (!backward) std::ranges::copy(project.pools[i].free, row);
  }
  free_ = empty_;
  const int count = static_cast<int>(project.tasks.size());
  std::vector<std::vector<Link>> before(count);
  for (int i = 0; i < count; ++i) {
    for (const Link link : project.tasks[i].after) before[link.task].push_back({i, link.lag});
  }
  for (int i = 0; i < count; ++i) {
    Packed& task = tasks_.emplace_back(
        Pack(project.tasks[i], backward ? before[i] : project.tasks[i].after, count));
    if (backward) std::swap(task.head, task.tail);
  }
}

Decoder::Packed Decoder::Pack(const Task& task, const std::vector<Link>& links, int spare_task) {
  Packed packed{.length = static_cast<Period>(task.length),
                .head = static_cast<Period>(task.head),
                .tail = static_cast<Period>(task.tail),
                .first_links = static_cast<int32_t>(more_links_.size()),
                .first_shares = static_cast<int32_t>(more_shares_.size())};
  for (size_t first = 0; first == 0 || first < links.size(); first += kGroup) {
    Links& group = first == 0 ? packed.links : more_links_.emplace_back();
    for (size_t i = 0; i < kGroup; ++i) {
      const Link link = first + i < links.size() ? links[first + i] : Link{spare_task, 0};
      group.tasks[i] = static_cast<int16_t>(link.task);
      group.lags[i] = static_cast<Period>(link.lag);
    }
  }
  const size_t takes = task.length > 0 ? task.takes.size() : 0;
  for (size_t first = 0; first == 0 || first < takes; first += kGroup) {
    Shares& group = first == 0 ? packed.shares : more_shares_.emplace_back();
    for (size_t i = 0; i < kGroup; ++i) {
      const Share share =
          first + i < takes ? task.takes[first + i] : Share{pools_ + static_cast<int>(i), 0};
      group.rows[i] = share.pool * stride_;
      group.amounts[i] = static_cast<uint8_t>(share.amount);
    }
  }
  packed.end_links = static_cast<int32_t>(more_links_.size());
  packed.end_shares = static_cast<int32_t>(more_shares_.size());
  int covered = 1;
  for (uint8_t& shift : packed.shifts) {
    shift = static_cast<uint8_t>(std::clamp(task.length - covered, 0, covered));
    covered += shift;
  }
  return packed;
}

template <typename Lanes>
uint64_t Decoder::Fits(const Packed& task, int time) const {
  const uint8_t* free = free_.data() + time;
  uint64_t fits = ~uint64_t{0};
  for (int i = 0; i < kGroup; ++i)
    fits &= Lanes::Fits(free + task.shares.rows[i], task.shares.amounts[i]);
  for (int group = task.first_shares; group < task.end_shares; ++group) {
    const Shares& more = more_shares_[group];
    for (int i = 0; i < kGroup; ++i) fits &= Lanes::Fits(free + more.rows[i], more.amounts[i]);
  }
  return fits;
}

// Returns the task's start.
template <typename Lanes>
int Decoder::Place(const Packed& task, int time) {
  const int length = task.length;
  if (length <= kShortLength) {
    while (true) {
      const uint64_t fits = Fits<Lanes>(task, time);
      uint64_t gaps = fits;
      for (const uint8_t shift : task.shifts) gaps &= gaps >> shift;
      if (gaps != 0) {
        time += std::countr_zero(gaps);
        break;
      }
      time += 64 - length + 1;
    }
  } else {
    for (int checked = time; checked < time + length;) {
      const int left = std::min(64, time + length - checked);
      const uint64_t misfits = ~Fits<Lanes>(task, checked) << (64 - left);
      if (misfits != 0) time = checked + left - std::countl_zero(misfits);
      checked += left;
    }
  }
  int done = 0;
  do {
    uint8_t* free = free_.data() + time + done;
    const int piece = std::min(kShortLength, length - done);
    const Shares shares = task.shares;
    for (int i = 0; i < kGroup; ++i) Lanes::Take(free + shares.rows[i], piece, shares.amounts[i]);
    for (int group = task.first_shares; group < task.end_shares; ++group) {
      const Shares more = more_shares_[group];
      for (int i = 0; i < kGroup; ++i) Lanes::Take(free + more.rows[i], piece, more.amounts[i]);
    }
  } while ((done += kShortLength) < length);
  return time;
}

template <typename Lanes>
int Decoder::DecodeWith(const int16_t* order, Period* ends) {
  for (int row = 0; row < pools_ * stride_; row += stride_)
    std::memcpy(&free_[row], &empty_[row], used_);
  int finish = 0;
  const Packed* tasks = tasks_.data();
  for (const int16_t* end = order + tasks_.size(); order != end; ++order) {
    const Packed& task = tasks[*order];
    int time = task.head;
    const auto follow = [&](const Links& links) {
      for (int i = 0; i < kGroup; ++i) time = std::max(time, ends[links.tasks[i]] + links.lags[i]);
    };
    follow(task.links);
    for (int group = task.first_links; group < task.end_links; ++group) follow(more_links_[group]);
    time = Place<Lanes>(task, time) + task.length;
    ends[*order] = static_cast<Period>(time);
    finish = std::max(finish, time + task.tail);
  }
  used_ = std::min(finish, stride_);
  return finish;
}

int Decoder::DecodePlain(Decoder& decoder, const int16_t* order, Period* ends) {
  return decoder.DecodeWith<PlainLanes>(order, ends);
}

#if defined(__x86_64__)

[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] int Decoder::DecodeAvx2(Decoder& decoder,
                                                                       const int16_t* order,
                                                                       Period* ends) {
  return decoder.DecodeWith<Avx2Lanes>(order, ends);
}

[[gnu::target("avx512bw,bmi,bmi2"), gnu::flatten]] int Decoder::DecodeAvx512(Decoder& decoder,
                                                                             const int16_t* order,
                                                                             Period* ends) {
  return decoder.DecodeWith<Avx512Lanes>(order, ends);
}

#else

int Decoder::DecodeAvx2(Decoder& decoder, const int16_t* order, Period* ends) {
  return DecodePlain(decoder, order, ends);
}
int Decoder::DecodeAvx512(Decoder& decoder, const int16_t* order, Period* ends) {
  return DecodePlain(decoder, order, ends);
}

#endif

}  // namespace rejig::packing
