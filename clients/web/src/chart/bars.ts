// What one order's plan puts on the chart.
import { type Plan, type Step, StepState } from "#v1/plan";
import { type Model, needsOf, stationOf } from "../shared/models";
import { msOf } from "../shared/time";

export interface Period {
  from: number;
  /** Infinite where no end is known. */
  until: number;
}

export interface Bar extends Period {
  kind: "done" | "running" | "planned" | "stopped" | "hold" | "cure" | "wait";
  plan: Plan;
  step: Step;
}

/** What a row of the chart stands for. */
export type RowKind = "station" | "resource" | "order";

/** A step that has no time is a wait that begins at infinity, until its row gives it a place. */
function barOf(plan: Plan, step: Step): Bar {
  const finish = msOf(step.finishTime);
  const start = msOf(step.startTime);
  if (finish !== undefined)
    return { kind: "done", from: start ?? finish, until: finish, plan, step };
  const from = msOf(step.plannedStartTime) ?? Infinity;
  const until = msOf(step.plannedFinishTime) ?? Infinity;
  if (step.state !== StepState.RUNNING)
    return { kind: from === Infinity ? "wait" : "planned", from, until, plan, step };
  const kind = step.failedResourceIds.length > 0 ? "stopped" : "running";
  return { kind, from: start ?? from, until, plan, step };
}

function cureOf(bar: Bar): Bar[] {
  const until = msOf(bar.step.curedTime) ?? 0;
  return until > bar.until ? [{ ...bar, kind: "cure", from: bar.until, until }] : [];
}

function byResource(bars: Bar[], model: Model | undefined): [string, Bar][] {
  const timed = bars.filter((bar) => bar.from < Infinity);
  const holds = (model?.product.holds ?? []).flatMap((hold): [string, Bar][] => {
    const first = timed.find((bar) => bar.step.partId === hold.from);
    const until = timed.find((bar) => bar.step.partId === hold.until)?.until ?? Infinity;
    return first ? [[hold.resourceId, { ...first, kind: "hold", until }]] : [];
  });
  const isHeldFor = (id: string, bar: Bar): boolean =>
    holds.some(([held, hold]) => held === id && hold.from <= bar.from && bar.until <= hold.until);
  const uses = timed.flatMap((bar) =>
    [bar.step.tool, ...needsOf(bar.step, model?.parts)]
      .filter((id) => id && !isHeldFor(id, bar))
      .map((id): [string, Bar] => [id, bar]),
  );
  return [...holds, ...uses];
}

function place(plan: Plan, model: Model | undefined, kind: RowKind): Map<string, Bar[]> {
  const bars = plan.steps.map((step) => barOf(plan, step));
  const placed =
    kind === "resource"
      ? byResource(bars, model)
      : [...bars, ...bars.flatMap(cureOf)].map((bar): [string, Bar] => [
          kind === "order" ? plan.orderId : stationOf(plan, bar.step),
          bar,
        ]);
  const rows = new Map<string, Bar[]>();
  for (const [id, bar] of placed) {
    if (!rows.get(id)?.push(bar)) rows.set(id, [bar]);
  }
  return rows;
}

// Most changes leave most plans as they are.
const known = new WeakMap<Plan, { model?: Model; kind: RowKind; rows: Map<string, Bar[]> }>();

/** By the id of their row. */
export function barsOf(plan: Plan, model: Model | undefined, kind: RowKind): Map<string, Bar[]> {
  const last = known.get(plan);
  if (last?.kind === kind && last.model === model) return last.rows;
  const rows = place(plan, model, kind);
  known.set(plan, { model, kind, rows });
  return rows;
}
