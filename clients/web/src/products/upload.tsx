import { Code, ConnectError } from "@connectrpc/connect";
import type { JSX, TargetedEvent } from "preact";
import { useRef } from "preact/hooks";
import type { Fault } from "#v1/fault";
import type { ImportProductResponse } from "#v1/product_calls";
import { api } from "../shared/api";
import type { Action } from "../shared/hooks";
import { Notice, Panel } from "../shared/widgets";
import { t } from "../text/text";

async function read(files: File[], options: FormData): Promise<ImportProductResponse> {
  if (files.reduce((sum, file) => sum + file.size, 0) > 64 << 20)
    throw new ConnectError(t.tooLarge, Code.InvalidArgument);
  const option = (name: string): string => options.get(name) as string;
  return api.importProduct({
    files: await Promise.all(
      files.map(async (file) => ({
        name: file.name,
        content: new Uint8Array(await file.arrayBuffer()),
      })),
    ),
    encoding: option("encoding"),
    decimalMark: option("decimalMark"),
    transpose: option("transpose") ? ["all"] : [],
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  });
}

export function Upload({
  action,
  onRead,
}: {
  action: Action;
  onRead: (read: ImportProductResponse) => void;
}): JSX.Element {
  const files = useRef<File[]>([]);
  function onChange({ currentTarget: form, target }: TargetedEvent<HTMLFormElement>): void {
    if (target instanceof HTMLInputElement) {
      files.current = [...(target.files ?? [])];
      // So that the same file can be chosen again once it is mended.
      target.value = "";
    }
    if (files.current.length > 0)
      action.run(() => read(files.current, new FormData(form)).then(onRead));
  }
  const select = (label: string, name: string, choices: Record<string, string>): JSX.Element => (
    <label>
      {label}
      <select name={name}>
        {Object.entries(choices).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <Panel title={t.newProduct}>
      <form class="stack" onChange={onChange}>
        <label class="button primary">
          {action.busy ? t.loading : t.upload}
          <input class="unseen" type="file" multiple />
        </label>
        <p class="small">{t.uploadHelp}</p>
        <details>
          <summary>{t.readingOptions}</summary>
          <div class="stack">
            {select(t.encoding, "encoding", {
              "": t.automatic,
              "windows-1252": "Windows-1252",
              gb18030: "GB18030",
            })}
            {select(t.decimalMark, "decimalMark", { "": t.automatic, point: "1.5", comma: "1,5" })}
            {select(t.matrices, "transpose", { "": t.row, all: t.column })}
          </div>
        </details>
      </form>
    </Panel>
  );
}

function Lines({ faults }: { faults: Fault[] }): JSX.Element {
  return (
    <ul class="findings">
      {faults.slice(0, 200).map(({ place, cause }, i) => (
        <li key={i}>
          {place && <strong>{place}: </strong>}
          {cause}
        </li>
      ))}
      {faults.length > 200 && <li>{t.andMore(faults.length - 200)}</li>}
    </ul>
  );
}

export function Findings({ upload }: { upload: ImportProductResponse }): JSX.Element {
  const { faults, warnings, notes, resources } = upload;
  return (
    <>
      {faults.length > 0 && (
        <Notice tone="error">
          <h3>{t.faults(faults.length)}</h3>
          <Lines faults={faults} />
        </Notice>
      )}
      {warnings.length > 0 && (
        <Notice tone="warning">
          <h3>{t.ignored}</h3>
          <Lines faults={warnings} />
        </Notice>
      )}
      {notes.length > 0 && (
        <div class="small">
          <h3>{t.understood}</h3>
          <Lines faults={notes} />
        </div>
      )}
      {resources.length > 0 && <p class="small">{t.declares(resources.length)}</p>}
    </>
  );
}
