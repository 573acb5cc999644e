// A call graph as SVG.

const KINDS = {
  shrinks: "shrinks",
  "no-growth": "does not grow",
  unification: "cycle cut by unification",
  equation: "in an equation",
  precedence: "below in the precedence",
};

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** The heads of arrows, which all pictures share. */
function arrowHeads() {
  const size = { markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse" };
  const marker = (kind) =>
    shape(
      "marker",
      { id: kind, viewBox: "0 0 10 10", refX: 9, refY: 5, orient: "auto", ...size },
      shape("path", { d: "M0,0 L10,5 L0,10 z", class: `head ${kind}` }),
    );
  return shape("svg", { class: "heads", "aria-hidden": true }, ...Object.keys(KINDS).map(marker));
}

function drawArrow({ from, to, kind, calls }, d) {
  const lines = calls
    .slice(0, 12)
    .map((call) => shorten(`rule ${call.rule}: ${call.term}: ${call.reason}`, 200));
  const ends = { "data-from": from.number, "data-to": to.number };
  const attributes = { d, class: `edge ${kind}`, "marker-end": `url(#${kind})`, ...ends };
  return shape("path", attributes, shape("title", {}, lines.join("\n")));
}

function drawSymbol({ symbol, label, count, hidden, left, y, frame, reach, caption }, isFocus) {
  const more = hidden > 0 ? `\n${hidden} of its callers and callees are not drawn` : "";
  return shape(
    "g",
    { class: isFocus ? "symbol focus" : "symbol", tabindex: 0, "data-number": symbol.number },
    shape("title", {}, symbol.name + more),
    shape("rect", { x: left, y: y - NODE_HEIGHT / 2, width: frame, height: NODE_HEIGHT, rx: 7 }),
    shape("text", { x: left + frame / 2, y }, label, shape("tspan", { class: "count" }, count)),
    shape("text", { x: left + frame + reach, y, class: "caption" }, caption),
  );
}

/** @param {(symbol: object) => void} choose is called with a symbol that is clicked */
function draw({ nodes, boxes, arrows, view }, focus, choose) {
  const picture = shape("svg", {
    viewBox: view.join(" "),
    width: view[2],
    role: "group",
    "aria-label": "A part of the call graph",
  });
  picture.style.setProperty("--least", `${0.75 * view[2]}px`);
  for (const { x, y, width, height } of boxes) {
    const corner = { x: x - width / 2, y: y - height / 2 };
    picture.append(shape("rect", { ...corner, width, height, rx: 10, class: "component" }));
  }
  const drawn = arrows.map(([edge, d]) => [edge, picture.appendChild(drawArrow(edge, d))]);
  const single = (symbol) => {
    for (const [{ from, to }, arrow] of drawn) {
      arrow.classList.toggle("faint", symbol != null && from !== symbol && to !== symbol);
    }
  };
  for (const node of nodes) {
    const group = picture.appendChild(drawSymbol(node, node.symbol === focus));
    group.addEventListener("click", () => choose(node.symbol));
    group.addEventListener("keydown", ({ key }) => key === "Enter" && choose(node.symbol));
    group.addEventListener("mouseenter", () => single(node.symbol));
    group.addEventListener("mouseleave", () => single(null));
  }
  return picture;
}
