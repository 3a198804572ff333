import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { api, explain, promptly } from "../shared/api";
import { Frame } from "../shared/frame";
import { tabletPath } from "../shared/names";
import { Notice, Panel } from "../shared/widgets";
import { t } from "../text/text";

async function signIn(typed: string): Promise<void> {
  const isToken = /^rejig_\w+$/.test(typed);
  const secret = isToken ? typed : (await api.redeemPairingCode({ code: typed }, promptly)).secret;
  localStorage.setItem("token", secret);
  const { token } = await api.getCaller({}, promptly);
  const here = location.pathname === "/pair" ? "/" : location.pathname;
  location.replace(tabletPath(token) || here);
}

export function SignIn(): JSX.Element {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState("");
  // A QR code brings its pairing code in the fragment, which no log sees.
  useEffect(() => {
    if (location.hash)
      signIn(location.hash.slice(1)).catch((failure: unknown) => setError(explain(failure)));
  }, []);
  function submit(event: Event): void {
    event.preventDefault();
    signIn(typed.trim()).catch((failure: unknown) => setError(explain(failure)));
  }
  return (
    <Frame title={t.signIn}>
      <Panel title={t.signIn} class="narrow">
        <p>{t.signInHelp}</p>
        <form class="row ends" onSubmit={submit}>
          <label class="grow">
            {t.codeOrToken}
            <input
              required
              autocomplete="off"
              spellcheck={false}
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
          </label>
          <button class="primary">{t.signIn}</button>
        </form>
        {error && <Notice tone="error">{error}</Notice>}
      </Panel>
    </Frame>
  );
}
