import { timestampMs } from "@bufbuild/protobuf/wkt";
import { type Plan, StepState } from "#v1/plan";
import { listed, t } from "../text/text";

export interface Span {
  kind: "work" | "wait";
  from: number;
  /** Infinite for a wait with no known end. */
  until: number;
  text: string;
}

/** A station's orders one after another. Each plan is timed as if its order were alone there. */
export function spansOf(queue: Plan[], now: number, nameOf: (id: string) => string): Span[] {
  const spans: Span[] = [];
  let clock = now;
  function add(kind: Span["kind"], until: number, text: string): void {
    const last = spans.at(-1);
    if (until <= clock) return;
    if (last?.kind === kind && last.text === text) last.until = until;
    else spans.push({ kind, from: clock, until, text });
    clock = until;
  }
  let stuckOn: string | undefined;
  for (const plan of queue) {
    for (const step of plan.steps.filter((other) => other.state !== StepState.DONE)) {
      const lack = step.held ? t.heldBySupervisor : listed(step.waitingFor.map(nameOf), 2);
      if (!step.plannedStartTime || !step.plannedFinishTime) {
        // The station goes on to its next order.
        stuckOn ??= lack;
        break;
      }
      const [start, finish] = [
        timestampMs(step.plannedStartTime),
        timestampMs(step.plannedFinishTime),
      ];
      if (step.waitingSeconds > 0) add("wait", start, lack);
      add("work", step.state === StepState.RUNNING ? finish : clock + finish - start, plan.orderId);
    }
  }
  if (stuckOn !== undefined) add("wait", Infinity, stuckOn);
  return spans;
}
