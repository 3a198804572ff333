import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { now } from "../shared/time";
import { t } from "../text/text";
import { absencesOf } from "./absences";
import { Axis, ticksOf } from "./axis";
import type { Bar } from "./bars";
import { type Drawing, Lane } from "./lane";
import { Marks } from "./marks";
import { CURE_PX, LANE_PX, type Row } from "./rows";
import { Scale } from "./scale";
import { useGestures, type View } from "./view";

// Rows are drawn this far beyond the view, and again whenever it has scrolled as far.
const MARGIN_PX = 100;

function Name({ row, children }: { row: Row; children: ComponentChildren }): JSX.Element {
  return (
    <div class="name">
      <div class="row tight">
        <div class="grow two-lines" title={row.name}>
          <div>{row.path ? <a href={row.path}>{row.name}</a> : row.name}</div>
          <div class={row.abnormal ? "small abnormal" : "small"}>{row.detail}</div>
        </div>
        {children}
      </div>
    </div>
  );
}

/** Draws only the rows, lanes and times in view. */
export function Chart(props: {
  rows: Row[];
  view: View;
  drawing: Omit<Drawing, "scale" | "namesOrders">;
  hasMarks: boolean;
  besideName: (row: Row) => ComponentChildren;
}): JSX.Element {
  const { rows, view } = props;
  const box = useRef<HTMLDivElement>(null);
  const ruler = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 1, height: 0 });
  const [scrolled, setScrolled] = useState(0);
  useGestures(box, ruler, view);
  useLayoutEffect(() => {
    const measure = (): void =>
      setSize({ width: ruler.current?.clientWidth ?? 1, height: box.current?.clientHeight ?? 0 });
    const observer = new ResizeObserver(measure);
    if (box.current) observer.observe(box.current);
    measure();
    return () => observer.disconnect();
  }, []);

  const scale = new Scale(view.from, view.until, size.width);
  const isInView = (top: number, height: number): boolean =>
    top + height > scrolled - MARGIN_PX && top < scrolled + size.height + MARGIN_PX;

  function draw(row: Row): JSX.Element {
    const { track } = row;
    const drawing = { ...props.drawing, scale, namesOrders: track.plans.length > 1 };
    const lanes = (list: Bar[][], first: number, px: number) =>
      list.map(
        (bars, i) =>
          isInView(row.top + first + i * px, px) && (
            <Lane key={i} bars={bars} top={first + i * px} drawing={drawing} />
          ),
      );
    return (
      <div
        key={row.id}
        class="track"
        role="group"
        aria-label={row.name}
        style={{ top: row.top, height: row.height }}
      >
        <Name row={row}>{props.besideName(row)}</Name>
        <div class="plot">
          {absencesOf(row.resource, scale).map(({ kind, text, ...period }, i) => (
            <div key={i} class={`absence ${kind}`} style={scale.box(period)} title={text}>
              {kind !== "off" && <span>{text}</span>}
            </div>
          ))}
          {props.hasMarks && <Marks plans={track.plans} floor={drawing.floor} scale={scale} />}
          {lanes([track.waits], row.lanesTop, LANE_PX)}
          {lanes(track.lanes, row.lanesTop, LANE_PX)}
          {lanes(track.cureLanes, row.curesTop, CURE_PX)}
        </div>
      </div>
    );
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === "ArrowLeft" || key === "ArrowRight") view.pan(key === "ArrowLeft" ? -0.2 : 0.2);
    if (key === "+" || key === "-") view.zoom(key === "+" ? 1 : -1);
  }

  const last = rows.at(-1);
  const nowLine = scale.shows({ from: now(), until: now() }) && { left: scale.x(now()) };
  return (
    <div
      ref={box}
      class="chart"
      role="group"
      aria-label={t.chart}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) =>
        setScrolled(Math.round(currentTarget.scrollTop / MARGIN_PX) * MARGIN_PX)
      }
    >
      <div class="axis">
        <div ref={ruler} class="plot">
          <Axis scale={scale} />
        </div>
      </div>
      <div class="tracks" style={{ height: last ? last.top + last.height : 0 }}>
        <div class="plot rules">
          {ticksOf(scale).map((time, i) => (
            <i key={i} style={{ left: scale.x(time) }} />
          ))}
        </div>
        {rows.filter((row) => isInView(row.top, row.height)).map(draw)}
        <div class="plot rules">{nowLine && <i class="now-line" style={nowLine} />}</div>
      </div>
    </div>
  );
}
