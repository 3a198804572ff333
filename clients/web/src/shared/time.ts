import { type Timestamp, timestampMs } from "@bufbuild/protobuf/wkt";
import { t } from "../text/text";

let skew = 0;

/** By the daemon's clock, since a tablet's own may be wrong. */
export function now(): number {
  return Date.now() + skew;
}

export function setClock(daemonTime: Timestamp): void {
  skew = timestampMs(daemonTime) - Date.now();
}

const clock = new Intl.DateTimeFormat(t.locale, { timeStyle: "short" });
const calendar = new Intl.DateTimeFormat(t.locale, { month: "short", day: "numeric" });

/** With the date, unless it is today. */
export function showTime(time: Timestamp | number): string {
  const date = new Date(typeof time === "number" ? time : timestampMs(time));
  const isToday = date.toDateString() === new Date(now()).toDateString();
  return isToday ? clock.format(date) : `${calendar.format(date)} ${clock.format(date)}`;
}

export function showMinutes(minutes: number): string {
  return minutes >= 60 && minutes % 60 === 0 ? t.hours(minutes / 60) : t.minutes(minutes);
}
