// When a resource is not there, from its calendar and its reports.
import { TZDate } from "@date-fns/tz";
import type { Calendar, WeeklySpan } from "#v1/resource";
import type { ResourceView } from "#v1/resource_status";
import { isReportedAway } from "../shared/names";
import { DAY, msOf, now } from "../shared/time";
import { dotted, t } from "../text/text";
import type { Period } from "./bars";

export interface Absence extends Period {
  kind: "off" | "maintenance" | "down";
  text: string;
}

// Asking for a time zone's offset is slow, and most resources share their hours.
const moments = new Map<string, number>();

/** The moment at which the zone's clocks show HH:MM, on a day that is counted from 1970. */
function momentAt(zone: string, day: number, time: string): number {
  const key = `${zone} ${day} ${time}`;
  const [hours = 0, minutes = 0] = time.split(":").map(Number);
  const moment = moments.get(key) ?? new TZDate(1970, 0, 1 + day, hours, minutes, zone).getTime();
  moments.set(key, moment);
  return moment;
}

function occurrences(spans: WeeklySpan[], zone: string, view: Period): Period[] {
  const periods: Period[] = [];
  // The margins cover any zone's offset, and a night shift that began the day before.
  for (let day = Math.floor(view.from / DAY) - 2; day <= view.until / DAY + 1; day++) {
    const weekday = new Date(day * DAY).getUTCDay() || 7;
    for (const { days, start, end } of spans) {
      if (days.length > 0 && !days.includes(weekday)) continue;
      const from = momentAt(zone, day, start);
      const until = momentAt(zone, day, end);
      periods.push({ from, until: until > from ? until : momentAt(zone, day + 1, end) });
    }
  }
  return periods.sort((a, b) => a.from - b.from);
}

function offShift({ shifts, breaks, timeZone }: Calendar, view: Period): Period[] {
  const off = occurrences(breaks, timeZone, view);
  if (shifts.length === 0) return off;
  let from = view.from - DAY;
  for (const shift of occurrences(shifts, timeZone, view)) {
    if (shift.from > from) off.push({ from, until: shift.from });
    from = Math.max(from, shift.until);
  }
  return [...off, { from, until: Infinity }];
}

export function absencesOf(resource: ResourceView | undefined, view: Period): Absence[] {
  const calendar = resource?.resource?.calendar;
  const off = calendar ? offShift(calendar, view) : [];
  const absences = off.map((period): Absence => ({ ...period, kind: "off", text: t.offShift }));
  for (const { startTime, endTime, reason } of calendar?.maintenance ?? []) {
    const period = { from: msOf(startTime) ?? 0, until: msOf(endTime) ?? 0 };
    absences.push({ ...period, kind: "maintenance", text: reason || t.maintenance });
  }
  if (resource && isReportedAway(resource)) {
    absences.push({
      kind: "down",
      from: msOf(resource.status?.observeTime) ?? now(),
      until: msOf(resource.backTime) ?? Infinity,
      text: dotted(t.presence[resource.presence], resource.status?.reason),
    });
  }
  return absences.filter(({ from, until }) => until > view.from && from < view.until);
}
