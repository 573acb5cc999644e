// The call graph on defined symbols: whole if it is small, and otherwise around one symbol.

/** The most symbols and arrows of a whole graph, and of the part around a symbol. */
const WHOLE_GRAPH = { symbols: 40, edges: 100 };
const PART = { symbols: 24, edges: 60, callers: 6, callees: 10, further: 3 };
/** With more arrows than this, those that others imply are left out at first. */
const FEW_EDGES = 24;
/** With more symbols than this, the graph takes the whole width of the page. */
const FEW_SYMBOLS = 7;

/** By name. Each has its class, an edge for each callee and kind of call, and its callers. */
function callGraph(argument) {
  const symbols = new Map();
  argument.precedence.forEach((members, rank) => {
    for (const name of members.symbols) {
      symbols.set(name, { name, number: symbols.size, rank, calls: [], callers: new Set() });
    }
  });
  const edges = new Map();
  argument.rules.forEach(({ head, calls }, rule) => {
    for (const call of calls) {
      const [from, to] = [symbols.get(head), symbols.get(call.symbol)];
      if (!from || !to) continue;
      const key = `${from.number} ${to.number} ${call.outcome}`;
      if (!edges.has(key)) {
        edges.set(key, { from, to, kind: call.outcome, calls: [] });
        from.calls.push(edges.get(key));
        to.callers.add(from);
      }
      edges.get(key).calls.push({ rule, ...call });
    }
  });
  return symbols;
}

const callees = (symbol) => new Set(symbol.calls.map((edge) => edge.to));
const neighbours = (symbol) => new Set([...symbol.callers, ...callees(symbol)]);
const edgesWithin = (symbols) =>
  [...symbols].flatMap((symbol) => symbol.calls.filter((edge) => symbols.has(edge.to)));

/** A symbol, some of its callers, and as much of what it calls as fits, nearest first. */
function around(focus) {
  const near = new Set([focus]);
  const take = (from, candidates, most) => {
    const unseen = [...candidates].filter((symbol) => !near.has(symbol));
    // The symbols of a cycle come first.
    unseen.sort((a, b) => (b.rank === from.rank) - (a.rank === from.rank));
    const taken = [];
    for (const symbol of unseen.slice(0, most)) {
      if (near.size >= PART.symbols || edgesWithin(near).length >= PART.edges) break;
      near.add(symbol);
      taken.push(symbol);
    }
    return taken;
  };
  const open = take(focus, callees(focus), PART.callees);
  take(focus, focus.callers, PART.callers);
  for (const symbol of open) open.push(...take(symbol, callees(symbol), PART.further));
  return near;
}

/** Leaves out each call on no cycle whose callee is also reached through a third class. */
function withoutImplied(edges) {
  const below = new Map();
  for (const { from, to } of edges.filter(({ from, to }) => from.rank !== to.rank)) {
    below.set(from.rank, (below.get(from.rank) ?? new Set()).add(to.rank));
  }
  const isImplied = ({ from, to }) => {
    const reached = new Set([...below.get(from.rank)].filter((rank) => rank !== to.rank));
    for (const rank of reached) below.get(rank)?.forEach((next) => reached.add(next));
    return reached.has(to.rank);
  };
  return edges.filter((edge) => edge.from.rank === edge.to.rank || !isImplied(edge));
}

/** The sets of symbols that these edges or a class connect, largest first. */
function connected(symbols, edges) {
  const parts = new Map([...symbols].map((symbol) => [symbol.rank, new Set()]));
  for (const symbol of symbols) parts.get(symbol.rank).add(symbol);
  for (const { from, to } of edges) {
    const [kept, merged] = [parts.get(from.rank), parts.get(to.rank)];
    for (const symbol of merged === kept ? [] : merged) parts.set(symbol.rank, kept.add(symbol));
  }
  return [...new Set(parts.values())].sort((a, b) => b.size - a.size);
}

/** Where a large graph opens: in its largest cycle, at the symbol that calls the most. */
function mostInvolved(symbols, { precedence }) {
  const weight = (symbol) => [precedence[symbol.rank].symbols.length, callees(symbol).size];
  const heavier = ([a, b], [c, d]) => a > c || (a === c && b > d);
  return symbols.reduce((best, symbol) => (heavier(weight(symbol), weight(best)) ? symbol : best));
}

function legend(edges) {
  const kinds = Object.keys(KINDS).filter((kind) => edges.some((edge) => edge.kind === kind));
  return element(
    "div.legend",
    kinds.some((kind) => kind !== "precedence") && element("span.key.box", "component"),
    kinds.map((kind) => element(`span.key.${kind}`, KINDS[kind])),
  );
}

/** A field that offers the names which hold what is typed, and calls back with the first. */
function symbolSearch(symbols, found) {
  const offers = Object.assign(element("datalist"), { id: "symbols" });
  const field = Object.assign(element("input"), { type: "search", placeholder: "a symbol" });
  field.setAttribute("list", offers.id);
  field.addEventListener("input", () => {
    const names = [...symbols.keys()].filter((name) => name.includes(field.value)).slice(0, 50);
    offers.replaceChildren(...names.map((value) => Object.assign(element("option"), { value })));
    found(symbols.get(field.value) ?? symbols.get(names[0]));
  });
  return [field, offers];
}

/** @param {(name: string) => void} showRules is called with a symbol whose rules are asked for */
function graph(argument, showRules) {
  const symbols = callGraph(argument);
  if (symbols.size === 0) return section("Call graph", element("p", "No symbol has a rule."));
  const all = new Set(symbols.values());
  const allEdges = edgesWithin(all);
  const isWhole = all.size <= WHOLE_GRAPH.symbols && allEdges.length <= WHOLE_GRAPH.edges;
  const hasMany = allEdges.length > FEW_EDGES;
  const implied = Object.assign(element("input"), { type: "checkbox", checked: !hasMany });
  const canvas = element("div.canvas");
  let focus = isWhole ? null : mostInvolved([...all], argument);
  const choose = (symbol) => (isWhole || symbol === focus ? showRules(symbol.name) : show(symbol));
  const [field, offers] = symbolSearch(symbols, show);

  function show(symbol) {
    if (symbol === undefined)
      return canvas.replaceChildren("No defined symbol has that in its name.");
    focus = symbol;
    field.placeholder = focus?.name ?? "";
    const drawn = isWhole ? all : around(focus);
    const within = edgesWithin(drawn);
    const edges = implied.checked ? within : withoutImplied(within);
    const hidden = (symbol) => [...neighbours(symbol)].filter((other) => !drawn.has(other)).length;
    const picture = (part) => {
      const own = edges.filter((edge) => part.has(edge.from));
      return draw(layOut([...part], own, hidden), focus, choose);
    };
    canvas.replaceChildren(...connected(drawn, edges).map(picture));
  }

  implied.addEventListener("change", () => show(focus));
  show(focus);
  const options = element(
    "div.options",
    !isWhole &&
      element("label", `Of the ${all.size} defined symbols, those around `, field, offers),
    !isWhole && "Click one to go there, and again for its rules. +3 counts neighbours not drawn.",
    hasMany && element("label", implied, " Arrows that others imply"),
  );
  const node = section("Call graph", options, arrowHeads(), canvas, legend(allEdges));
  node.classList.toggle("wide", all.size > FEW_SYMBOLS);
  return node;
}
