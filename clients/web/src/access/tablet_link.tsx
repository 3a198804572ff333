import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { encode } from "uqr";
import type { CreatePairingCodeResponse } from "#v1/token_calls";
import { api, promptly } from "../shared/api";
import { tabletPath } from "../shared/names";
import { showTime } from "../shared/time";
import { Dialog, Notice } from "../shared/widgets";
import { t } from "../text/text";

function QrCode({ text }: { text: string }): JSX.Element {
  const { data, size } = encode(text, { border: 4, ecc: "M" });
  const squares = data.flatMap((row, y) =>
    row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")),
  );
  return (
    <svg class="qr" role="img" aria-label={t.qrCode} viewBox={`0 0 ${size} ${size}`}>
      <path d={squares.join("")} />
    </svg>
  );
}

/** Opens a station's or a person's page on a tablet, and pairs it if the daemon wants tokens. */
export function TabletLink(props: {
  name: string;
  stationId?: string;
  personId?: string;
  onClose: () => void;
}): JSX.Element {
  const { stationId, personId } = props;
  const [pairing, setPairing] = useState<CreatePairingCodeResponse | "none">();
  useEffect(() => {
    if (!localStorage.getItem("token")) setPairing("none");
    else
      api
        .createPairingCode({ stationId, personId }, promptly)
        .then(setPairing, () => setPairing("none"));
  }, [stationId, personId]);
  const offer = pairing === "none" ? undefined : pairing;
  const url = location.origin + (offer ? `/pair#${offer.code}` : tabletPath(props));
  return (
    <Dialog title={props.name} onClose={props.onClose}>
      <p>{t.scanToOpen}</p>
      {pairing && <QrCode text={url} />}
      {offer?.expireTime ? (
        <p>
          {t.pairingCode(showTime(offer.expireTime))} <code>{offer.code}</code>
        </p>
      ) : (
        <p>
          <a href={url}>{url}</a>
        </p>
      )}
      {/^(localhost|127\.|\[::1])/.test(location.hostname) && (
        <Notice tone="warning">{t.localAddress}</Notice>
      )}
    </Dialog>
  );
}
