import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { api, changeBy, loadProducts, loadStations, promptly } from "../shared/api";
import { Choice, Field, moment, momentOf, submitting } from "../shared/fields";
import { useAction, usePolled } from "../shared/hooks";
import { nameOf, stationPath } from "../shared/names";
import { ActionError } from "../shared/widgets";
import { t } from "../text/text";

export function OrderForm({ productId }: { productId: string }): JSX.Element {
  const [stations, reload] = usePolled(loadStations, 30_000);
  const [id, setId] = useState("");
  const [station, setStation] = useState("");
  const [due, setDue] = useState("");
  const [opened, setOpened] = useState<{ id: string; stationId: string }>();
  const action = useAction(reload);
  async function open(): Promise<void> {
    const order = { id: id.trim(), stationId: station.trim(), productId, dueTime: momentOf(due) };
    setOpened(undefined);
    await api.createOrder({ order, ...changeBy("products") }, promptly);
    setOpened(order);
  }
  return (
    <>
      <form class="row ends wrap" onSubmit={submitting(() => action.run(open))}>
        <Field label={t.orderId} required value={id} onInput={setId} />
        <Field
          label={t.station}
          required
          suggestions={stations?.map((known) => known.id)}
          value={station}
          onInput={setStation}
        />
        <Field label={t.dueTime} {...moment} value={due} onInput={setDue} />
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

/** The same, for a product that is still to be chosen. */
export function AnyOrderForm(): JSX.Element {
  const [products] = usePolled(loadProducts, 30_000);
  const [chosen, choose] = useState<string>();
  const productId = chosen ?? products?.[0]?.id;
  if (!products) return <p class="empty">{t.loading}</p>;
  if (!productId) return <a href="/products">{t.productFirst}</a>;
  return (
    <>
      <Choice
        label={t.product}
        value={productId}
        choices={products.map((product) => [product.id, nameOf(product)])}
        onChange={choose}
      />
      <OrderForm productId={productId} />
    </>
  );
}
