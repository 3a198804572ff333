import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { api, listAll, promptly, refusalOf } from "../shared/api";
import { Frame } from "../shared/frame";
import { usePolled } from "../shared/hooks";
import { nameOf, stationPath } from "../shared/names";
import { Panel } from "../shared/widgets";
import { t } from "../text/text";

const loadStations = () =>
  listAll(
    (paging) => api.listStations(paging, promptly),
    (page) => page.stations,
  );

export function Stations(): JSX.Element {
  const [stations] = usePolled(loadStations, 3000);
  // A paired tablet has only one place to go.
  useEffect(() => {
    api.getCaller({}, promptly).then(({ token }) => {
      if (token?.stationId) location.replace(stationPath(token.stationId));
    }, refusalOf);
  }, []);
  return (
    <Frame title={t.stations}>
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
    </Frame>
  );
}
