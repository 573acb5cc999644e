// The call graph on defined symbols: a box for each component, and callers above their callees.

const MOST_SYMBOLS = 60;
const [LETTER, NODE_HEIGHT, PAD, GAP, ROW_WIDTH] = [8, 28, 12, 22, 470];

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const shorten = (text, most) =>
  [...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text;

/** For each symbol, its class, and its calls by callee and kind. */
function callGraph(argument) {
  const symbols = new Map();
  argument.precedence.forEach((rank, index) => {
    for (const name of rank.symbols) symbols.set(name, { name, rank: index, edges: new Map() });
  });
  argument.rules.forEach(({ head, calls }, rule) => {
    for (const call of calls) {
      const [from, to] = [symbols.get(head), symbols.get(call.symbol)];
      if (!from || !to) continue;
      const key = `${call.outcome} ${call.symbol}`;
      if (!from.edges.has(key)) from.edges.set(key, { from, to, kind: call.outcome, calls: [] });
      from.edges.get(key).calls.push({ rule, ...call });
    }
  });
  return symbols;
}

/** Puts the symbols of a component on an ellipse, with room above each for its loops. */
function arrange(nodes) {
  const widest = Math.max(
    ...nodes.map((node) => Math.max(node.width, LETTER * 0.9 * node.caption.length)),
  );
  const across =
    nodes.length === 1
      ? 0
      : Math.max(widest / 2 + (nodes.length > 2 ? 70 : 36), (nodes.length * (widest + 16)) / 6.5);
  const down = nodes.length <= 2 ? 0 : Math.max(66, nodes.length * 15);
  const above = nodes.some((node) => node.loops.length > 0)
    ? 36 + 9 * Math.max(...nodes.map((node) => node.loops.length))
    : nodes.length > 1
      ? 14
      : 0;
  nodes.forEach((node, index) => {
    const angle = Math.PI + (2 * Math.PI * index) / nodes.length;
    node.x = PAD + widest / 2 + across * (1 + Math.cos(angle));
    node.y = PAD + above + NODE_HEIGHT / 2 + down * (1 + Math.sin(angle));
  });
  const width = Math.max(...nodes.map((node) => node.x)) + widest / 2 + PAD;
  const height =
    Math.max(...nodes.map((node) => node.y)) +
    NODE_HEIGHT / 2 +
    PAD +
    (nodes.length === 2 ? 14 : 0);
  return { nodes, width, height, cyclic: above > 0, level: 0 };
}

/** Places the components in rows. Gives them, and the size of the picture. */
function layOut(nodes) {
  const classes = new Map();
  for (const node of [...nodes].sort((a, b) => a.rank - b.rank)) {
    node.label = shorten(node.name, 24);
    node.width = LETTER * [...node.label].length + 22;
    node.loops = [...node.edges.values()].filter((edge) => edge.to === node);
    const strict = node.loops.find((edge) => edge.kind === "shrinks")?.calls ?? [];
    const texts = new Set(strict.map((call) => call.comparisons.at(-1)?.text ?? "<"));
    node.caption = [...texts]
      .slice(0, 1)
      .map((text) => shorten(text, 22) + (texts.size > 1 ? ", …" : ""))
      .join("");
    classes.set(node.rank, [...(classes.get(node.rank) ?? []), node]);
  }
  const boxes = new Map([...classes].map(([rank, members]) => [rank, arrange(members)]));
  const levels = [];
  for (const box of boxes.values()) {
    (levels[box.level] ??= []).push(box);
    for (const { to } of box.nodes.flatMap((node) => [...node.edges.values()])) {
      const below = boxes.get(to.rank);
      if (below && below !== box) below.level = Math.max(below.level, box.level + 1);
    }
  }
  const rows = [];
  for (const level of levels) {
    level.forEach((box, index) => {
      if (index === 0 || rows.at(-1).width + box.width > ROW_WIDTH)
        rows.push({ boxes: [], width: GAP });
      rows.at(-1).boxes.push(box);
      rows.at(-1).width += box.width + GAP;
    });
  }
  const width = Math.max(...rows.map((row) => row.width)) + 4 * GAP;
  let top = 4;
  rows.forEach((row, index) => {
    const height = Math.max(...row.boxes.map((box) => box.height));
    let left = (width - row.width) / 2 + GAP;
    for (const box of row.boxes) {
      [box.x, box.y] = [left, top + height - box.height];
      for (const node of box.nodes)
        Object.assign(node, { x: node.x + box.x, y: node.y + box.y, row: index, box });
      left += box.width + GAP;
    }
    top += height + 1.5 * GAP;
  });
  return { boxes: [...boxes.values()], width, height: top - GAP };
}

/** Where the line from a rectangle's centre to a point leaves it. */
function border(x, y, width, height, [towardsX, towardsY]) {
  const [dx, dy] = [towardsX - x, towardsY - y];
  const scale = Math.min((width / 2 + 2) / Math.abs(dx), (height / 2 + 2) / Math.abs(dy));
  return [x + dx * scale, y + dy * scale];
}

function route(edge) {
  const { from, to, kind } = edge;
  if (from === to) {
    const [y, step] = [from.y - NODE_HEIGHT / 2, from.loops.indexOf(edge)];
    const [foot, wide, high] = [5 + 4 * step, 20 + 14 * step, 34 + 12 * step];
    return `M${from.x - foot},${y} C${from.x - wide},${y - high} ${from.x + wide},${y - high} ${from.x + foot},${y - 2}`;
  }
  // Calls of two kinds between the same symbols, and calls that pass a row, must not hide others.
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const passing =
    to.row - from.row > 1 ? (dx > 0 ? -1 : 1) * (50 + 30 * Math.min(to.row - from.row, 3)) : 0;
  const bend =
    ({ shrinks: -16, "no-growth": -32, unification: -48 }[kind] ?? passing) / Math.hypot(dx, dy);
  const middle = [from.x + dx / 2 - dy * bend, from.y + dy / 2 + dx * bend];
  const start = border(from.x, from.y, from.width, NODE_HEIGHT, middle);
  const { x, y, width, height } = to.box;
  const whole = kind === "precedence" && to.box.cyclic && to.box.nodes.length === 1;
  const end = whole
    ? border(x + width / 2, y + height / 2, width, height, middle)
    : border(to.x, to.y, to.width, NODE_HEIGHT, middle);
  const control = [(start[0] + end[0]) / 2 - dy * bend, (start[1] + end[1]) / 2 + dx * bend];
  return `M${start} Q${control} ${end}`;
}

const KINDS = {
  shrinks: "shrinks",
  "no-growth": "does not grow",
  unification: "cycle cut by unification",
  equation: "in an equation",
  precedence: "below in the precedence",
};

function draw(nodes, choose) {
  const { boxes, width, height } = layOut(nodes);
  const picture = shape("svg", {
    viewBox: `0 0 ${width} ${height}`,
    width,
    role: "img",
    "aria-label": "The call graph",
  });
  picture.style.setProperty("--least", `${0.75 * width}px`);
  for (const kind of Object.keys(KINDS)) {
    const size = { markerWidth: 9, markerHeight: 9, markerUnits: "userSpaceOnUse" };
    const head = shape("path", { d: "M0,0 L10,5 L0,10 z", class: `head ${kind}` });
    picture.append(
      shape(
        "marker",
        { id: kind, viewBox: "0 0 10 10", refX: 8, refY: 5, orient: "auto", ...size },
        head,
      ),
    );
  }
  for (const { x, y, width, height } of boxes.filter((box) => box.cyclic)) {
    picture.append(shape("rect", { x, y, width, height, rx: 12, class: "component" }));
  }
  const arrows = [];
  const single = (name) => {
    for (const [{ from, to }, arrow] of arrows) {
      arrow.classList.toggle("faint", name != null && from.name !== name && to.name !== name);
    }
  };
  for (const edge of nodes
    .flatMap((node) => [...node.edges.values()])
    .filter((edge) => nodes.includes(edge.to))) {
    const lines = edge.calls
      .slice(0, 12)
      .map((call) => shorten(`rule ${call.rule}: ${call.term}: ${call.reason}`, 200));
    const attributes = {
      d: route(edge),
      class: `edge ${edge.kind}`,
      "marker-end": `url(#${edge.kind})`,
    };
    const arrow = shape("path", attributes, shape("title", {}, lines.join("\n")));
    arrows.push([edge, picture.appendChild(arrow)]);
  }
  for (const { x, y, width, label, name, caption, loops } of nodes) {
    const frame = shape("rect", {
      x: x - width / 2,
      y: y - NODE_HEIGHT / 2,
      width,
      height: NODE_HEIGHT,
      rx: 7,
    });
    const node = shape(
      "g",
      { class: "symbol" },
      shape("title", {}, name),
      frame,
      shape("text", { x, y }, label),
    );
    node.addEventListener("click", () => choose(name));
    node.addEventListener("mouseenter", () => single(name));
    node.addEventListener("mouseleave", () => single(null));
    picture.append(
      node,
      shape(
        "text",
        { x, y: y - NODE_HEIGHT / 2 - 27 - 9 * loops.length, class: "caption" },
        caption,
      ),
    );
  }
  return picture;
}

/** @param {(name: string) => void} choose is called with a symbol that is clicked */
function graph(argument, choose) {
  const symbols = callGraph(argument);
  if (symbols.size === 0) return element("p", "No symbol has a rule.");
  const kinds = new Set(
    [...symbols.values()].flatMap((node) => [...node.edges.values()].map((edge) => edge.kind)),
  );
  const keys = Object.keys(KINDS).filter((kind) => kinds.has(kind));
  const legend = element(
    "div.legend",
    keys.some((kind) => kind !== "precedence") && element("span.key.box", "component"),
    keys.map((kind) => element(`span.key.${kind}`, KINDS[kind])),
  );
  const canvas = element("div.canvas");
  if (symbols.size <= MOST_SYMBOLS) {
    canvas.append(draw([...symbols.values()], choose));
    return element("div", canvas, legend);
  }
  const start = Object.assign(element("input"), { type: "search", placeholder: "a symbol" });
  const show = () => {
    const matching = [...symbols.values()].filter((node) => node.name.includes(start.value));
    const near = new Set();
    for (const root of symbols.has(start.value) ? [symbols.get(start.value)] : matching) {
      const reached = new Set([root]);
      for (const node of reached) {
        if (near.size === MOST_SYMBOLS) break;
        near.add(node);
        for (const edge of node.edges.values()) reached.add(edge.to);
      }
    }
    canvas.replaceChildren(
      near.size > 0 ? draw([...near], choose) : "No defined symbol has that in its name.",
    );
  };
  start.addEventListener("input", show);
  show();
  const label = element(
    "label",
    `At most ${MOST_SYMBOLS} of the ${symbols.size} defined symbols are drawn. Start from `,
    start,
  );
  return element("div", element("div.options", label), canvas, legend);
}
