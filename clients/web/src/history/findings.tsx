import type { Timestamp } from "@bufbuild/protobuf/wkt";
import type { ComponentChildren, JSX } from "preact";
import { type LookBackResponse, WaitingCause } from "#v1/history_calls";
import { showDuration, showTime } from "../shared/time";
import { Panel } from "../shared/widgets";
import { dotted, t } from "../text/text";

type Figures = LookBackResponse;

const ROWS_SHOWN = 10;
// These are part of the plan, and no loss.
const EXPECTED = [WaitingCause.OFF_SHIFT, WaitingCause.CURING, WaitingCause.SUB_ASSEMBLY];
// As the daemon's learning has it.
const CLEAR_DIFFERENCE = 0.15;

function showRoughly(seconds: number): string {
  return seconds > 0 && seconds < 120
    ? t.seconds(Math.round(seconds))
    : showDuration(1000 * seconds);
}

/** Summed over units, so in hours and never in days. */
function showTotal(seconds: number): string {
  return seconds < 24 * 3600 ? showRoughly(seconds) : t.hours(Math.round(seconds / 3600));
}

function Finding<Item>(props: {
  title: string;
  none: string;
  headings: string[];
  items: Item[];
  row: (item: Item) => ComponentChildren;
}): JSX.Element {
  const more = props.items.length - ROWS_SHOWN;
  return (
    <Panel title={props.title}>
      {props.items.length === 0 ? (
        <p class="empty">{props.none}</p>
      ) : (
        <table>
          {more > 0 && <caption class="small">{t.past.inWorkbook(more)}</caption>}
          <thead>
            <tr>
              {props.headings.map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {props.items.slice(0, ROWS_SHOWN).map((item, i) => (
              <tr key={i}>{props.row(item)}</tr>
            ))}
          </tbody>
        </table>
      )}
    </Panel>
  );
}

export function Totals({ figures }: { figures: Figures }): JSX.Element {
  const kept = (outcomes: (boolean | undefined)[]): string => {
    const known = outcomes.filter((outcome) => outcome !== undefined);
    return known.length > 0 ? t.past.of(known.filter(Boolean).length, known.length) : "–";
  };
  const totals = {
    [t.past.worked]: showTotal(figures.workingSeconds),
    [t.past.stood]: showTotal(figures.waiting.reduce((sum, { seconds }) => sum + seconds, 0)),
    [t.past.dueTimesMet]: kept(figures.promises.map((promise) => promise.metDueTime)),
    [t.past.promisesKept]: kept(figures.promises.map((promise) => promise.metFirstForecast)),
  };
  return (
    <dl class="totals">
      {Object.entries(totals).map(([name, total]) => (
        <div key={name} class="panel">
          <dt class="label">{name}</dt>
          <dd>{total}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Waiting({ figures }: { figures: Figures }): JSX.Element {
  const longest = figures.waiting[0]?.seconds ?? 1;
  return (
    <Finding
      title={t.past.waiting}
      none={t.past.noWaiting}
      headings={[t.past.cause, t.past.time]}
      items={figures.waiting}
      row={({ cause, seconds }) => (
        <>
          <th scope="row">
            {t.past.causes[cause]}
            <div
              class={EXPECTED.includes(cause) ? "share" : "share loss"}
              style={{ width: `${(100 * seconds) / longest}%` }}
            />
          </th>
          <td>{showTotal(seconds)}</td>
        </>
      )}
    />
  );
}

export function Costs(props: { figures: Figures; name: (id: string) => string }): JSX.Element {
  return (
    <Finding
      title={t.past.costs}
      none={t.past.noCosts}
      headings={[t.past.resource, t.past.lacked, t.past.queued]}
      items={props.figures.resources}
      row={(cost) => (
        <>
          <th scope="row">
            {props.name(cost.resourceId)}
            <div class="small">
              {cost.outageCount > 0 &&
                t.past.outages(cost.outageCount, showRoughly(cost.downSeconds))}
            </div>
          </th>
          <td>{cost.lackingSeconds > 0 ? showTotal(cost.lackingSeconds) : "–"}</td>
          <td>{cost.queueingSeconds > 0 ? showTotal(cost.queueingSeconds) : "–"}</td>
        </>
      )}
    />
  );
}

const percent = new Intl.NumberFormat(t.locale, { style: "percent", signDisplay: "exceptZero" });

export function StepTimes({ figures }: { figures: Figures }): JSX.Element {
  return (
    <Finding
      title={t.past.stepTimes}
      none={t.past.noStepTimes}
      headings={[t.past.part, t.past.planned, t.past.took, t.past.difference]}
      items={figures.steps}
      row={(step) => {
        const over =
          step.plannedSeconds > 0 ? step.meanSeconds / step.plannedSeconds - 1 : undefined;
        return (
          <>
            <th scope="row">
              {step.partName || t.part(step.partId)}
              <div class="small">{dotted(step.productId, t.past.timed(step.count))}</div>
            </th>
            <td>{over === undefined ? "–" : showRoughly(step.plannedSeconds)}</td>
            <td>
              {showRoughly(step.meanSeconds)}
              <div class="small">
                {step.count > 1 &&
                  `${showRoughly(step.shortestSeconds)} – ${showRoughly(step.longestSeconds)}`}
              </div>
            </td>
            <td class={(over ?? 0) > CLEAR_DIFFERENCE ? "abnormal" : ""}>
              {over === undefined ? "–" : percent.format(over)}
            </td>
          </>
        );
      }}
    />
  );
}

function Deadline({ time, met }: { time?: Timestamp; met?: boolean }): JSX.Element {
  return (
    <td>
      {time ? showTime(time) : "–"}
      {met === false && <div class="small abnormal">{t.past.missed}</div>}
    </td>
  );
}

/** Those that were missed come first, and of each kind the latest. */
export function Promises({ figures }: { figures: Figures }): JSX.Element {
  const misses = ({ metDueTime, metFirstForecast }: Figures["promises"][0]): number =>
    2 * Number(metDueTime === false) + Number(metFirstForecast === false);
  return (
    <Finding
      title={t.past.promises}
      none={t.past.noPromises}
      headings={[t.past.order, t.past.finished, t.past.due, t.past.promised]}
      items={[...figures.promises].reverse().sort((a, b) => misses(b) - misses(a))}
      row={(promise) => (
        <>
          <th scope="row">
            {promise.orderId}
            <div class="small">{promise.productId}</div>
          </th>
          <td>{promise.finishTime ? showTime(promise.finishTime) : t.past.unfinished}</td>
          <Deadline time={promise.dueTime} met={promise.metDueTime} />
          <Deadline
            time={promise.firstForecast?.ninetyPercentFinishTime}
            met={promise.metFirstForecast}
          />
        </>
      )}
    />
  );
}
