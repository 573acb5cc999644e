// Where the symbols and the arrows of a call graph go.
//
// dagre puts the symbols in rows, callers above callees, and keeps a lane in each row that an arrow
// crosses. An arrow here runs straight down those lanes and bends only between rows, where there
// is no symbol. So none passes behind one.

const [LETTER, CAPTION_LETTER] = [7.9, 7];
const [NODE_HEIGHT, ROW_HEIGHT, PAD] = [26, 38, 7];
/** How far the first loop of a symbol reaches out to its right, and each further one. */
const [LOOP, NEXT_LOOP] = [24, 9];

const shorten = (text, most) =>
  [...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text;

/** A symbol's frame, and beside it room for its loops and for the decrease that they show. */
function place(symbol, hidden) {
  const [label, count] = [shorten(symbol.name, 24), hidden > 0 ? ` +${hidden}` : ""];
  const loops = symbol.calls.filter((edge) => edge.to === symbol);
  const strict = loops.find((edge) => edge.kind === "shrinks")?.calls ?? [];
  const [first, ...others] = new Set(strict.map((call) => call.comparisons.at(-1)?.text ?? "<"));
  const caption = first === undefined ? "" : shorten(first, 16) + (others.length > 0 ? ", …" : "");
  const frame = LETTER * ([...label].length + count.length) + 20;
  const reach = loops.length > 0 ? LOOP + NEXT_LOOP * (loops.length - 1) : 0;
  const width = frame + reach + CAPTION_LETTER * [...caption].length + 2 * PAD;
  return { symbol, label, count, hidden, loops, caption, frame, reach, width, height: ROW_HEIGHT };
}

/** Runs dagre. With `classes`, the symbols of each stay together in a box. */
function arrange(nodes, edges, classes) {
  const graph = new dagre.graphlib.Graph({ multigraph: true, compound: classes.length > 0 });
  graph.setGraph({ nodesep: 10, edgesep: 10, ranksep: 36 });
  const id = (symbol) => `n${symbol.number}`;
  for (const { symbol, width, height } of nodes) graph.setNode(id(symbol), { width, height });
  edges.forEach(({ from, to }, index) => graph.setEdge(id(from), id(to), {}, `e${index}`));
  classes.forEach((members, index) => {
    graph.setNode(`c${index}`, {});
    for (const { symbol } of members) graph.setParent(id(symbol), `c${index}`);
  });
  dagre.layout(graph);
  for (const node of nodes) {
    const { x, y } = graph.node(id(node.symbol));
    Object.assign(node, { left: x - node.width / 2 + PAD, y });
  }
  return {
    boxes: classes.map((_, index) => graph.node(`c${index}`)),
    lanes: edges.map(({ from, to }, index) => graph.edge(id(from), id(to), `e${index}`).points),
  };
}

/** Spreads the ends of arrows along the top and the bottom of each frame, so that they do not cross. */
function attach(routes) {
  const sides = new Map();
  const add = (node, down, towards, set) => {
    const key = `${node.symbol.number} ${down}`;
    if (!sides.has(key)) sides.set(key, []);
    sides.get(key).push({ node, towards, set });
  };
  for (const route of routes) {
    const { from, to, down, stops } = route;
    const middle = (node) => node.left + node.frame / 2;
    add(from, down, stops[0]?.x ?? middle(to), (x) => (route.start = x));
    add(to, -down, stops.at(-1)?.x ?? middle(from), (x) => (route.end = x));
  }
  for (const ends of sides.values()) {
    // The sort is stable, so two arrows between the same symbols stay side by side.
    ends.sort((a, b) => a.towards - b.towards);
    ends.forEach(({ node, set }, index) =>
      set(node.left + (node.frame * (index + 1)) / (ends.length + 1)),
    );
  }
}

function path({ from, to, down, stops, start, end }) {
  const [half, frame] = [(down * ROW_HEIGHT) / 2, (down * NODE_HEIGHT) / 2];
  let [x, y] = [start, from.y + half];
  let text = `M${x},${from.y + frame} V${y}`;
  const bendTo = (nextX, nextY) => {
    const middle = (y + nextY) / 2;
    text += ` C${x},${middle} ${nextX},${middle} ${nextX},${nextY}`;
  };
  for (const stop of stops) {
    bendTo(stop.x, stop.y - half);
    [x, y] = [stop.x, stop.y + half];
    text += ` V${y}`;
  }
  bendTo(end, to.y - half);
  return `${text} V${to.y - frame - down}`;
}

function loopPath(node, edge) {
  const turn = node.loops.indexOf(edge);
  const [x, foot] = [node.left + node.frame, 5 + 2.5 * turn];
  const [far, high] = [x + 1.2 * (LOOP + NEXT_LOOP * turn) - 3, 15 + 3 * turn];
  return `M${x},${node.y - foot} C${far},${node.y - high} ${far},${node.y + high} ${x + 1},${node.y + foot}`;
}

/**
 * Lays out symbols that calls connect.
 * @param {(symbol: object) => number} hidden how many of a symbol's neighbours are not drawn
 * @returns the symbols' places, the boxes of components, a path for each edge, and the whole size
 */
function layOut(symbols, edges, hidden) {
  const nodes = new Map(symbols.map((symbol) => [symbol, place(symbol, hidden(symbol))]));
  const all = [...nodes.values()];
  const classes = new Map();
  for (const node of all)
    classes.set(node.symbol.rank, [...(classes.get(node.symbol.rank) ?? []), node]);
  const between = edges.filter(({ from, to }) => from !== to);
  const several = [...classes.values()].filter((members) => members.length > 1);
  const { boxes, lanes } = arrange(all, between, several);
  for (const [node, ...others] of classes.values()) {
    if (others.length === 0 && node.loops.length > 0) {
      const { left, y, width, height } = node;
      boxes.push({ x: left - PAD + width / 2, y, width, height });
    }
  }
  const rows = new Set(all.map((node) => node.y));
  const routes = between.map((edge, index) => {
    const [from, to] = [nodes.get(edge.from), nodes.get(edge.to)];
    const stops = lanes[index].slice(1, -1).filter((point) => rows.has(point.y));
    return { edge, from, to, stops, down: Math.sign(to.y - from.y) };
  });
  attach(routes);
  const arrows = routes.map((route) => [route.edge, path(route)]);
  for (const node of all) arrows.push(...node.loops.map((edge) => [edge, loopPath(node, edge)]));
  const extents = [
    ...all.map(({ left, y, width, height }) => ({ x: left - PAD + width / 2, y, width, height })),
    ...boxes,
    ...routes.flatMap((route) => route.stops.map((stop) => ({ ...stop, width: 8, height: 0 }))),
  ];
  const span = (centre, size) => {
    const least = Math.min(...extents.map((it) => it[centre] - it[size] / 2));
    return [least, Math.max(...extents.map((it) => it[centre] + it[size] / 2)) - least];
  };
  const [[left, width], [top, height]] = [span("x", "width"), span("y", "height")];
  return { nodes: all, boxes, arrows, view: [left, top, width, height] };
}
