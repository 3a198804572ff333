import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Notice } from "../shared/widgets";
import { t } from "../text/text";

// Fired on the window, since the button may be gone a moment later. Its detail is why the tap was
// ignored, or empty if it counted.
const TAPPED = "rejig-tapped";

/** A button that, while it takes no taps, says so to the finger that tries. */
export function TapButton(props: {
  /** Why a tap would be ignored now. */
  bar?: string | false;
  onTap: () => void;
  class?: string;
  children: ComponentChildren;
}): JSX.Element {
  // A finger that lands during a rest may lift after it.
  const onLanding = useRef(props.bar);
  function onClick(event: MouseEvent): void {
    const isKey = event.detail === 0;
    const reason = [props.bar, !isKey && onLanding.current].find(Boolean) ?? "";
    dispatchEvent(new CustomEvent(TAPPED, { detail: reason }));
    if (!reason) props.onTap();
  }
  return (
    <button
      class={props.class}
      aria-disabled={!!props.bar}
      onPointerDown={() => (onLanding.current = props.bar)}
      onClick={onClick}
    >
      {props.children}
    </button>
  );
}

/** Shows for a few seconds, and over the page, so that nothing moves under the finger. */
export function IgnoredTap(): JSX.Element {
  const [last, setLast] = useState({ reason: "", time: 0 });
  useLayoutEffect(() => {
    const mounted = new AbortController();
    const onTapped = (event: Event): void =>
      setLast({ reason: (event as CustomEvent<string>).detail, time: event.timeStamp });
    addEventListener(TAPPED, onTapped, mounted);
    return () => mounted.abort();
  }, []);
  useEffect(() => {
    if (!last.reason) return;
    const timer = setTimeout(() => setLast({ reason: "", time: 0 }), 4000);
    return () => clearTimeout(timer);
  }, [last]);
  return (
    <div class="ignored">
      {last.reason && (
        <Notice key={last.time} tone="warning">
          <strong>{t.tapIgnored}</strong> {last.reason}
        </Notice>
      )}
    </div>
  );
}
