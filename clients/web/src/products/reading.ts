import { Code, ConnectError } from "@connectrpc/connect";
import { useRef, useState } from "preact/hooks";
import type { ImportProductResponse } from "#v1/product_calls";
import { api, explain } from "../shared/api";
import { browserZone } from "../shared/time";
import { t } from "../text/text";
import { type Table, tablesOf } from "./columns";

const AUTOMATIC = {
  productId: "",
  encoding: "",
  decimalMark: "",
  transpose: "",
  timeUnit: "",
  hoursPerDay: "",
  headingRow: "",
  skipRows: "",
  sheet: "",
  kind: "",
  where: "",
  chain: "",
  /** Headings to what the planner says they mean. Empty: leave the column out. */
  meanings: new Map<string, string>() as ReadonlyMap<string, string>,
};

/** What the planner has said about how to read the files. */
export type Options = typeof AUTOMATIC;

function requestOf(options: Options) {
  const { productId, encoding, decimalMark, timeUnit, headingRow } = options;
  const given = (...texts: string[]): string[] => texts.map((text) => text.trim()).filter(Boolean);
  const meanings = [...options.meanings];
  return {
    productId: productId.trim(),
    encoding,
    decimalMark,
    timeUnit,
    timeZone: browserZone(),
    transpose: given(options.transpose),
    hoursPerDay: Number(options.hoursPerDay),
    headingRow: headingRow === "" ? undefined : Number(headingRow),
    skipRows: given(...options.skipRows.split(",")),
    kinds: given(options.kind),
    sheets: given(options.sheet),
    where: given(options.where),
    chain: options.chain !== "",
    columns: meanings.filter(([, to]) => to).map(([heading, to]) => `${to}=${heading}`),
    ignoreColumns: meanings.filter(([, to]) => !to).map(([heading]) => heading),
  };
}

async function read(files: File[], options: Options): Promise<ImportProductResponse> {
  if (files.reduce((sum, file) => sum + file.size, 0) > 64 << 20)
    throw new ConnectError(t.tooLarge, Code.InvalidArgument);
  const contents = files.map(async (file) => ({
    name: file.name,
    content: new Uint8Array(await file.arrayBuffer()),
  }));
  return api.importProduct({ files: await Promise.all(contents), ...requestOf(options) });
}

/**
 * Every column that has been seen keeps its place. The import names none that it is told to leave
 * out, and none at all once it stops, and the planner needs them to take a choice back.
 */
function merged(known: Table[], tables: Table[], { meanings }: Options): Table[] {
  const places = new Set([...known, ...tables].map(({ place }) => place));
  return [...places].map((place) => {
    const columnsIn = (list: Table[]) => list.find((table) => table.place === place)?.columns ?? [];
    const lost = columnsIn(known).map(({ heading }) => ({
      heading,
      meaning: meanings.get(heading) ?? "",
    }));
    const all = [...lost, ...columnsIn(tables)];
    return { place, columns: [...new Map(all.map((c) => [c.heading.toLowerCase(), c])).values()] };
  });
}

export interface Reading {
  options: Options;
  tables: Table[];
  busy: boolean;
  error: string;
  /** Counts the times that files were chosen. */
  uploads: number;
  /** Not all of the files are models, which leave nothing to choose. */
  hasSheets: boolean;
  /** Begins afresh, with all options automatic. */
  open: (files: File[]) => void;
  change: (options: Partial<Options>) => void;
}

/** Reads the files again whenever an option changes. Only the newest answer counts. */
export function useReading(onRead: (answer: ImportProductResponse) => void): Reading {
  const [state, setState] = useState({
    options: AUTOMATIC,
    tables: [] as Table[],
    busy: false,
    error: "",
  });
  const [uploads, setUploads] = useState(0);
  const asked = useRef({ files: [] as File[], options: AUTOMATIC });
  function ask(files: File[], options: Options, known: Table[]): void {
    const question = (asked.current = { files, options });
    setState({ options, tables: known, busy: true, error: "" });
    read(files, options).then(
      (answer) => {
        if (asked.current !== question) return;
        const tables = merged(known, tablesOf(answer), options);
        setState({ options, tables, busy: false, error: "" });
        onRead(answer);
      },
      (failure: unknown) => {
        if (asked.current === question)
          setState({ options, tables: known, busy: false, error: explain(failure) });
      },
    );
  }
  return {
    ...state,
    uploads,
    hasSheets: asked.current.files.some(({ name }) => !/\.(json|pb|binpb|sop|alb)$/i.test(name)),
    open(files) {
      setUploads(uploads + 1);
      ask(files, AUTOMATIC, []);
    },
    change(options) {
      // These make other cells the headings.
      const isAnew = ["headingRow", "sheet", "kind", "encoding"].some((key) => key in options);
      const { files, options: before } = asked.current;
      const meanings = isAnew ? AUTOMATIC.meanings : before.meanings;
      ask(files, { ...before, meanings, ...options }, isAnew ? [] : state.tables);
    },
  };
}
