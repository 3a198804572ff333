import { create, equals } from "@bufbuild/protobuf";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { MaintenanceSchema } from "#v1/resource";
import type { ResourceView } from "#v1/resource_status";
import { api, changeBy, promptly } from "../shared/api";
import { submitting } from "../shared/fields";
import { useAction } from "../shared/hooks";
import { idOf, nameOf } from "../shared/names";
import { ActionError, Dialog } from "../shared/widgets";
import { listed, t } from "../text/text";
import { edited, hoursOf } from "./draft";
import { absenceFields } from "./hours";

/** Adds one absence to the calendars of several people. */
export function Holiday(props: {
  people: ResourceView[];
  reload: () => void;
  onClose: () => void;
}): JSX.Element {
  const [holiday, setHoliday] = useState(create(MaintenanceSchema));
  const action = useAction(props.reload);
  async function save(): Promise<void> {
    for (const resourceId of props.people.map(idOf)) {
      const { resource: view } = await api.getResource({ resourceId }, promptly);
      const hours = hoursOf(view?.resource?.calendar);
      // So that saving again, after a failure half way, adds it to the rest alone.
      if (hours.maintenance.some((other) => equals(MaintenanceSchema, other, holiday))) continue;
      const maintenance = [...hours.maintenance, holiday];
      const resource = edited({ hours: { ...hours, maintenance } }, view?.resource);
      await api.putResource({ resource, etag: view?.etag, ...changeBy("resources") }, promptly);
    }
    props.onClose();
  }
  return (
    <Dialog title={t.plantHoliday} onClose={props.onClose}>
      <form class="stack" onSubmit={submitting(() => action.run(save))}>
        <p>{t.holidayFor(listed(props.people.map((view) => nameOf(view.resource))))}</p>
        <div class="row wrap">{absenceFields(holiday, setHoliday)}</div>
        <ActionError action={action} />
        <button class="primary last" disabled={action.busy}>
          {t.save}
        </button>
      </form>
    </Dialog>
  );
}
