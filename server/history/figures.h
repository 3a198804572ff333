#ifndef REJIG_SERVER_HISTORY_FIGURES_H_
#define REJIG_SERVER_HISTORY_FIGURES_H_

#include "rejig/v1/history_calls.pb.h"
#include "server/history/chronicle.h"

namespace rejig::history {

// Fills in all of the response but the workbook. The chronicle should begin well before the period,
// and end with it.
v1::LookBackResponse FiguresOf(const Chronicle& chronicle, Span period);

}  // namespace rejig::history

#endif  // REJIG_SERVER_HISTORY_FIGURES_H_
