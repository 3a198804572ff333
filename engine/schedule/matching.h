#ifndef REJIG_ENGINE_SCHEDULE_MATCHING_H_
#define REJIG_ENGINE_SCHEDULE_MATCHING_H_

#include <vector>

#include "engine/schedule/routing.h"

namespace rejig::schedule {

// Fills a crew's places, one holder to a place. Holders are offered best first, and each is taken
// if those already taken can be moved round to make room, so the result is the best that exists.
class Matching {
 public:
  void Begin(const Crew& crew) {
    crew_ = &crew;
    places_.assign(crew.size(), kNone);
    filled_ = 0;
  }

  // Offers a holder, given by its position in the crew's holders.
  void Add(int holder) {
    if (crew_->uniform) {
      places_[filled_++] = holder;
      return;
    }
    tried_.assign(places_.size(), 0);
    filled_ += Seat(holder);
  }

  bool complete() const { return filled_ == crew_->size(); }
  // The position of the holder in each place, or kNone.
  const std::vector<int>& places() const { return places_; }

 private:
  bool Seat(int holder) {
    const char* qualified = &crew_->qualified[holder * places_.size()];
    for (size_t place = 0; place < places_.size(); ++place) {
      if (!qualified[place] || tried_[place]) continue;
      tried_[place] = 1;
      if (places_[place] != kNone && !Seat(places_[place])) continue;
      places_[place] = holder;
      return true;
    }
    return false;
  }

  const Crew* crew_ = nullptr;
  std::vector<int> places_;
  std::vector<char> tried_;
  int filled_ = 0;
};

}  // namespace rejig::schedule

#endif  // REJIG_ENGINE_SCHEDULE_MATCHING_H_
