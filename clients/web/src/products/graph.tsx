import dagre from "@dagrejs/dagre";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Product } from "#v1/product";
import { nameOf } from "../shared/names";
import { Panel } from "../shared/widgets";
import { t } from "../text/text";
import { type Precedence, precedencesOf } from "./precedences";

function draw(product: Product, arcs: Precedence[]): JSX.Element {
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir: "LR",
    nodesep: 10,
    ranksep: 36,
    marginx: 2,
    marginy: 2,
  });
  // Dagre keeps nodes in plain objects, which an id such as "constructor" would upset.
  const key = (id: string): string => `part ${id}`;
  for (const part of product.parts) {
    const label = nameOf(part).length > 24 ? `${nameOf(part).slice(0, 23)}…` : nameOf(part);
    const wide = label.match(/[\u2e80-\uffef]/g)?.length ?? 0;
    graph.setNode(key(part.id), { label, width: 22 + 7.5 * (label.length + wide), height: 30 });
  }
  for (const { earlier, later } of arcs) graph.setEdge(key(earlier), key(later), {});
  dagre.layout(graph);
  const { width, height } = graph.graph();
  return (
    <svg class="graph" role="img" aria-label={t.graph} width={width} height={height}>
      <marker
        id="arrow"
        viewBox="0 0 8 8"
        refX="8"
        refY="4"
        markerWidth="7"
        markerHeight="7"
        orient="auto"
      >
        <path d="M0 0L8 4L0 8z" />
      </marker>
      {arcs.map(({ earlier, later, kind }, i) => (
        <polyline
          key={i}
          class={kind}
          points={graph
            .edge(key(earlier), key(later))
            .points.map(({ x, y }) => `${x},${y}`)
            .join(" ")}
          marker-end="url(#arrow)"
        />
      ))}
      {product.parts.map((part) => {
        const node = graph.node(key(part.id));
        return (
          <g key={part.id} transform={`translate(${node.x} ${node.y})`}>
            <title>{nameOf(part)}</title>
            <rect x={-node.width / 2} y={-15} width={node.width} height={30} rx={4} />
            <text>{node.label}</text>
          </g>
        );
      })}
    </svg>
  );
}

export function Graph({ product }: { product: Product }): JSX.Element {
  const content = useMemo(() => {
    const arcs = precedencesOf(product);
    if (arcs.length === 0) return <p class="empty">{t.graphEmpty}</p>;
    if (product.parts.length > 300 || arcs.length > 500)
      return <p class="empty">{t.graphTooLarge}</p>;
    return (
      <>
        <div class="scrolls" role="group" aria-label={t.graph} tabIndex={0}>
          {draw(product, arcs)}
        </div>
        <p class="small">{t.graphKey}</p>
      </>
    );
  }, [product]);
  return <Panel title={t.graph}>{content}</Panel>;
}
