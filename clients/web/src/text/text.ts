import { chinese } from "./chinese";
import { english } from "./english";

const language = localStorage.getItem("language") ?? navigator.language;

/** Every word on the pages, in the reader's language. */
export const t = language.startsWith("zh") ? chinese : english;

export function switchLanguage(): void {
  localStorage.setItem("language", t === chinese ? "en" : "zh");
  location.reload();
}

/** The first few, and a count of the rest. */
export function listed(texts: string[], most = 4): string {
  const rest = texts.length > most ? ` ${t.andMore(texts.length - most)}` : "";
  return texts.slice(0, most).join(t.comma) + rest;
}

/** Those that are not empty, on one line. */
export function dotted(...texts: (string | false | undefined)[]): string {
  return texts.filter(Boolean).join(" · ");
}
