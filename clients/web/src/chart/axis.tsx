import { timeDay, timeHour, type TimeInterval, timeMinute, timeMonday, timeMonth } from "d3-time";
import type { JSX } from "preact";
import { DAY, HOUR, MINUTE, now } from "../shared/time";
import { t } from "../text/text";
import type { Scale } from "./scale";

const format = (options: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(t.locale, options);

/** The words at each tick and the room that they need, and the longer stretches named above them. */
const hours = {
  tick: format({ timeStyle: "short" }),
  px: 64,
  heading: format({ weekday: "short", day: "numeric", month: "short" }),
  stretch: timeDay,
};
const days = {
  tick: format({ day: "numeric" }),
  px: t.locale === "zh-CN" ? 42 : 28,
  heading: format({ month: "long", year: "numeric" }),
  stretch: timeMonth,
};

const every = (unit: typeof timeHour, ms: number) => (count: number) => ({
  ...hours,
  interval: unit.every(count) ?? unit,
  ms: count * ms,
});
const WEEKS = { ...days, interval: timeMonday, ms: 7 * DAY };
const RULERS = [
  ...[5, 15, 30].map(every(timeMinute, MINUTE)),
  ...[1, 2, 3, 6, 12].map(every(timeHour, HOUR)),
  { ...days, interval: timeDay, ms: DAY },
];

function rulerOf(scale: Scale) {
  return RULERS.find(({ ms, px }) => ms / scale.msPerPx >= px) ?? WEEKS;
}

function within(interval: TimeInterval, from: Date | number, scale: Scale): number[] {
  return interval.range(new Date(from), new Date(scale.until)).map(Number);
}

/** Round times, as close together as their words allow. */
export function ticksOf(scale: Scale): number[] {
  return within(rulerOf(scale).interval, scale.from, scale);
}

const FLAG_PX = 36;

export function Axis({ scale }: { scale: Scale }): JSX.Element {
  const { tick, px, heading, stretch } = rulerOf(scale);
  const present = scale.x(now());
  const showsNow = scale.shows({ from: now(), until: now() });
  const starts = within(stretch, stretch.floor(new Date(scale.from)), scale);
  return (
    <>
      {starts.map((from, i) => (
        <span key={from} class="day" style={scale.box({ from, until: starts[i + 1] ?? Infinity })}>
          {heading.format(from)}
        </span>
      ))}
      {ticksOf(scale).map((time) => {
        const left = scale.x(time);
        const isCovered = showsNow && left > present - px && left < present + FLAG_PX / 2;
        return (
          <span key={`tick ${time}`} class={isCovered ? "tick covered" : "tick"} style={{ left }}>
            <span>{tick.format(time)}</span>
          </span>
        );
      })}
      {showsNow && (
        <b class="now-flag" style={{ left: present }}>
          {t.now}
        </b>
      )}
    </>
  );
}
