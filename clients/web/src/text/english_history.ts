import { WaitingCause } from "#v1/history_calls";

/** The words for looking back. */
export const englishHistory = {
  lookingBack: "Looking back",
  past: {
    period: "Period",
    lastDays: (days: number) => (days === 1 ? "24 hours" : `${days} days`),
    from: "From",
    until: "Until (empty: now)",
    download: "Download workbook",
    prunedBefore: (time: string) => `The event log goes back only to ${time}.`,
    deleted: (n: number) => `Deleted orders are left out: ${n}.`,
    inWorkbook: (n: number) => `The workbook has ${n} more.`,
    worked: "Units worked on",
    stood: "Units waiting",
    dueTimesMet: "Due times met",
    promisesKept: "First promises kept",
    of: (some: number, all: number) => `${some} of ${all}`,

    waiting: "Waiting by cause",
    noWaiting: "No unit waited in this period.",
    cause: "Cause",
    time: "Time",
    causes: {
      [WaitingCause.UNSPECIFIED]: "Other",
      [WaitingCause.OFF_SHIFT]: "Off shift or maintenance",
      [WaitingCause.HELD]: "Held by a supervisor",
      [WaitingCause.SUB_ASSEMBLY]: "Sub-assembly not finished",
      [WaitingCause.CURING]: "Curing",
      [WaitingCause.DOWN]: "A resource was down",
      [WaitingCause.STOCK]: "Out of stock",
      [WaitingCause.TAKEN]: "Queueing behind other work",
      [WaitingCause.NOT_STARTED]: "Ready, but not started",
    },

    costs: "Resources that cost most",
    noCosts: "No resource was down or kept a unit waiting.",
    resource: "Resource",
    outages: (n: number, time: string) => `${n === 1 ? "1 outage" : `${n} outages`}, ${time}`,
    lacked: "Units lacked it",
    queued: "Units queued",

    stepTimes: "Planned and true step times",
    noStepTimes:
      "No step was timed. A step is timed from its Start to its Done, unless that was far too quick.",
    part: "Part",
    timed: (n: number) => (n === 1 ? "timed once" : `timed ${n} times`),
    planned: "Planned",
    took: "Took",
    difference: "Difference",

    promises: "Promises",
    noPromises: "No order was finished or due in this period.",
    order: "Order",
    finished: "Finished",
    unfinished: "Not finished",
    due: "Due",
    promised: "First promised",
    missed: "missed",
  },
};
