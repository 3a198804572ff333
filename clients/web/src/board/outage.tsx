import { timestampFromMs } from "@bufbuild/protobuf/wkt";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Availability, Presence, type ResourceView } from "#v1/resource_status";
import { api, changeBy, promptly } from "../shared/api";
import { useAction } from "../shared/hooks";
import { idOf, isReportedAway, nameOf } from "../shared/names";
import { MINUTE, now, showDuration, showTime } from "../shared/time";
import { ActionError, Dialog } from "../shared/widgets";
import { t } from "../text/text";
import type { Floor } from "./floor";
import { report } from "./resources";
import { type Trial, TrialTable } from "./trial";

/** Reports an outage with its reason and return time, or only tries it. */
export function Outage(props: {
  view: ResourceView;
  floor: Floor;
  reload: () => void;
  onShow: (trial: Trial) => void;
  onClose: () => void;
}): JSX.Element {
  const { view, floor } = props;
  const current = view.presence === Presence.DOWN ? view.status : undefined;
  const before = view.backTime && current?.expectedBackTime;
  const [reason, setReason] = useState(current?.reason ?? "");
  const [backIn, setBackIn] = useState<number | "unknown" | "as before">(
    before ? "as before" : "unknown",
  );
  const [trial, setTrial] = useState<Trial>();
  const action = useAction(props.reload);

  function statuses() {
    const until = {
      backInSeconds: typeof backIn === "number" ? backIn * 60 : undefined,
      expectedBackTime: backIn === "as before" ? before : undefined,
    };
    return [{ resourceId: idOf(view), availability: Availability.DOWN, reason, ...until }];
  }
  async function tryIt(): Promise<void> {
    const { outcomes } = await api.whatIf({ statuses: statuses() });
    const length = typeof backIn === "number" ? showDuration(backIn * MINUTE) : "";
    const backTime = typeof backIn === "number" ? timestampFromMs(now() + backIn * MINUTE) : before;
    const resource = {
      ...view,
      presence: Presence.DOWN,
      status: current,
      backTime: backIn === "unknown" ? undefined : backTime,
    };
    setTrial({ question: t.whatIfDown(nameOf(view.resource), length), resource, outcomes });
  }
  function submit(event: Event): void {
    event.preventDefault();
    action.run(() =>
      api
        .reportResources({ statuses: statuses(), ...changeBy("board") }, promptly)
        .then(props.onClose),
    );
  }
  const choice = (value: typeof backIn, text: string): JSX.Element => (
    <button
      key={value}
      type="button"
      aria-pressed={backIn === value}
      disabled={action.busy}
      onClick={() => {
        setBackIn(value);
        setTrial(undefined);
      }}
    >
      {text}
    </button>
  );

  return (
    <Dialog title={t.outageOf(nameOf(view.resource))} onClose={props.onClose}>
      <form class="stack" onSubmit={submit}>
        <label>
          {t.reason}
          <input
            maxLength={500}
            value={reason}
            onInput={(event) => setReason(event.currentTarget.value)}
          />
        </label>
        <fieldset class="row wrap">
          <legend>{t.backIn}</legend>
          {before && choice("as before", t.unchanged(showTime(before)))}
          {choice("unknown", t.unknownTime)}
          {[5, 15, 30, 60, 120, 240, 1440].map((minutes) =>
            choice(minutes, showDuration(minutes * MINUTE)),
          )}
        </fieldset>
        {trial && <TrialTable trial={trial} floor={floor} />}
        <ActionError action={action} />
        <div class="row wrap">
          <button type="button" disabled={action.busy} onClick={() => action.run(tryIt)}>
            {t.whatIf}
          </button>
          {!!trial?.outcomes.length && (
            <button type="button" onClick={() => props.onShow(trial)}>
              {t.showOnChart}
            </button>
          )}
          <span class="grow" />
          {isReportedAway(view) && (
            <button
              type="button"
              disabled={action.busy || floor.readOnly}
              onClick={() => action.run(() => report(view, Availability.UP).then(props.onClose))}
            >
              {t.itIsBack}
            </button>
          )}
          <button class="primary" disabled={action.busy || floor.readOnly}>
            {t.markDown}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
