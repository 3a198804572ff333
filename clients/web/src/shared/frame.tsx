import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { switchLanguage, t } from "../text/text";

export function LanguageButton(): JSX.Element {
  return (
    <button class="quiet" onClick={switchLanguage}>
      {t.otherLanguage}
    </button>
  );
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Rejig`;
  }, [title]);
}

function signOut(): void {
  localStorage.removeItem("token");
  location.reload();
}

/** Around every page but a tablet's. */
export function Frame(props: { title: string; children: ComponentChildren }): JSX.Element {
  useTitle(props.title);
  const links = {
    "/": t.stations,
    "/board": t.board,
    "/products": t.products,
    "/resources": t.resources,
    "/history": t.lookingBack,
  };
  return (
    <>
      <header class="row">
        <h1>
          Rejig<span class="unseen"> {props.title}</span>
        </h1>
        <nav class="row grow">
          {Object.entries(links).map(([path, name]) => (
            <a key={path} href={path} aria-current={name === props.title ? "page" : undefined}>
              {name}
            </a>
          ))}
        </nav>
        {localStorage.getItem("token") && (
          <button class="quiet" onClick={signOut}>
            {t.signOut}
          </button>
        )}
        <LanguageButton />
      </header>
      <main>{props.children}</main>
    </>
  );
}
