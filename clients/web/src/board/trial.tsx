import type { JSX } from "preact";
import type { WhatIfOutcome } from "#v1/plan_calls";
import type { ResourceView } from "#v1/resource_status";
import { idOf } from "../shared/names";
import { MINUTE, msOf, showDuration, showTime } from "../shared/time";
import { dotted, t } from "../text/text";
import type { Floor } from "./floor";

/** A what-if and its answer. */
export interface Trial {
  question: string;
  /** As it would be. */
  resource: ResourceView;
  outcomes: WhatIfOutcome[];
}

/** The floor as the trial would leave it, but for its plans, which stay those in force. */
export function imagined(floor: Floor, { resource, outcomes }: Trial): Floor {
  const orders = new Map(floor.orders);
  for (const { plan } of outcomes) {
    const order = plan && orders.get(plan.orderId);
    if (order)
      orders.set(order.id, {
        ...order,
        expectedFinishTime: plan.plannedFinishTime,
        forecast: plan.forecast,
      });
  }
  return { ...floor, orders, resources: new Map(floor.resources).set(idOf(resource), resource) };
}

function changeOf({ plan, currentFinishTime, currentScore }: WhatIfOutcome) {
  const before = msOf(currentFinishTime) ?? Infinity;
  const after = msOf(plan?.plannedFinishTime) ?? Infinity;
  const workable = [currentScore?.workableSteps, plan?.score?.workableSteps];
  return { id: plan?.orderId ?? "", before, after, by: after - before || 0, workable };
}

function showShift(by: number): string {
  if (Math.abs(by) < MINUTE || !Number.isFinite(by)) return "";
  return `${by > 0 ? "+" : "−"}${showDuration(Math.abs(by))}`;
}

/** The orders whose finish would move, the furthest first. */
export function TrialTable({ trial, floor }: { trial: Trial; floor: Floor }): JSX.Element {
  const changes = trial.outcomes
    .map(changeOf)
    .filter(({ by, workable }) => Math.abs(by) >= MINUTE || workable[0] !== workable[1])
    .sort((a, b) => b.by - a.by || 0);
  if (changes.length === 0) return <p role="status">{t.whatIfNothing}</p>;
  const finish = (time: number): string => (time < Infinity ? showTime(time) : t.noKnownFinish);
  return (
    <div class="scrolls trial" role="group" aria-label={trial.question} tabIndex={0}>
      <table>
        <caption class="small">{t.whatIfNote}</caption>
        <thead>
          <tr>
            <th>{t.order}</th>
            <th>{t.expectedFinish}</th>
            <th>{t.movesBy}</th>
            <th>{t.workable}</th>
          </tr>
        </thead>
        <tbody>
          {changes.map(({ id, before, after, by, workable }) => {
            const due = msOf(floor.orders.get(id)?.dueTime) ?? Infinity;
            const turnsLate = before <= due && after > due;
            return (
              <tr key={id}>
                <th scope="row">{id}</th>
                <td>
                  {finish(before)} → {finish(after)}
                </td>
                <td class={turnsLate ? "abnormal" : ""}>
                  {dotted(showShift(by), turnsLate && t.missesDueTime)}
                </td>
                <td>{[...new Set(workable)].join(" → ")}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
