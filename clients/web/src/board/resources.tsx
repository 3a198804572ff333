import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Availability, Presence, type ResourceView } from "#v1/resource_status";
import { api, newRequestId, promptly } from "../shared/api";
import type { Action } from "../shared/hooks";
import { idOf, isAway, nameOf, showReturn } from "../shared/names";
import { LongList, Panel, TwoLines } from "../shared/widgets";
import { dotted, listed, t } from "../text/text";
import type { Floor } from "./floor";
import { Outage } from "./outage";

const byName = new Intl.Collator(t.locale, { numeric: true });

function isReportedAway(view: ResourceView): boolean {
  return view.presence === Presence.DOWN || view.presence === Presence.UNKNOWN;
}

function describe(view: ResourceView): string {
  const { resource } = view;
  return dotted(
    resource?.name && resource.id,
    resource && t.resourceKind[resource.kind],
    resource?.skills.join(t.comma),
    view.claims.map((claim) => claim.stationId).join(t.comma),
  );
}

function blockedBy(view: ResourceView): string {
  const orders = [
    ...new Set(view.waitingSteps.map((step) => `${step.orderId} (${step.stationId})`)),
  ];
  return view.waitingStepCount > 0
    ? t.blocks(view.waitingStepCount, listed(orders, 3))
    : t.blocksNothing;
}

export function Resources({
  floor,
  action,
  reload,
}: {
  floor: Floor;
  action: Action;
  reload: () => void;
}): JSX.Element {
  const [search, setSearch] = useState("");
  const [editing, setEditing] = useState<ResourceView>();
  // By name alone, so that a row stays put when it is switched.
  const found = floor.resources
    .filter((view) =>
      dotted(nameOf(view.resource), describe(view), view.status?.reason)
        .toLowerCase()
        .includes(search.trim().toLowerCase()),
    )
    .sort((a, b) => byName.compare(nameOf(a.resource), nameOf(b.resource)));
  const outages = floor.resources
    .filter((view) => isReportedAway(view) || (isAway(view) && view.waitingStepCount > 0))
    .sort((a, b) => b.waitingStepCount - a.waitingStepCount);

  function toggle(view: ResourceView): void {
    const availability = isReportedAway(view) ? Availability.UP : Availability.DOWN;
    action.run(() =>
      api.reportResources(
        {
          statuses: [{ resourceId: idOf(view), availability }],
          requestId: newRequestId(),
          actor: "board",
        },
        promptly,
      ),
    );
  }

  const row = (view: ResourceView): JSX.Element => (
    <>
      <button
        class="switch"
        role="switch"
        aria-checked={!isReportedAway(view)}
        aria-label={nameOf(view.resource)}
        disabled={floor.readOnly}
        onClick={() => toggle(view)}
      />
      <TwoLines
        main={nameOf(view.resource)}
        detail={isAway(view) ? dotted(t.presence[view.presence], showReturn(view)) : describe(view)}
        abnormal={isReportedAway(view)}
      />
      <button
        class="quiet"
        aria-label={t.outageOf(nameOf(view.resource))}
        onClick={() => setEditing(view)}
      >
        {isReportedAway(view) ? t.edit : t.planOutage}
      </button>
    </>
  );

  return (
    <div class="stack">
      <Panel title={t.resources} class="resources">
        <input
          type="search"
          aria-label={t.search}
          placeholder={t.search}
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        {found.length > 0 ? (
          <LongList key={search} label={t.resources} items={found} row={row} />
        ) : (
          <p class="empty">{search ? t.noMatch : t.noResources}</p>
        )}
      </Panel>
      <Panel title={t.outages}>
        {outages.length === 0 && <p class="empty">{t.noOutages}</p>}
        <ul class="outages">
          {outages.map((view) => (
            <li key={idOf(view)}>
              <div class="abnormal">
                {dotted(nameOf(view.resource), t.presence[view.presence], showReturn(view))}
              </div>
              <div class="small">{dotted(view.status?.reason, blockedBy(view))}</div>
            </li>
          ))}
        </ul>
      </Panel>
      {editing && (
        <Outage
          view={editing}
          readOnly={floor.readOnly}
          reload={reload}
          onClose={() => setEditing(undefined)}
        />
      )}
    </div>
  );
}
