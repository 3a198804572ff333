import { timestampMs } from "@bufbuild/protobuf/wkt";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Order, OrderState } from "#v1/order";
import { api, newRequestId, promptly } from "../shared/api";
import type { Action } from "../shared/hooks";
import { showTime } from "../shared/time";
import { Panel } from "../shared/widgets";
import { dotted, t } from "../text/text";
import type { Floor } from "./floor";
import { OrderSteps } from "./order_steps";

function Finish({ order }: { order: Order }): JSX.Element {
  const { expectedFinishTime: finish, dueTime: due } = order;
  const late = finish && due && timestampMs(finish) > timestampMs(due);
  const unknown = order.state === OrderState.HELD ? t.orderState[order.state] : t.noKnownEnd;
  return (
    <>
      <div class={late === true || !finish ? "abnormal" : ""}>
        {finish ? dotted(showTime(finish), late && t.late) : unknown}
      </div>
      {due && <div class="small">{t.due(showTime(due))}</div>}
    </>
  );
}

export function Orders({
  floor,
  action,
  reload,
}: {
  floor: Floor;
  action: Action;
  reload: () => void;
}): JSX.Element {
  const [opened, setOpened] = useState("");
  const plan = floor.plans.get(opened);

  function row(order: Order): JSX.Element {
    const held = order.state === OrderState.HELD;
    const change = () => ({ orderId: order.id, requestId: newRequestId(), actor: "board" });
    const shift = (by: number): void =>
      action.run(() => api.updateOrder({ ...change(), priority: order.priority + by }, promptly));
    return (
      <tr key={order.id}>
        <th scope="row">
          {order.id}
          <div class="small">{dotted(order.productId, order.stationId)}</div>
        </th>
        <td>
          <progress aria-label={t.progress} value={order.doneSteps} max={order.totalSteps} />
          <div class="small">
            {order.doneSteps} / {order.totalSteps}
          </div>
        </td>
        <td>
          <Finish order={order} />
        </td>
        <td>
          <div class="row tight">
            <button
              class="quiet"
              aria-label={t.lower(order.id)}
              disabled={floor.readOnly}
              onClick={() => shift(-1)}
            >
              −
            </button>
            {order.priority}
            <button
              class="quiet"
              aria-label={t.raise(order.id)}
              disabled={floor.readOnly}
              onClick={() => shift(1)}
            >
              +
            </button>
          </div>
        </td>
        <td>
          <div class="row">
            <button
              disabled={floor.readOnly}
              onClick={() =>
                action.run(() =>
                  held ? api.resumeOrder(change(), promptly) : api.holdOrder(change(), promptly),
                )
              }
            >
              {held ? t.resume : t.hold}
            </button>
            <button onClick={() => setOpened(order.id)}>{t.showSteps}</button>
          </div>
        </td>
      </tr>
    );
  }

  return (
    <Panel title={t.orders}>
      {floor.orders.length === 0 ? (
        <p class="empty">{t.noOrders}</p>
      ) : (
        <div class="scrolls">
          <table>
            <thead>
              <tr>
                <th>{t.order}</th>
                <th>{t.progress}</th>
                <th>{t.expectedFinish}</th>
                <th>{t.priority}</th>
                <td />
              </tr>
            </thead>
            <tbody>{floor.orders.map(row)}</tbody>
          </table>
        </div>
      )}
      {plan && (
        <OrderSteps
          plan={plan}
          readOnly={floor.readOnly}
          reload={reload}
          onClose={() => setOpened("")}
        />
      )}
    </Panel>
  );
}
