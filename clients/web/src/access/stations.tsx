import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { api, loadResources, loadStations, promptly, refusalOf } from "../shared/api";
import { Frame } from "../shared/frame";
import { usePolled } from "../shared/hooks";
import {
  idOf,
  isAway,
  isPerson,
  nameOf,
  personPath,
  stationPath,
  tabletPath,
} from "../shared/names";
import { Panel } from "../shared/widgets";
import { t } from "../text/text";

/** Where a tablet chooses its page. */
export function Stations(): JSX.Element {
  const [stations] = usePolled(loadStations, 3000);
  const [resources] = usePolled(loadResources, 15_000);
  const people = resources?.filter(isPerson) ?? [];
  // A paired tablet has only one place to go.
  useEffect(() => {
    api.getCaller({}, promptly).then(({ token }) => {
      if (tabletPath(token)) location.replace(tabletPath(token));
    }, refusalOf);
  }, []);
  return (
    <Frame title={t.stations}>
      <div class="stack">
        <Panel title={t.stations}>
          {!stations?.length && <p class="empty">{stations ? t.noStations : t.loading}</p>}
          <div class="tiles">
            {stations?.map((station) => (
              <a key={station.id} class="button" href={stationPath(station.id)}>
                {nameOf(station)}
                <span class="small">
                  {station.offeredOrderId ? `${t.order} ${station.offeredOrderId}` : t.noOrders}
                </span>
              </a>
            ))}
          </div>
        </Panel>
        {people.length > 0 && (
          <Panel title={t.people}>
            <div class="tiles">
              {people.map((view) => (
                <a key={idOf(view)} class="button" href={personPath(idOf(view))}>
                  {nameOf(view.resource)}
                  <span class="small">
                    {isAway(view) ? t.presence[view.presence] : view.resource?.skills.join(t.comma)}
                  </span>
                </a>
              ))}
            </div>
          </Panel>
        )}
      </div>
    </Frame>
  );
}
