import { useCallback, useRef } from "preact/hooks";
import type { ListEventsResponse } from "#v1/event_calls";
import { type Order, OrderState, type Station } from "#v1/order";
import type { Plan } from "#v1/plan";
import type { WatchPlansResponse } from "#v1/plan_calls";
import type { ResourceView } from "#v1/resource_status";
import type { BrokerStatus } from "#v1/status_calls";
import { api, listAll, loadResources, loadRights, loadStations, promptly } from "../shared/api";
import { usePolled } from "../shared/hooks";
import { idOf, nameOf } from "../shared/names";
import { type Link, usePlanStream } from "../shared/stream";

export interface Floor {
  resources: ReadonlyMap<string, ResourceView>;
  /** Those that are open or held. */
  orders: ReadonlyMap<string, Order>;
  stations: Station[];
  /** By order. It is the same object for as long as no plan changes. */
  plans: ReadonlyMap<string, Plan>;
  events: ListEventsResponse;
  /** Unset if the daemon has none. */
  broker?: BrokerStatus;
  readOnly: boolean;
  /** The caller may open and cancel orders. */
  maySetUp: boolean;
}

export const EVENTS_A_PAGE = 30;

const LIVE = [OrderState.OPEN, OrderState.HELD];

export function resourceName(floor: Floor, id: string): string {
  return nameOf(floor.resources.get(id)?.resource) || id;
}

/**
 * Plans are pushed one order at a time, so the schedule may have any size. The lists are read again
 * on each plan, and now and then for what makes none.
 */
export function useFloor(): { floor: Floor | undefined; link: Link; reload: () => void } {
  const heard = useRef(new Map<string, Plan>());
  const shown = useRef<Floor["plans"]>(new Map());
  const load = useCallback(async (): Promise<Floor> => {
    const rights = await loadRights();
    const resources = await loadResources();
    const orders = await listAll(
      (paging) => api.listOrders({ ...paging, states: LIVE }, promptly),
      (page) => page.orders,
    );
    const stations = await loadStations();
    const events = await api.listEvents({ newestFirst: true, pageSize: EVENTS_A_PAGE }, promptly);
    const { broker } = await api.getStatus({}, promptly);
    // An order may have been closed while the link was down, with no word of it in the stream.
    const plans = orders.flatMap((order) => heard.current.get(order.id) ?? []);
    const isNew = (plan: Plan): boolean => shown.current.get(plan.orderId) !== plan;
    if (plans.length !== shown.current.size || plans.some(isNew))
      shown.current = new Map(plans.map((plan) => [plan.orderId, plan]));
    return {
      ...rights,
      resources: new Map(resources.map((view) => [idOf(view), view])),
      orders: new Map(orders.map((order) => [order.id, order])),
      stations,
      events,
      broker,
      plans: shown.current,
    };
  }, []);
  const [floor, reload] = usePolled(load, 2000);
  const onNews = useCallback(
    ({ plan, orderState }: WatchPlansResponse) => {
      if (!plan) return;
      if (LIVE.includes(orderState)) heard.current.set(plan.orderId, plan);
      else heard.current.delete(plan.orderId);
      reload();
    },
    [reload],
  );
  return { floor, link: usePlanStream("", onNews), reload };
}
