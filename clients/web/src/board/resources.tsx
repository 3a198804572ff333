import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Availability, type ResourceView } from "#v1/resource_status";
import { api, changeBy, promptly } from "../shared/api";
import type { Action } from "../shared/hooks";
import { byName, idOf, isAway, isReportedAway, matches, nameOf, showReturn } from "../shared/names";
import { LongList, Panel, SearchBox, TwoLines } from "../shared/widgets";
import { dotted, t } from "../text/text";
import type { Floor } from "./floor";

function describe(view: ResourceView): string {
  const { resource } = view;
  return dotted(
    resource?.name && resource.id,
    resource && t.resourceKind[resource.kind],
    resource?.skills.join(t.comma),
    resource?.stock !== undefined && t.inStock(resource.stock),
    view.claims.map((claim) => claim.stationId).join(t.comma),
  );
}

export function report(view: ResourceView, availability: Availability): Promise<unknown> {
  const statuses = [{ resourceId: idOf(view), availability }];
  return api.reportResources({ statuses, ...changeBy("board") }, promptly);
}

export function Resources(props: {
  floor: Floor;
  action: Action;
  onOutage: (view: ResourceView) => void;
}): JSX.Element {
  const { floor, action } = props;
  const [search, setSearch] = useState("");
  // By name alone, so that a row stays put when it is switched.
  const found = [...floor.resources.values()]
    .filter((view) => matches(search, nameOf(view.resource), describe(view), view.status?.reason))
    .sort((a, b) => byName(nameOf(a.resource), nameOf(b.resource)));

  const row = (view: ResourceView): JSX.Element => (
    <>
      <button
        class="switch"
        role="switch"
        aria-checked={!isReportedAway(view)}
        aria-label={nameOf(view.resource)}
        disabled={floor.readOnly}
        onClick={() =>
          action.run(() => report(view, isReportedAway(view) ? Availability.UP : Availability.DOWN))
        }
      />
      <TwoLines
        main={nameOf(view.resource)}
        detail={isAway(view) ? dotted(t.presence[view.presence], showReturn(view)) : describe(view)}
        abnormal={isReportedAway(view)}
      />
      <button
        class="quiet"
        aria-label={t.outageOf(nameOf(view.resource))}
        onClick={() => props.onOutage(view)}
      >
        {isReportedAway(view) ? t.edit : t.planOutage}
      </button>
    </>
  );

  return (
    <Panel title={t.resources}>
      <SearchBox label={t.search} value={search} onInput={setSearch} />
      {found.length > 0 ? (
        <LongList key={search} label={t.resources} items={found} row={row} />
      ) : (
        <p class="empty">{search ? t.noMatch : t.noResources}</p>
      )}
    </Panel>
  );
}
