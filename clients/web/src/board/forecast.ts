// How sure an order's finish is.
import type { Order } from "#v1/order";
import { MINUTE, msOf, showTime } from "../shared/time";
import { dotted, t } from "../text/text";
import { isLate } from "./lateness";

export interface Spread {
  median: number;
  ninetyPercent: number;
}

/** Unset if the forecast only repeats the plan, as it does when nothing is known to vary. */
export function spreadOf({ forecast, expectedFinishTime }: Order): Spread | undefined {
  const median = msOf(forecast?.medianFinishTime);
  const ninetyPercent = msOf(forecast?.ninetyPercentFinishTime);
  if (median === undefined || ninetyPercent === undefined) return undefined;
  const planned = msOf(expectedFinishTime) ?? Infinity;
  const differs = [median, ninetyPercent].some((time) => Math.abs(time - planned) >= MINUTE);
  return differs ? { median, ninetyPercent } : undefined;
}

export function showSpread(order: Order): string {
  const spread = spreadOf(order);
  if (!spread) return "";
  return dotted(t.halfBy(showTime(spread.median)), t.ninetyBy(showTime(spread.ninetyPercent)));
}

/** Empty with no due time, and where a certainty would only repeat the plan. */
export function showChance(order: Order): string {
  const chance = order.forecast?.onTimeChance;
  if (chance === undefined || (chance === 0 && isLate(order))) return "";
  if (chance === 0 || chance === 1) return spreadOf(order) ? t.onTime(100 * chance) : "";
  return t.onTime(Math.max(1, Math.min(99, Math.round(100 * chance))));
}
