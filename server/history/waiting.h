#ifndef REJIG_SERVER_HISTORY_WAITING_H_
#define REJIG_SERVER_HISTORY_WAITING_H_

#include <map>
#include <string>
#include <utility>

#include "rejig/v1/history_calls.pb.h"
#include "server/history/chronicle.h"

namespace rejig::history {

// A cause, and the resource or skill to blame if there is one.
using Blame = std::pair<v1::WaitingCause, std::string>;

// Where the units' time went.
struct UnitTimes {
  Millis working = 0;
  std::map<Blame, Millis> waiting;
};

// Time in which a unit stands still is blamed on what kept its running steps from going on, or else
// on what kept the step that came next from starting.
UnitTimes CountUnitTimes(const Chronicle& chronicle, Span period);

}  // namespace rejig::history

#endif  // REJIG_SERVER_HISTORY_WAITING_H_
