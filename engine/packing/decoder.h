#ifndef REJIG_ENGINE_PACKING_DECODER_H_
#define REJIG_ENGINE_PACKING_DECODER_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/packing/project.h"

namespace rejig::packing {

enum class InstructionSet { kPlain, kAvx2, kAvx512 };

// The widest instruction set that this processor has. All of them give the same schedules.
InstructionSet BestInstructionSet();

// Places tasks one by one, each in the first gap that is long enough. It allocates nothing once
// made. One thread at a time.
class Decoder {
 public:
  // If `backward`, time runs from the project's end to its start, and every pool counts as wholly
  // free.
  Decoder(const Project& project, bool backward,
          InstructionSet instructions = BestInstructionSet());

  // Writes each task's end to `ends`, and returns the project's length. `order` lists every task
  // once, after the tasks that it must follow in this direction. `ends` needs one extra element at
  // the back, which must hold 0.
  int Decode(const int16_t* order, Period* ends) { return decode_(*this, order, ends); }

 private:
  // Links and shares come in groups of four, padded with ones that do nothing. A loop whose length
  // varied from task to task would cost more in mispredicted branches than the padding does.
  static constexpr int kGroup = 4;
  struct Links {
    std::array<int16_t, kGroup> tasks;
    std::array<Period, kGroup> lags;
  };
  struct Shares {
    // Where each pool's timeline begins.
    std::array<int32_t, kGroup> rows;
    std::array<uint8_t, kGroup> amounts;
  };
  struct Packed {
    Links links;
    Shares shares;
    Period length;
    Period head;
    Period tail;
    // Applying `mask &= mask >> shift` with each of these to a mask of free periods leaves only the
    // periods that begin a gap of the task's length.
    std::array<uint8_t, 5> shifts;
    // The task's further groups, as ranges of more_links_ and more_shares_.
    int32_t first_links;
    int32_t end_links;
    int32_t first_shares;
    int32_t end_shares;
  };

  Packed Pack(const Task& task, const std::vector<Link>& links, int spare_task);
  template <typename Lanes>
  uint64_t Fits(const Packed& task, int time) const;
  template <typename Lanes>
  int Place(const Packed& task, int time);
  template <typename Lanes>
  int DecodeWith(const int16_t* order, Period* ends);
  static int DecodePlain(Decoder& decoder, const int16_t* order, Period* ends);
  static int DecodeAvx2(Decoder& decoder, const int16_t* order, Period* ends);
  static int DecodeAvx512(Decoder& decoder, const int16_t* order, Period* ends);

  int (*decode_)(Decoder&, const int16_t*, Period*) = DecodePlain;
  std::vector<Packed> tasks_;
  std::vector<Links> more_links_;
  std::vector<Shares> more_shares_;
  // empty_ and free_ have a row of stride_ bytes for each pool, and then spare rows for the
  // padding.
  int pools_;
  int stride_;
  std::vector<uint8_t> empty_;
  std::vector<uint8_t> free_;
  // How much of each row the last schedule has written to.
  int used_ = 0;
};

}  // namespace rejig::packing

#endif  // REJIG_ENGINE_PACKING_DECODER_H_
