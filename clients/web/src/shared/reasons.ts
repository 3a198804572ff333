import type { Reason } from "#v1/reason";
import { listed, t } from "../text/text";
import type { ReasonWords } from "../text/reason_words";
import { showTime } from "./time";

/** The daemon words its times in UTC. */
export function withLocalTimes(text: string): string {
  return text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) =>
    Number.isNaN(Date.parse(time)) ? time : showTime(Date.parse(time)),
  );
}

function translate(words: Partial<ReasonWords>, reason: Reason): string {
  const quoted = (ids: string[]): string => listed(ids.map((id) => `“${id}”`));
  const values = {
    ...reason,
    product: reason.productId,
    orders: quoted(reason.orderIds),
    parts: quoted(reason.partIds),
    resources: quoted(reason.resourceIds),
    time: reason.time ? showTime(reason.time) : "",
    percent: Math.round(100 * reason.share),
  };
  return words[reason.kind]?.(values) ?? reason.text;
}

/** In the reader's language. Undefined where the daemon's own words will have to do. */
export function translated(reasons: Reason[]): string[] | undefined {
  const words = t.reasons;
  return words && reasons.length > 0 ? reasons.map((one) => translate(words, one)) : undefined;
}
