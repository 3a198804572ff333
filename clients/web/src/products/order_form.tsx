import type { JSX, TargetedSubmitEvent } from "preact";
import { useState } from "preact/hooks";
import { api, newRequestId, promptly } from "../shared/api";
import { useAction } from "../shared/hooks";
import { stationPath } from "../shared/names";
import { ActionError } from "../shared/widgets";
import { t } from "../text/text";

export function OrderForm({ productId }: { productId: string }): JSX.Element {
  const [opened, setOpened] = useState<{ id: string; stationId: string }>();
  const action = useAction();
  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const field = (name: string): string => (fields.get(name) as string).trim();
    const order = { id: field("order"), stationId: field("station"), productId };
    setOpened(undefined);
    action.run(() =>
      api
        .createOrder({ order, requestId: newRequestId(), actor: "products" }, promptly)
        .then(() => setOpened(order)),
    );
  }
  return (
    <>
      <form class="row ends wrap" onSubmit={submit}>
        <label class="grow">
          {t.orderId}
          <input name="order" required autocomplete="off" />
        </label>
        <label class="grow">
          {t.station}
          <input name="station" required />
        </label>
        <button class="primary" disabled={action.busy}>
          {t.openOrder}
        </button>
      </form>
      <ActionError action={action} />
      {opened && (
        <p role="status">
          <a href={stationPath(opened.stationId)}>{t.opened(opened.id)}</a>
        </p>
      )}
    </>
  );
}
